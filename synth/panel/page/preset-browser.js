// The list of presets, with categories and search.

import { on } from "./connection.js";
import { byId, html, setPressed, setText } from "./dom.js";
import { request } from "./sound.js";
import { title } from "./units.js";

const ALL = "all";
const YOURS = "yours";
const FAVOURITES = "favourites";
const LIFTED = "lifted";
const RECOVER = "recover";

/** From 0 for the very name to 3 for a name that holds the words somewhere; -1 if it does not. */
function nameRank({ name }, words) {
  const [own, sought] = [name.toLowerCase(), words.join(" ")];
  return [
    own === sought,
    own.startsWith(sought),
    words.every((word) => own.split(/[\s-]+/).some((part) => part.startsWith(word))),
    words.every((word) => own.includes(word)),
  ].indexOf(true);
}

const recoverableEntry = ({ file, name, is_deleted: isDeleted, time }) =>
  html(
    "button",
    { "data-file": file, title: "Make it one of your presets", onclick: () => request("recover", { file }) },
    html("b", {}, name),
    html("small", {}, isDeleted ? "deleted" : "unsaved"),
    html("span", { class: "description" }, new Date(1000 * time).toLocaleString()),
  );

const ownerOf = ({ origin }) => ({ factory: "", [LIFTED]: LIFTED })[origin] ?? YOURS;
const liftedButton = () => byId("categories").querySelector(`[value="${LIFTED}"]`);

export function showLifted() {
  byId("search").value = "";
  liftedButton().click();
  byId("browser").togglePopover(true);
}

export function startPresetBrowser(categories) {
  const [sheet, list, search] = ["browser", "preset-list", "search"].map(byId);
  let presets = [];
  let recoverable = [];
  let category = ALL;
  let chosenId;

  const isInCategory = (preset) =>
    category === FAVOURITES ? preset.favourite : [ALL, ownerOf(preset), preset.category].includes(category);

  /** Pairs of a heading and its entries. A search puts the presets that have the words in their name first. */
  function groups() {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    if (category === RECOVER) {
      const found = recoverable.filter((each) => nameRank(each, words) >= 0);
      return [["Click one to make it a preset of yours", found.map(recoverableEntry)]];
    }
    const found = presets.filter((preset) => {
      const text = [preset.name, preset.description, preset.category, preset.chip].join(" ").toLowerCase();
      return isInCategory(preset) && words.every((word) => text.includes(word));
    });
    if (!words.length)
      return categories.map((name) => [name, found.filter((each) => each.category === name).map(entry)]);
    const rank = (preset) => nameRank(preset, words);
    const byName = found
      .filter((each) => rank(each) >= 0)
      .sort((first, second) => rank(first) - rank(second));
    return [
      ["By name", byName.map(entry)],
      ["By description, category or chip", found.filter((each) => rank(each) < 0).map(entry)],
    ];
  }

  const entry = (preset) =>
    html(
      "button",
      {
        "data-id": preset.id,
        title: preset.description,
        onclick: () => request("choose", { id: preset.id }),
        ondblclick: () => sheet.hidePopover(),
      },
      html("b", { class: preset.favourite ? "starred" : undefined }, preset.name),
      preset.unsaved ? html("span", { class: "unsaved" }, "edited") : null,
      html("small", {}, [ownerOf(preset), preset.chip].filter(Boolean).join(" · ")),
      html("span", { class: "description" }, preset.description),
    );

  const entries = () => [...list.querySelectorAll("button")];

  function markChosen() {
    const all = entries();
    const chosen = all.find((button) => button.dataset.id === String(chosenId));
    for (const button of all) {
      button.setAttribute("aria-current", button === chosen);
      button.tabIndex = button === (chosen ?? all[0]) ? 0 : -1;
    }
    setPressed(byId("favourite"), isFavourite());
    return chosen;
  }

  function showList() {
    const focusedId = list.contains(document.activeElement) && document.activeElement.dataset.id;
    const shown = groups().flatMap(([name, members]) =>
      members.length ? [html("h3", {}, name), ...members] : [],
    );
    list.replaceChildren(...(shown.length ? shown : [html("p", {}, "No preset matches.")]));
    markChosen();
    entries()
      .find((button) => button.dataset.id === focusedId)
      ?.focus();
    for (const button of byId("categories").children) setPressed(button, button.value === category);
  }

  const isFavourite = () => presets.some(({ id, favourite }) => id === chosenId && favourite);

  /** What is under Recover is only brought back by a click or Enter. */
  function moveTo(button) {
    button?.focus();
    if (category !== RECOVER) button?.click();
  }

  /** Arrows choose the neighbour, so that each preset can be tried on the computer's keys. */
  list.onkeydown = (event) => {
    const all = entries();
    const index = all.indexOf(event.target);
    const inColumn = (button) => button.offsetLeft === event.target.offsetLeft;
    const find = {
      ArrowLeft: () => all[index - 1],
      ArrowRight: () => all[index + 1],
      ArrowUp: () => all.slice(0, index).findLast(inColumn),
      ArrowDown: () => all.slice(index + 1).find(inColumn),
    }[event.key];
    if (!find) return;
    event.preventDefault();
    moveTo(find());
  };
  search.oninput = showList;
  search.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    moveTo(entries()[0]);
  };

  function filterBy({ target }) {
    category = target.value;
    showList();
  }
  byId("categories").append(
    ...[ALL, FAVOURITES, YOURS, LIFTED, ...categories, RECOVER].map((name) =>
      html("button", { value: name, onclick: filterBy }, title(name)),
    ),
  );
  byId("previous").onclick = () => request("previous");
  byId("next").onclick = () => request("next");
  byId("favourite").onclick = () => request("favourite", { on: !isFavourite() });
  // It stays open while the keys below it are played, and closes for anything else.
  sheet.ontoggle = ({ newState }) => {
    if (newState === "open") markChosen()?.scrollIntoView({ block: "nearest" });
    else if (sheet.contains(document.activeElement) || document.activeElement === document.body)
      byId("preset").focus();
  };
  addEventListener("keydown", (event) => event.key === "Escape" && sheet.togglePopover(false));
  for (const type of ["pointerdown", "focusin"]) {
    addEventListener(type, ({ target }) => {
      if (target.closest?.("main, header > .cluster")) sheet.togglePopover(false);
    });
  }

  on("presets", (message) => {
    ({ presets, recoverable } = message);
    liftedButton().hidden = !presets.some((preset) => preset.origin === LIFTED);
    setText(byId("categories").lastChild, recoverable.length ? `Recover ${recoverable.length}` : "Recover");
    showList();
  });
  on("sound", ({ id }) => {
    if (id === chosenId && list.querySelector(`[data-id="${id}"][aria-current="true"]`)) return;
    chosenId = id;
    markChosen();
  });
}
