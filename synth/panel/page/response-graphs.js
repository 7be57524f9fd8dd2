// Frequency responses: the SID's filter as an ideal two-pole one, and the colour of a PSG's noise.

import { clamp, range } from "./dom.js";
import { graph } from "./graph.js";
import { positionOf, valueAt } from "./scale.js";
import { watch, withinReach } from "./sound.js";

const AXIS = { kind: "number", low: 30, high: 20000, logarithmic: true };
const [FLOOR_DB, CEILING_DB] = [-30, 14];
const POINTS = 160;
// The handle rises over this part of the height, from no resonance to the most.
const [FLAT_Y, RESONANT_Y] = [0.55, 0.92];
// A PSG at 2 MHz draws a new noise bit this often, divided by the period.
const NOISE_HZ = 125000;

const MARKS = [
  [100, "100"],
  [1000, "1k"],
  [10000, "10k"],
].map(([hz, text]) => ({ x: positionOf(AXIS, hz), text }));

const curve = (gainAt) =>
  range(POINTS + 1).map((index) => {
    const decibels = 20 * Math.log10(gainAt(AXIS.low * (AXIS.high / AXIS.low) ** (index / POINTS)));
    return [index / POINTS, clamp((decibels - FLOOR_DB) / (CEILING_DB - FLOOR_DB), -0.5, 1)];
  });

// 1/Q, as in csrc/chips/sid_tables.c.
const damping = (chip, resonance) =>
  chip === "6581" ? Math.SQRT2 - ((Math.SQRT2 - 0.5) * resonance) / 15 : 2 ** ((4 - resonance) / 8);

export function filterGraph(parameters) {
  const names = ["chip", "filter.mode", "filter.cutoff", "filter.resonance"];
  const [chip, mode, cutoff, resonance] = names.map((name) => withinReach(parameters.get(name)));
  const { element, draw, handle } = graph(MARKS);
  const place = handle(cutoff, ({ x, y }) => ({
    [cutoff.name]: clamp(valueAt(AXIS, x), cutoff.low, cutoff.high),
    [resonance.name]: valueAt(resonance, (y - FLAT_Y) / (RESONANT_Y - FLAT_Y)),
  }));
  watch([...names, "cutoff_reach"], (chipIndex = 0, modeIndex = 0, setHz = cutoff.default, emphasis = 0) => {
    const cutoffHz = clamp(setHz, cutoff.low, cutoff.high);
    const [low, band, high] = ["low", "band", "high"].map((part) =>
      Number(mode.choices[modeIndex].includes(part)),
    );
    const loss = damping(chip.choices[chipIndex], emphasis);
    draw(
      curve((hz) => {
        const ratio = hz / cutoffHz;
        return Math.hypot(low - high * ratio ** 2, band * ratio) / Math.hypot(1 - ratio ** 2, loss * ratio);
      }),
    );
    place(
      cutoffHz,
      positionOf(AXIS, cutoffHz),
      FLAT_Y + (RESONANT_Y - FLAT_Y) * positionOf(resonance, emphasis),
    );
  });
  return element;
}

export function noiseGraph() {
  const { element, draw } = graph(MARKS);
  watch(["psg.noise_period"], (period = 1) => {
    const angle = (hz) => (Math.PI * hz * period) / NOISE_HZ;
    draw(curve((hz) => Math.abs(Math.sin(angle(hz)) / angle(hz))));
  });
  return element;
}
