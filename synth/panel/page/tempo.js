// The tempo's knob and its Tap button.

import { on, send } from "./connection.js";
import { box, clamp, html, setText } from "./dom.js";
import { knob } from "./knob.js";

const ECHO_MS = 500;
const LONGEST_BEAT_MS = 3000;
const MOST_TAPS = 8;
// A beat that differs this much from those before it starts a new count.
const NEW_TEMPO_RATIO = 1.6;

export function tempoControl(parameter) {
  let changedAt = -Infinity;
  let shown;
  let taps = [];

  function show(value) {
    if (value !== shown) dial.show(clamp(value, parameter.low, parameter.high));
    shown = value;
  }

  function change(value) {
    changedAt = performance.now();
    show(value);
    send("tempo", { value });
  }

  const beatMs = () => (taps.at(-1) - taps[0]) / (taps.length - 1);

  function tap({ timeStamp }) {
    const gap = timeStamp - (taps.at(-1) ?? -Infinity);
    if (gap > LONGEST_BEAT_MS) taps = [];
    else if (Math.max(gap / beatMs(), beatMs() / gap) > NEW_TEMPO_RATIO) taps = taps.slice(-1);
    taps = [...taps, timeStamp].slice(-MOST_TAPS);
    if (taps.length > 1) change(clamp(Math.round(60000 / beatMs()), parameter.low, parameter.high));
  }

  const dial = knob(parameter, parameter.caption, parameter.title, change);
  // The beat is where the finger lands. A click without a pointer comes from the keyboard.
  const button = html(
    "button",
    { onpointerdown: tap, onclick: (event) => event.detail || tap(event) },
    "Tap",
  );
  const element = box("tempo", dial.element, button);
  element.dataset.help = parameter.help;
  on("frame", ({ tempo, follows_clock: followsClock }) => {
    if (performance.now() - changedAt > ECHO_MS) show(tempo);
    button.disabled = dial.element.inert = followsClock;
    setText(button, followsClock ? "Clock" : "Tap");
  });
  return element;
}
