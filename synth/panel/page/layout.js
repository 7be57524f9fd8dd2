// Draws the layout that the server describes.

import { control } from "./controls.js";
import { box, byId, html } from "./dom.js";
import { envelopeGraph } from "./envelope-graph.js";
import { meters } from "./meters.js";
import { phraseField } from "./phrase.js";
import { filterGraph, noiseGraph } from "./response-graphs.js";
import { routeEditor } from "./routes.js";
import { watch } from "./sound.js";
import { tableEditor } from "./tables.js";
import { addTab } from "./tabs.js";
import { zoneEditor } from "./zone-editor.js";
import { zoneMap } from "./zone-map.js";

export function layOut(hello) {
  const controls = hello.controls.map((parameter) => ({ ...parameter, isControl: true }));
  const parameters = new Map(
    [...hello.parameters, ...controls].map((parameter) => [parameter.name, parameter]),
  );
  const widgets = {
    envelope_graph: (section) => envelopeGraph(parameters, section),
    filter_graph: () => filterGraph(parameters),
    noise_graph: noiseGraph,
    meters,
    phrase: phraseField,
    routes: () => routeEditor(hello),
    tables: () => tableEditor(hello),
    zone: () => zoneEditor(hello),
    zone_map: zoneMap,
  };

  const row = ({ names }) => box("row", ...names.map((name) => control(parameters.get(name))));
  const widget = ({ kind, section }) => widgets[kind](section);

  function strip({ title, buttons, knobs, silenced_by: source }) {
    const element = box("oscillator", html("h3", {}, title), box("column", buttons.map(row)), row(knobs));
    watch([source], (value) => element.classList.toggle("silent", !value));
    return element;
  }

  function module({ title, items, colour, width, knob_size: knobSize, family, place }) {
    const element = html(
      "section",
      { class: `module ${place}`, "aria-label": title || undefined, "data-only": family ?? undefined },
      title ? html("h2", {}, title) : null,
      items.map((item) => ({ row, strip, widget })[item.type](item)),
    );
    element.style.setProperty("--accent", `var(--${colour})`);
    element.style.setProperty("--width", width);
    element.style.setProperty("--module-knobs", knobSize);
    return element;
  }

  const isInUse = (key, value) =>
    parameters.has(key) ? value !== parameters.get(key).default : Boolean(value?.length ?? value);

  for (const [name, colour] of Object.entries(hello.colours))
    document.documentElement.style.setProperty(`--${name}`, colour);
  byId("signal-path").append(module(hello.layout.zone_map), ...hello.layout.signal_path.map(module));
  for (const { title, modules, lamp: keys } of hello.layout.tabs) {
    const test = (...values) => keys.some((key, index) => isInUse(key, values[index]));
    addTab(title, modules.map(module), keys.length ? { keys, test } : null);
  }
  watch(["family"], (family) => {
    document.body.dataset.chip = family;
  });
  return { wheel: parameters.get("wheel") };
}
