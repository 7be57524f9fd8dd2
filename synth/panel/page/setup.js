// The block size and the tuning, in the Devices sheet, and the settings of takes, in theirs.

import { on, send } from "./connection.js";
import { box, byId, html, setText } from "./dom.js";
import { pickFiles } from "./opening.js";

const BLOCK_SIZES = [32, 64, 128, 256, 512, 1024, 2048, 4096];

/** A labelled list whose first choice, `usual`, is sent as null. */
function chooser(label, usual, request, parse = String) {
  const select = html("select", {
    "aria-label": label,
    onchange: ({ target }) => send(request, { value: target.value ? parse(target.value) : null }),
  });
  return {
    element: html("label", {}, label, select),
    show({ chosen, choices }) {
      const values = [...new Set([...choices, chosen ?? []].flat())];
      const options = values.map((value) => html("option", { value }, String(value)));
      select.replaceChildren(html("option", { value: "" }, usual), ...options);
      select.value = chosen ?? "";
    },
  };
}

export function startSetup() {
  const blockSize = chooser("Block size", "The device's own", "block_size", Number);
  const scale = chooser("Scale", "Equal temperament", "scale");
  const keymap = chooser("Keymap", "A degree for each key", "keymap");
  const pitch = html("input", {
    type: "number",
    step: "any",
    placeholder: "440",
    onchange({ target }) {
      send("reference_pitch", { value: target.value ? target.valueAsNumber : null });
    },
    onkeydown: ({ key, target }) => key === "Enter" && target.blur(),
  });
  const addFile = html("button", { onclick: () => pickFiles(".scl,.kbm") }, "Add a Scala file");
  byId("devices").append(
    blockSize.element,
    html("p", {}, "More frames give fewer dropouts and more delay."),
    html("h2", { class: "further" }, "Tuning"),
    box("pair", scale.element, keymap.element, html("label", {}, "A4 in Hz", pitch), box("cluster", addFile)),
  );

  const folder = html("p", { id: "take-folder" });
  const midiTakes = html("input", {
    type: "checkbox",
    onchange({ target }) {
      send("midi_takes", { on: target.checked });
      target.blur();
    },
  });
  byId("no-takes").before(
    folder,
    html("label", { class: "check" }, midiTakes, "Keep a MIDI file of each take too"),
  );

  let latest;
  function show() {
    if (!latest) return;
    blockSize.show({ chosen: latest.block_size, choices: BLOCK_SIZES });
    scale.show(latest.scale);
    keymap.show(latest.keymap);
    pitch.value = latest.reference_pitch ?? "";
    setText(folder, `Saved in ${latest.take_folder}`);
    midiTakes.checked = latest.midi_takes;
  }
  on("setup", (setup) => {
    latest = setup;
    show();
  });
  // A value that was refused goes back to the one in use.
  on("notice", ({ is_warning: isWarning }) => isWarning && show());
}
