// The control that suits a parameter, tied to the sound.

import { box, clamp, html, setPressed } from "./dom.js";
import { glyph, hasGlyph } from "./glyphs.js";
import { knob } from "./knob.js";
import { read, setValues, watch, withinReach } from "./sound.js";
import { title } from "./units.js";

const MOST_BUTTONS = 6;
const CAPTIONS = {
  polyphony: "Voices",
  unison_detune: "Detune",
  unison_spread: "Spread",
  bend_range: "Bend",
  pulse_width: "Width",
  key_tracking: "Key track",
  brightness: "Bright",
  filtered: "Filter",
  muted: "Mute",
  portamento_time: "Porta",
  expression: "Express",
  transpose: "Transp.",
  "single-chip": "1 chip",
  "ay-3-8910": "AY-3-8910",
  ym2149: "YM2149",
};

const isCombination = ({ choices }) => choices.some((name) => name.includes("+"));
const caption = (key) => CAPTIONS[key] ?? title(key);
const labelOf = (parameter) =>
  parameter.isControl ? `Part ${title(parameter.name).toLowerCase()}` : title(parameter.name);

export function menu(label, names, onchange, text = title) {
  const options = names.map((name) => html("option", { value: name }, text(name)));
  return html("select", { "aria-label": label, onchange: ({ target }) => onchange(target.value) }, options);
}

export const captioned = (text, ...children) =>
  box("captioned", html("span", { class: "caption" }, text), ...children);

function buttons(parameter, names, press, isPressed) {
  const all = names.map((name) =>
    html(
      "button",
      { "aria-label": `${labelOf(parameter)} ${name}`, title: name, onclick: (event) => press(name, event) },
      hasGlyph(name) ? glyph(name) : caption(name),
    ),
  );
  const show = (value) => all.forEach((button, index) => setPressed(button, isPressed(names[index], value)));
  return {
    element: html("div", { class: "buttons", role: "group", "aria-label": labelOf(parameter) }, all),
    show,
  };
}

/** Choices such as "saw+pulse": a button for each part. */
function combination(parameter, change) {
  const { choices } = parameter;
  const parts = choices.filter((name) => name !== "off" && !name.includes("+"));
  const has = (part, value) => choices[value].split("+").includes(part);
  function press(part, isAdding) {
    const now = parts.filter((other) => has(other, read(parameter.name)));
    const isToggle = isAdding || String(now) === part;
    const chosen = isToggle ? parts.filter((other) => now.includes(other) !== (other === part)) : [part];
    const index = choices.indexOf(chosen.join("+") || "off");
    if (index >= 0) change(index);
  }
  const group = buttons(parameter, parts, (part, event) => press(part, event.shiftKey), has);
  // A long touch counts as a right click.
  group.element.oncontextmenu = (event) => {
    event.preventDefault();
    const button = event.target.closest("button");
    if (button) press(button.title, true);
  };
  return group;
}

function choice(parameter, change) {
  const { choices } = parameter;
  const pick = (name) => change(choices.indexOf(name));
  if (isCombination(parameter)) return combination(parameter, change);
  if (choices.length <= MOST_BUTTONS)
    return buttons(parameter, choices, pick, (name, value) => choices[value] === name);
  const select = menu(labelOf(parameter), choices, pick);
  return {
    element: captioned(caption(parameter.key), select),
    show: (value) => (select.selectedIndex = value),
  };
}

function toggle(parameter, change) {
  const onclick = () => change(1 - read(parameter.name));
  const button = html(
    "button",
    { class: "lamp", "aria-label": labelOf(parameter), onclick },
    caption(parameter.key),
  );
  return { element: box("switch", button), show: (value) => setPressed(button, value) };
}

/** Marks an element as the parameter's control, for help, MIDI learn and the style sheet. */
export function identify(element, parameter) {
  element.dataset.name = parameter.name;
  element.dataset.help = `${labelOf(parameter)}: ${parameter.help}`;
  if (isCombination(parameter)) element.dataset.help += " Shift-click or right-click combines them.";
  if (parameter.family) element.dataset.family = parameter.family;
  return element;
}

export function control(described) {
  const parameter = withinReach(described);
  const change = (value, gesture) => setValues({ [parameter.name]: value }, gesture);
  const make = { choice, switch: toggle }[parameter.kind];
  const { element, show } = make
    ? make(parameter, change)
    : knob(
        parameter,
        caption(parameter.name === "pan" ? "part_pan" : parameter.key),
        labelOf(parameter),
        change,
      );
  watch([parameter.name, "editable", "cutoff_reach"], (value, isEditable) => {
    show(clamp(value ?? parameter.default, parameter.low, parameter.high));
    element.inert = !isEditable && !parameter.isControl;
  });
  if (parameter.key === "rate") {
    // A note value overrides the rate beside it.
    watch([`${parameter.section}.division`], (division) => element.classList.toggle("idle", division > 0));
  }
  return identify(element, parameter);
}
