// The rack's tabs.

import { byId, html } from "./dom.js";
import { watch } from "./sound.js";

const tabs = [];

function select(chosen) {
  for (const { button, panel } of tabs) {
    button.setAttribute("aria-selected", button === chosen);
    button.tabIndex = button === chosen ? 0 : -1;
    panel.hidden = button !== chosen;
  }
}

export const showTab = (content) => select(tabs.find(({ panel }) => panel.contains(content)).button);

/** The tab's lamp is lit while `lamp.test` holds for the values of `lamp.keys`. */
export function addTab(name, children, lamp) {
  const index = tabs.length;
  const id = `tab-${index}`;
  const panel = html("div", { id, role: "tabpanel", "aria-label": name }, children);
  const button = html("button", { role: "tab", "aria-controls": id, onclick: () => select(button) }, name);
  button.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const next = tabs.at((index + step) % tabs.length).button;
    select(next);
    next.focus();
  };
  if (lamp) {
    button.classList.add("lamp");
    watch(lamp.keys, (...values) => button.classList.toggle("lit", Boolean(lamp.test(...values))));
  }
  tabs.push({ button, panel });
  byId("tabs").append(button);
  byId("rack").append(panel);
  select(tabs[0].button);
}
