// Between a parameter's value and a control's position, which runs from 0 to 1.

import { clamp } from "./dom.js";

const FINE = 0.1;

const bent = (value, power) => Math.sign(value) * Math.abs(value) ** power;

function warps(parameter) {
  if (parameter.logarithmic) return [Math.log, Math.exp];
  const { curve } = parameter;
  return [(value) => bent(value, 1 / curve), (value) => bent(value, curve)];
}

export function positionOf(parameter, value) {
  const [warp] = warps(parameter);
  const low = warp(parameter.low);
  return clamp((warp(value) - low) / (warp(parameter.high) - low), 0, 1);
}

/** The round amount by which a value of this size moves. */
function grain(parameter, value, isFine) {
  if (parameter.kind !== "number") return 1;
  const scale = isFine ? FINE : 1;
  if (parameter.unit === "BPM") return scale;
  if (parameter.logarithmic || parameter.curve !== 1) {
    const least = parameter.logarithmic ? 0.001 : parameter.high > 1000 ? 1 : 0.01;
    return Math.max(least, 10 ** Math.floor(Math.log10(Math.abs(value)) - 2)) * scale;
  }
  if (parameter.unit === "dB") return 0.5 * (isFine ? 0.2 : 1);
  return (parameter.high - parameter.low > 20 ? 1 : 0.01) * scale;
}

function rounded(parameter, value, isFine) {
  const step = grain(parameter, value, isFine);
  return clamp(Number((Math.round(value / step) * step).toFixed(5)), parameter.low, parameter.high);
}

export function valueAt(parameter, position, isFine = false) {
  const [warp, unwarp] = warps(parameter);
  const low = warp(parameter.low);
  return rounded(parameter, unwarp(low + clamp(position, 0, 1) * (warp(parameter.high) - low)), isFine);
}

/** A step is a hundredth of the travel, and never less than one grain. */
export function stepped(parameter, value, steps, isFine = false) {
  const byGrain = rounded(parameter, value + steps * grain(parameter, value, isFine), isFine);
  if (parameter.kind !== "number" || (!parameter.logarithmic && parameter.curve === 1)) return byGrain;
  const byTravel = valueAt(parameter, positionOf(parameter, value) + steps * (isFine ? 0.001 : 0.01), isFine);
  return steps > 0 ? Math.max(byGrain, byTravel) : Math.min(byGrain, byTravel);
}

/** The value that a slider's key asks for, or undefined. */
export function valueForKey(parameter, value, event) {
  if (event.key === "Home") return parameter.low;
  if (event.key === "End") return parameter.high;
  const page = parameter.kind !== "number" ? 4 : parameter.unit === "semitones" ? 12 : 10;
  const steps = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: page, PageDown: -page };
  return event.key in steps ? stepped(parameter, value, steps[event.key], event.shiftKey) : undefined;
}
