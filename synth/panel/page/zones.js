// What the zone map and the zone editor share: which zone is picked, and changes to it.

import { read, setLocal, setZones } from "./sound.js";

const WHOLE_RANGES = { keys: [0, 127], velocities: [1, 127] };

export const rangeOf = (zone, name) => zone[name] ?? WHOLE_RANGES[name];
export const pickedIndex = () => Math.min(read("picked_zone") ?? 0, read("zones").length - 1);
export const pickZone = (index) => setLocal("picked_zone", index);

/** A field that is undefined goes back to its default. */
export function changeZone(index, fields, gesture) {
  const zones = read("zones");
  setZones(zones.with(index, { ...zones[index], ...fields }), gesture);
}

/** Moves the lower (0) or upper (1) end of a range, and pushes the other end if they meet. */
export function moveEnd(index, name, end, value, gesture) {
  const [low, high] = rangeOf(read("zones")[index], name);
  const ends = end ? [Math.min(low, value), value] : [value, Math.max(high, value)];
  if (ends[0] !== low || ends[1] !== high) changeZone(index, { [name]: ends }, gesture);
}
