// The on-screen keys, with the wheels and switches beside them.

import { keyLetters, lowestNote, shiftOctave, shiftVelocity } from "./computer-keys.js";
import { on, send } from "./connection.js";
import { identify } from "./controls.js";
import { box, byId, clamp, html, onDrag, pointIn, range, setPressed, setText } from "./dom.js";
import { changePlayer, heldNotes, lift, onPlayerChange, player, press } from "./player.js";
import { positionOf, valueAt } from "./scale.js";
import { slider } from "./slider.js";
import { setValues, watch } from "./sound.js";
import { tempoControl } from "./tempo.js";
import { noteName } from "./units.js";

const [FIRST_NOTE, KEY_COUNT] = [24, 85];
// A kit shows fewer, from the computer's octave up, which leaves room for the drums' names.
const KIT_KEY_COUNT = 37;
const BEND = { kind: "number", low: -1, high: 1, default: 0, curve: 1, percent_of: 1, is_signed: true };

function wheel(parameter, caption, label, change, springBack) {
  const control = slider(parameter, "wheel", label, change);
  const { element } = control;
  onDrag(element, (down) => {
    const start = positionOf(parameter, control.value) - pointIn(element, down).y;
    return {
      move: (event) => change(valueAt(parameter, start + pointIn(element, event).y)),
      end: springBack,
    };
  });
  element.onkeyup = (event) => /^(Arrow|Page|Home|End)/.test(event.key) && springBack?.();
  element.onblur = () => springBack?.();
  function show(value = parameter.default) {
    control.show(value);
    element.style.setProperty("--position", positionOf(parameter, value));
  }
  show();
  return { element: box("wheel-slot", element, html("span", { class: "caption" }, caption)), show };
}

function wheels(modulation) {
  function bendTo(value) {
    bend.show(value);
    send("bend", { value });
  }
  const bend = wheel(BEND, "Bend", "Pitch bend", bendTo, () => bendTo(0));
  const mod = wheel(modulation, "Mod", "Mod wheel", (value) => setValues({ wheel: value }));
  watch(["wheel"], mod.show);
  return [bend.element, identify(mod.element, modulation)];
}

function stepper(name, help, shift, text) {
  const readout = html("span");
  const button = (step, word, sign) =>
    html("button", { "aria-label": `${name} ${word}`, onclick: () => shift(step) }, sign);
  onPlayerChange(() => setText(readout, text()));
  return html(
    "div",
    { class: "stepper", "data-help": help },
    button(-1, "down", "−"),
    readout,
    button(1, "up", "+"),
  );
}

function switches() {
  const sustain = html(
    "button",
    { class: "lamp", "data-help": "The sustain pedal. Space holds it down." },
    "Sustain",
  );
  sustain.onclick = () => changePlayer({ isSustained: !player.isSustained });
  onPlayerChange(() => setPressed(sustain, player.isSustained));
  return box(
    "column",
    stepper(
      "Octave",
      "The computer keys' octave: the two keys right of P.",
      shiftOctave,
      () => `Oct ${player.octave}`,
    ),
    stepper(
      "Velocity",
      "The computer keys' velocity: the two keys right of 0.",
      shiftVelocity,
      () => `Vel ${player.velocity}`,
    ),
    sustain,
  );
}

function keys() {
  const all = range(KEY_COUNT).map((index) => {
    const name = noteName(FIRST_NOTE + index);
    return html(
      "div",
      { class: name.includes("#") ? "key black" : "key white", "data-note": FIRST_NOTE + index },
      html("i"),
      html("kbd"),
      html("span", {}, index % 12 ? "" : name),
    );
  });
  const help = "Play with the mouse, by touch or on the computer's keys. The front of a key is louder.";
  const element = html(
    "div",
    { class: "keys", role: "img", "aria-label": `Piano keys. ${help}`, "data-help": help },
    all,
  );

  onDrag(element, (down) => {
    function move(event) {
      const key = document.elementFromPoint(event.clientX, event.clientY)?.closest(".key");
      if (!key) return lift(down.pointerId);
      press(
        down.pointerId,
        Number(key.dataset.note),
        clamp(Math.round(135 - 90 * pointIn(key, event).y), 1, 127),
      );
    }
    move(down);
    return { move, end: () => lift(down.pointerId) };
  });
  element.oncontextmenu = (event) => event.preventDefault();

  let letters = [];
  let incoming = [];
  function show() {
    const down = new Set([...incoming, ...heldNotes()]);
    const first = clamp(lowestNote(), FIRST_NOTE, FIRST_NOTE + KEY_COUNT - KIT_KEY_COUNT) - FIRST_NOTE;
    const isKit = element.classList.contains("kit");
    all.forEach((key, index) => {
      key.hidden = isKit && (index < first || index >= first + KIT_KEY_COUNT);
      key.classList.toggle("down", down.has(FIRST_NOTE + index));
      setText(key.querySelector("kbd"), letters[FIRST_NOTE + index - lowestNote()] ?? "");
    });
  }
  watch(["key_names", "kit_octave"], (names, kitOctave) => {
    element.classList.toggle("kit", kitOctave !== null);
    all.forEach((key, index) => {
      const note = FIRST_NOTE + index;
      setText(key.firstChild, names[note] ?? "");
      key.classList.toggle("named", note in names);
      key.dataset.help = note in names ? `${noteName(note)}: ${names[note]}` : help;
    });
    show();
  });
  onPlayerChange(show);
  on("frame", ({ notes }) => {
    if (String(notes) === String(incoming)) return;
    incoming = notes;
    show();
  });
  keyLetters().then((found) => {
    letters = found;
    show();
  });
  return element;
}

export function buildKeyboard(modulation, tempo) {
  byId("performance").append(...wheels(modulation), switches(), tempoControl(tempo), keys());
  changePlayer();
}
