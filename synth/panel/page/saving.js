// The preset's name, and the buttons that save, rename, delete, vary and undo.

import { on, send } from "./connection.js";
import { byId, html, isTyping, setText } from "./dom.js";
import { request } from "./sound.js";
import { title } from "./units.js";

export function startSaving(categories) {
  const dialog = byId("save-dialog");
  const fields = byId("save-form").elements;
  let sound;
  let purpose;

  function ask(type, heading, name) {
    purpose = type;
    fields.title.value = name;
    fields.description.value = sound.description;
    fields.category.value = sound.category;
    setText(byId("save-title"), heading);
    setText(byId("save-problem"), "");
    dialog.showModal();
    fields.title.select();
  }

  function saveAs() {
    const names = { factory: `My ${sound.name}`, converted: sound.name, lifted: sound.name };
    ask("save_as", "Save as a new preset", names[sound.origin] ?? `${sound.name} 2`);
  }

  const hasOwnFile = () => ["user", "file"].includes(sound.origin);

  fields.category.append(...categories.map((name) => html("option", { value: name }, title(name))));
  byId("save").onclick = () => (hasOwnFile() ? send("save") : saveAs());
  byId("save-as").onclick = saveAs;
  byId("save-cancel").onclick = () => dialog.close();
  byId("save-form").onsubmit = (event) => {
    event.preventDefault();
    send(purpose, {
      name: fields.title.value,
      description: fields.description.value,
      category: fields.category.value,
    });
  };
  for (const type of ["undo", "redo", "revert", "vary", "delete"]) byId(type).onclick = () => request(type);
  byId("details").onclick = () => ask("details", "Name, description and category", sound.name);
  byId("new").onclick = () => {
    request("new");
    byId("browser").hidePopover();
  };

  addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const action = { s: event.shiftKey ? "save-as" : "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[
      event.key.toLowerCase()
    ];
    if (!action || (isTyping(event) && !action.startsWith("save"))) return;
    event.preventDefault();
    if (dialog.open || !sound?.can_copy) return;
    // What is being typed belongs to the save.
    if (isTyping(event)) event.target.blur();
    // The button may still be disabled, if the edit's echo is on its way.
    byId(action).onclick();
  });

  on("saved", () => dialog.close());
  on("close", () => dialog.close());
  on(
    "notice",
    ({ text, is_warning: isWarning }) => dialog.open && isWarning && setText(byId("save-problem"), text),
  );
  on("sound", (message) => {
    sound = message;
    document.title = `${sound.name}${sound.unsaved ? " *" : ""} · sidsynth`;
    setText(byId("preset-name"), sound.name);
    setText(
      byId("preset-description"),
      sound.description + (sound.can_copy && !sound.editable ? " Save as makes a copy to edit." : ""),
    );
    byId("unsaved").hidden = !sound.unsaved;
    const enabled = {
      save: sound.editable,
      "save-as": sound.can_copy,
      vary: sound.editable,
      details: hasOwnFile(),
      delete: sound.origin === "user",
      undo: sound.can_undo,
      redo: sound.can_redo,
      revert: sound.unsaved,
    };
    for (const [id, isEnabled] of Object.entries(enabled)) byId(id).disabled = !isEnabled;
  });
}
