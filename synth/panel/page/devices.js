// The choice of MIDI input, audio output and ASID output.

import { on, send } from "./connection.js";
import { byId, html, setText } from "./dom.js";
import { startSetup } from "./setup.js";

/** `standing` holds the choices that are no device: their labels, by value. */
function show(id, standing, { chosen, description, choices, busy = [] }) {
  const labels = new Map(Object.entries(standing));
  for (const name of [...choices, chosen ?? ""])
    if (!labels.has(name)) labels.set(name, busy.includes(name) ? `${name} (busy)` : name);
  byId(id).replaceChildren(...[...labels].map(([value, label]) => html("option", { value }, label)));
  byId(id).value = chosen ?? "";
  setText(byId(`${id}-state`), `In use: ${description}`);
}

export function startDevices() {
  startSetup();
  byId("midi-input").onchange = ({ target }) => send("midi_input", { name: target.value || null });
  byId("audio-device").onchange = ({ target }) => send("audio_device", { name: target.value || null });
  byId("asid-output").onchange = ({ target }) => send("asid_output", { name: target.value || null });
  on("devices", ({ audio, midi, asid }) => {
    const none = midi.has_virtual_port ? "Only sidsynth:in" : "No input";
    show("midi-input", { "": "Every input", none }, midi);
    show("audio-device", { "": "The default output" }, audio);
    show("asid-output", { "": "None" }, asid);
    setText(byId("engine"), `MIDI: ${midi.description} · Audio: ${audio.description}`);
  });
}
