// Values and names as a musician reads and types them.

import { clamp } from "./dom.js";

const NOTE = /^([a-g])([#b]?)-?(\d)$/;
const NOTE_NAMES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

const figures = (value) => String(Number(value.toPrecision(3)));

function withUnit(value, unit, thousandsUnit) {
  if (thousandsUnit && value >= 999.5) return `${figures(value / 1000)} ${thousandsUnit}`;
  return `${figures(value)} ${unit}`.trim();
}

export function valueText(parameter, value) {
  if (parameter.lowest_text && value === parameter.low) return parameter.lowest_text;
  if (parameter.is_note && Number.isInteger(value)) return noteName(value);
  if (parameter.times_ms) return withUnit(parameter.times_ms[value], "ms", "s");
  const sign = value > 0 && parameter.is_signed ? "+" : "";
  if (parameter.percent_of) return `${sign}${Math.round((100 * value) / parameter.percent_of)} %`;
  return sign + withUnit(value, parameter.short_unit, parameter.thousands_unit);
}

/** Reads "440", "2.5k", "1,5 s" or "shared". Undefined if there is no number. */
export function typedValue(parameter, text) {
  const words = text.trim().toLowerCase().replace(",", ".");
  if (parameter.lowest_text && [parameter.lowest_text, `${parameter.low}`].includes(words))
    return parameter.low;
  if (parameter.is_note && NOTE.test(words)) {
    // Here a hyphen is the sign of the lowest octave.
    const note = noteNumber(words) - (words.endsWith("-1") ? 24 : 0);
    return clamp(note, parameter.low, parameter.high);
  }
  const [, digits, suffix] = /^([-+]?\d*\.?\d+)\s*(\S*)$/.exec(words === "off" ? "0" : words) ?? [];
  if (digits === undefined) return undefined;
  const value = digits * (["k", "khz", "s"].includes(suffix) ? 1000 : 1);
  if (parameter.times_ms) {
    const misses = parameter.times_ms.map((ms) => Math.abs(ms - value));
    return misses.indexOf(Math.min(...misses));
  }
  const scaled = parameter.percent_of ? (value * parameter.percent_of) / 100 : value;
  return clamp(parameter.kind === "number" ? scaled : Math.round(scaled), parameter.low, parameter.high);
}

/** "osc1.pulse_width" becomes "Osc 1 pulse width". */
export function title(name) {
  const words = name.replace(/[._](?=\w)/g, " ").replace(/([a-z])(\d)/g, "$1 $2");
  return words.replace(/\b(lfo|psg)\b|^./g, (letters) => letters.toUpperCase());
}

export const noteName = (note) => NOTE_NAMES[note % 12] + (Math.floor(note / 12) - 1);

export function noteNumber(name) {
  const [, letter, accidental, octave] = NOTE.exec(name.trim().toLowerCase());
  return (
    12 * (Number(octave) + 1) +
    NOTE_NAMES.indexOf(letter.toUpperCase()) +
    ({ "#": 1, b: -1 }[accidental] ?? 0)
  );
}

export const clock = (seconds) =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
