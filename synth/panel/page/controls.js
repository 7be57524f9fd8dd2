// The control that suits a parameter, tied to the sound.

import { box, clamp, html, setPressed } from "./dom.js";
import { glyph, hasGlyph } from "./glyphs.js";
import { knob } from "./knob.js";
import { read, setValues, watch, withinReach } from "./sound.js";
import { title } from "./units.js";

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
      { "aria-label": `${parameter.title} ${name}`, title: name, onclick: (event) => press(name, event) },
      hasGlyph(name) ? glyph(name) : parameter.choice_captions[parameter.choices.indexOf(name)],
    ),
  );
  function show(value) {
    for (const [index, button] of all.entries()) setPressed(button, isPressed(names[index], value));
  }
  return {
    element: html("div", { class: "buttons", role: "group", "aria-label": parameter.title }, all),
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

function buttonRow(parameter, change) {
  const { choices } = parameter;
  const pick = (name) => change(choices.indexOf(name));
  return buttons(parameter, choices, pick, (name, value) => choices[value] === name);
}

function choiceMenu(parameter, change) {
  const select = menu(parameter.title, parameter.choices, (name) => change(parameter.choices.indexOf(name)));
  function show(value) {
    select.selectedIndex = value;
  }
  return { element: captioned(parameter.caption, select), show };
}

function captionedKnob(parameter, change) {
  const made = knob(parameter, parameter.caption, parameter.title, change);
  made.element.style.setProperty("--knob", parameter.knob_size);
  return made;
}

function toggle(parameter, change) {
  const onclick = () => change(1 - read(parameter.name));
  const button = html("button", { class: "lamp", "aria-label": parameter.title, onclick }, parameter.caption);
  return { element: box("switch", button), show: (value) => setPressed(button, value) };
}

/** Marks an element as the parameter's control, for help, MIDI learn and the style sheet. */
export function identify(element, parameter) {
  element.dataset.name = parameter.name;
  element.dataset.help = `${parameter.title}: ${parameter.help}`;
  if (parameter.control === "combination")
    element.dataset.help += " Shift-click or right-click combines them.";
  if (parameter.family) element.dataset.family = parameter.family;
  return element;
}

export function control(described) {
  const parameter = withinReach(described);
  const change = (value, gesture) => setValues({ [parameter.name]: value }, gesture);
  const makers = { knob: captionedKnob, switch: toggle, buttons: buttonRow, menu: choiceMenu, combination };
  const { element, show } = makers[parameter.control](parameter, change);
  watch(
    [parameter.name, parameter.acts_with_zones ? "editable" : "has_own_voice", "cutoff_reach"],
    (value, isEditable) => {
      show(clamp(value ?? parameter.default, parameter.low, parameter.high));
      element.inert = !isEditable && !parameter.isControl;
    },
  );
  if (parameter.overridden_by)
    watch([parameter.overridden_by], (value) => element.classList.toggle("idle", value > 0));
  return identify(element, parameter);
}
