// Where each control goes. What has no place here joins its section's module, or gets a tab of its own.

import { control } from "./controls.js";
import { box, byId, html } from "./dom.js";
import { envelopeGraph } from "./envelope-graph.js";
import { meters } from "./meters.js";
import { phraseField } from "./phrase.js";
import { filterGraph, noiseGraph } from "./response-graphs.js";
import { routeEditor } from "./routes.js";
import { read, watch } from "./sound.js";
import { tableEditor } from "./tables.js";
import { addTab } from "./tabs.js";
import { title } from "./units.js";

const OSCILLATORS = ["osc1", "osc2", "osc3"];
const STAGES = "attack decay sustain release";

const module = (name, className, ...children) =>
  html("section", { class: `module ${className}`, "aria-label": name }, html("h2", {}, name), ...children);

export function layOut(hello) {
  const controls = hello.controls.map((parameter) => ({ ...parameter, isControl: true }));
  const parameters = new Map(
    [...hello.parameters, ...controls].map((parameter) => [parameter.name, parameter]),
  );
  const unplaced = new Set(parameters.keys());
  const lastRows = new Map();

  const take = (name) => (unplaced.delete(name) ? parameters.get(name) : null);

  function row(section, keys) {
    const taken = keys.split(" ").map((key) => take(section ? `${section}.${key}` : key));
    lastRows.set(section, box("row", taken.filter(Boolean).map(control)));
    return lastRows.get(section);
  }

  function oscillator(name, index) {
    const element = box(
      "oscillator",
      html("h3", {}, String(index + 1)),
      box("column", row(name, "waveform"), row(name, "sync ring filtered muted")),
      row(name, "interval detune fixed pulse_width level"),
    );
    watch([`${name}.waveform`], (waveform) => element.classList.toggle("silent", !waveform));
    return element;
  }

  function lfo(name) {
    return module(
      title(name),
      "lfo",
      row(name, "shape"),
      row(name, "rate delay"),
      row(name, "division retrigger"),
    );
  }

  const envelope = (name, section, ...more) =>
    module(name, "envelope", envelopeGraph(parameters, section), ...more, row(section, STAGES));

  /** Lights a tab while any of these differs from its default. */
  const inUse = (names) => ({
    keys: names,
    test: () =>
      names.some((name) => (read(name) ?? parameters.get(name).default) !== parameters.get(name).default),
  });
  const namesIn = (section) =>
    hello.parameters.filter((each) => each.section === section).map(({ name }) => name);

  byId("signal-path").append(
    module(
      "Voice",
      "voice",
      row("", "chip"),
      row("voice", "mode"),
      row("voice", "polyphony glide transpose bend_range"),
      row("voice", "unison unison_detune unison_spread one_shot"),
    ),
    module("Oscillators", "oscillators", OSCILLATORS.map(oscillator)),
    module(
      "Filter",
      "filter sid-only",
      filterGraph(parameters),
      row("filter", "mode"),
      row("filter", "cutoff resonance key_tracking brightness"),
    ),
    module(
      "Noise and tuning",
      "filter psg-only",
      noiseGraph(),
      row("psg", "exact_tuning"),
      row("psg", "noise_period"),
    ),
    envelope("Envelope", "envelope", row("envelope", "delay_bug thump")),
    module(
      "Output",
      "output",
      meters(),
      row("voice", "level pan velocity pressure"),
      row("", "volume pan expression portamento_time"),
    ),
  );

  const tableKeys = hello.lanes.map(({ name }) => `tables.${name}`);
  addTab("Modulators", [
    lfo("lfo1"),
    lfo("lfo2"),
    envelope("Mod envelope", "mod_envelope"),
    module("Vibrato", "narrow", row("vibrato", "depth"), row("vibrato", "rate")),
  ]);
  addTab("Routes", [routeEditor(hello)], { keys: ["routes"], test: (routes) => routes.length });
  addTab("Step tables", [tableEditor(hello)], { keys: tableKeys, test: (...tables) => tables.some(Boolean) });
  addTab(
    "Osc envelopes",
    OSCILLATORS.map((name) => envelope(`${title(name)} envelope`, name)),
    inUse(OSCILLATORS.flatMap((name) => STAGES.split(" ").map((stage) => `${name}.${stage}`))),
  );
  addTab(
    "Arp and input",
    [
      module(
        "Arpeggiator",
        "roomy wide",
        row("arpeggiator", "pattern"),
        row("arpeggiator", "division rate octaves gate one_voice"),
      ),
      module("Audio input", "roomy", row("input", "level gated")),
    ],
    inUse(["arpeggiator.pattern", "input.level"]),
  );
  addTab("Speech", [module("Speech", "roomy", phraseField(), row("speech", "level hold filtered"))], {
    keys: ["phrase"],
    test: Boolean,
  });

  const wheel = take("wheel");
  for (const name of [...unplaced]) {
    const { section } = parameters.get(name);
    if (!lastRows.has(section)) {
      lastRows.set(section, box("row"));
      addTab(
        title(section),
        [module(title(section), "roomy", lastRows.get(section))],
        inUse(namesIn(section)),
      );
    }
    lastRows.get(section).append(control(take(name)));
  }
  watch(["family"], (family) => (document.body.dataset.chip = family));
  return { wheel };
}
