// A preset's zones as bars over the keys. A bar's ends can be dragged, and so can the whole of it.

import { box, clamp, html, onDrag, pointIn, range, setText } from "./dom.js";
import { heldNotes, onPlayerChange } from "./player.js";
import { newGesture, read, watch } from "./sound.js";
import { noteName } from "./units.js";
import { changeZone, moveEnd, pickedIndex, pickZone, rangeOf } from "./zones.js";

const KEYS = 128;
const COLOURS = ["orange", "blue", "green", "yellow", "red", "violet"];

const percent = (keys) => `${(100 * keys) / KEYS}%`;

function summary(zone) {
  const [low, high] = rangeOf(zone, "keys");
  return [
    low === high ? noteName(low) : `${noteName(low)} – ${noteName(high)}`,
    zone.velocities && `vel ${zone.velocities.join("–")}`,
    zone.channel && `ch ${zone.channel}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function zoneRow(index) {
  const [name, keys] = [html("b"), html("small")];
  const button = html("button", { onclick: () => pickZone(index) }, name, keys);
  const ends = [box("end"), box("end")];
  const bar = box("zone-bar", ends);
  const track = box("zone-track", bar);
  const element = box("zone-row", button, track);
  element.style.setProperty("--accent", `var(--${COLOURS[index % COLOURS.length]})`);

  onDrag(track, (down) => {
    const gesture = newGesture();
    const [low, high] = rangeOf(read("zones")[index], "keys");
    const end = ends.indexOf(down.target);
    pickZone(index);
    function move(event) {
      if (!read("editable") || !bar.contains(down.target)) return;
      const shift = Math.round(KEYS * (pointIn(track, event).x - pointIn(track, down).x));
      if (end >= 0) return moveEnd(index, "keys", end, clamp([low, high][end] + shift, 0, KEYS - 1), gesture);
      const by = clamp(shift, -low, KEYS - 1 - high);
      if (low + by !== rangeOf(read("zones")[index], "keys")[0])
        changeZone(index, { keys: [low + by, high + by] }, gesture);
    }
    return { move };
  });

  function show(zone, sound, isPicked) {
    const [low, high] = rangeOf(zone, "keys");
    const wasPicked = button.ariaCurrent === "true";
    setText(name, zone.name || (sound?.name ?? zone.preset));
    setText(keys, summary(zone));
    button.setAttribute("aria-current", isPicked);
    bar.classList.toggle("narrow", high - low < 2);
    Object.assign(bar.style, { left: percent(low), width: percent(high - low + 1) });
    if (isPicked && !wasPicked) element.scrollIntoView({ block: "nearest" });
  }
  return { element, show };
}

export function zoneMap() {
  const octaves = range(11).map((octave) => {
    const mark = html("span", {}, noteName(12 * octave));
    mark.style.left = percent(12 * octave);
    return mark;
  });
  const rows = [];
  const list = box("zone-rows", box("zone-row zone-scale", html("span"), html("div", {}, octaves)));
  list.dataset.help = "Click a zone to edit it in the Zones tab. Drag its bar, or either end of it.";
  watch(["zones", "zone_sounds", "picked_zone"], (zones, sounds) => {
    document.body.classList.toggle("zoned", zones.length > 0);
    while (rows.length > zones.length) rows.pop().element.remove();
    while (rows.length < zones.length) {
      rows.push(zoneRow(rows.length));
      list.append(rows.at(-1).element);
    }
    for (const [index, zone] of zones.entries())
      rows[index].show(zone, sounds[index], index === pickedIndex());
  });
  // In a kit, a drum that is played on this page becomes the one to edit.
  let held = [];
  onPlayerChange(() => {
    const struck = heldNotes().find((note) => !held.includes(note));
    held = heldNotes();
    if (struck === undefined || read("kit_octave") === null) return;
    const index = read("zones").findIndex(({ keys = [] }) => keys[0] <= struck && struck <= keys[1]);
    if (index >= 0) pickZone(index);
  });
  return box("screen zone-map", list);
}
