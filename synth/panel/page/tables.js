// The step tables: a list of lanes, and the chosen lane's editor.

import { captioned, menu } from "./controls.js";
import { box, clamp, html, range, setPressed } from "./dom.js";
import { knob } from "./knob.js";
import { newGesture, read, request, setTable, watch } from "./sound.js";
import { stepGrid } from "./step-grid.js";
import { title } from "./units.js";

const NEW_LENGTH = 8;
const OSCILLATORS = [1, 2, 3];

function newTable(hello, lane) {
  const step = lane.name === "waveform" ? "pulse" : (lane.choices[lane.default] ?? lane.default);
  const steps = Array(NEW_LENGTH).fill(step);
  return { steps, loop: 1, rate: hello.table_rate.default, smooth: false, oscillators: OSCILLATORS };
}

function laneEditor(hello, lane) {
  const key = `tables.${lane.name}`;
  const label = `${title(lane.name)} table`;
  const change = (fields, gesture) => setTable(lane.name, { ...read(key), ...fields }, gesture);
  const loopWithin = (length) => read(key).loop && Math.min(read(key).loop, length);
  const button = (name, text, onclick, className) =>
    html("button", { class: className, "aria-label": `${label} ${name}`, onclick }, text);

  function count(name, onchange) {
    const field = html("input", {
      type: "number",
      min: 1,
      max: hello.most_steps,
      "aria-label": `${label} ${name}`,
    });
    field.onchange = () => {
      onchange(clamp(Math.round(field.value), 0, hello.most_steps));
      showCounts(read(key));
    };
    field.onkeydown = (event) => {
      if (event.key === "Enter") field.blur();
    };
    return field;
  }

  const length = count("length", (wanted) => {
    const { steps } = read(key);
    if (!wanted) return;
    change({ steps: range(wanted).map((index) => steps[index] ?? steps.at(-1)), loop: loopWithin(wanted) });
  });
  const loop = count("loop", (step) => change({ loop: Math.min(step, read(key).steps.length) || null }));
  Object.assign(loop, { min: 0, placeholder: "off" });
  const rateParameter = { ...hello.table_rate, logarithmic: true };
  const rate = knob(rateParameter, "", `${label} rate`, (hz, gesture) => change({ rate: hz }, gesture));
  const pickDivision = (name) => change({ rate: name === "off" ? rateParameter.default : name });
  const division = menu(`${label} division`, hello.divisions, pickDivision, (name) =>
    name === "off" ? "Hz" : name,
  );
  const smooth = button("smooth", "Smooth", () => change({ smooth: !read(key).smooth }), "lamp");
  const oscillators = OSCILLATORS.map((number) =>
    button(`oscillator ${number}`, String(number), () => {
      const chosen = OSCILLATORS.filter(
        (other) => read(key).oscillators.includes(other) !== (other === number),
      );
      if (chosen.length) change({ oscillators: chosen });
    }),
  );
  const add = html("button", { class: "add" }, `+ Add a ${label.toLowerCase()}`);
  const remove = button("remove", "Remove", () => {
    setTable(lane.name, null);
    add.focus();
  });
  add.onclick = () => {
    setTable(lane.name, newTable(hello, lane));
    remove.focus();
  };

  const text = html("input", { class: "steps", "aria-label": `${label} steps`, spellcheck: false });
  text.dataset.help = `${lane.help} Put spaces between the steps, and press Enter.`;
  // The server judges what was typed, and a refused text stays here to be mended.
  text.onchange = () => {
    const words = text.value.split(/[\s,]+/).filter(Boolean);
    const steps = words.map((word) => (Number.isFinite(Number(word)) ? Number(word) : word));
    const table = { ...read(key), steps, loop: loopWithin(steps.length) };
    request("table", { lane: lane.name, table, gesture: newGesture() });
  };

  text.onkeydown = (event) => {
    if (event.key === "Enter") text.blur();
  };

  const grid = stepGrid(hello, lane);
  const tools = box(
    "tools",
    captioned("Length", length),
    captioned("Loop", loop),
    captioned("Rate", division, rate.element),
    lane.keys.includes("smooth") ? smooth : null,
    lane.keys.includes("oscillators") ? captioned("Osc", box("buttons", oscillators)) : null,
    remove,
  );
  const editor = box("column", tools, grid.element, text);
  const empty = box("empty", html("p", {}, lane.help), add);

  function showCounts(table) {
    length.value = table.steps.length;
    loop.value = table.loop ?? "";
  }

  watch([key], (table) => {
    editor.hidden = !table;
    empty.hidden = Boolean(table);
    if (!table) return;
    const isInTempo = typeof table.rate === "string";
    showCounts(table);
    division.value = isInTempo ? table.rate : "off";
    rate.element.hidden = isInTempo;
    if (!isInTempo) rate.show(table.rate);
    setPressed(smooth, table.smooth);
    for (const [index, each] of oscillators.entries())
      setPressed(each, table.oscillators?.includes(index + 1));
    grid.show();
  });
  let shownSteps;
  watch([key], (table) => {
    const steps = table?.steps.join(" ") ?? "";
    if (steps !== shownSteps) text.value = shownSteps = steps;
  });
  return box("lane", editor, empty);
}

export function tableEditor(hello) {
  const editors = hello.lanes.map((lane) => laneEditor(hello, lane));
  let chosen = 0;
  const buttons = hello.lanes.map((lane, index) => {
    const attributes = { class: "lamp", "data-family": lane.family ?? undefined, "data-help": lane.help };
    const button = html("button", { ...attributes, onclick: () => choose(index) }, title(lane.name));
    watch([`tables.${lane.name}`], (table) => button.classList.toggle("lit", Boolean(table)));
    return button;
  });

  function choose(index) {
    chosen = index;
    for (const [other, editor] of editors.entries()) editor.hidden = other !== index;
    for (const [other, button] of buttons.entries()) button.setAttribute("aria-current", other === index);
  }

  const element = box("tables", box("lanes", buttons), editors);
  // A new preset opens on a lane that it uses.
  watch(["id"], () => {
    const used = hello.lanes.map(({ name }) => Boolean(read(`tables.${name}`)));
    choose(used[chosen] || !used.includes(true) ? chosen : used.indexOf(true));
  });
  watch(["has_own_voice"], (isEditable) => (element.inert = !isEditable));
  return element;
}
