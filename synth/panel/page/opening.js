// Sends a file to the server, from the Open button or from a drop anywhere on the page.

import { on, send } from "./connection.js";
import { byId, html } from "./dom.js";

const KINDS = ".mid,.midi,.kar,.rmi,.sid,.vgm,.vgz,.ym,.psg,.ssc,.ins,.swi,.toml,.scl,.kbm";

let mostBytes = Infinity;

async function openFiles(files) {
  for (const file of files) {
    const [name, isTooLarge] = [file.name, file.size > mostBytes];
    const body = isTooLarge ? null : await file.arrayBuffer().catch(() => null);
    if (body) await fetch(`open?${new URLSearchParams({ name })}`, { method: "POST", body });
    else send("unsent_file", { name, is_too_large: isTooLarge });
  }
}

/** Lets the user pick files with these suffixes. */
export function pickFiles(accept) {
  const input = html("input", { type: "file", accept, multiple: "" });
  input.onchange = () => openFiles([...input.files]);
  input.click();
}

function listenForDrops() {
  const hint = html(
    "p",
    { id: "drop-hint", popover: "manual" },
    "Drop a song, a tune, an instrument, a preset or a tuning",
  );
  document.body.append(hint);
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    hint.togglePopover(true);
  });
  addEventListener("dragleave", (event) => event.relatedTarget || hint.togglePopover(false));
  addEventListener("drop", (event) => {
    hint.togglePopover(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    openFiles([...event.dataTransfer.files]);
  });
}

export function startOpening() {
  on("transport", (transport) => (mostBytes = transport.most_bytes));
  byId("open-file").onclick = () => pickFiles(KINDS);
  listenForDrops();
}
