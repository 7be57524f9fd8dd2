// The words that the keys sing.

import { on } from "./connection.js";
import { box, html } from "./dom.js";
import { read, request, watch } from "./sound.js";

export function phraseField() {
  const field = html("input", {
    class: "phrase",
    "aria-label": "Phrase to sing",
    placeholder: "Type words to sing, one to each note",
    maxlength: 2000,
    spellcheck: false,
    "data-help": "Enter hands the keys back. Allophone names in brackets make one word: [DD2 EY].",
    oninput: () => field.removeAttribute("aria-invalid"),
    onchange: () => request("phrase", { text: field.value }),
    onkeydown: (event) => event.key === "Enter" && field.blur(),
  });
  watch(["phrase", "id"], (phrase) => {
    field.value = phrase;
    field.removeAttribute("aria-invalid");
  });
  watch(["has_own_voice"], (hasOwnVoice) => {
    field.inert = !hasOwnVoice;
  });
  // A refused phrase stays to be mended, but must not look like the one that is sung.
  on("notice", ({ is_warning: isWarning }) => {
    if (isWarning && field.value !== read("phrase")) field.setAttribute("aria-invalid", true);
  });
  return box("row", field);
}
