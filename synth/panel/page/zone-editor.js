// The picked zone's sound, ranges and mix, and the buttons that add and remove zones.

import { on } from "./connection.js";
import { captioned, menu } from "./controls.js";
import { box, html, range, setPressed } from "./dom.js";
import { knob } from "./knob.js";
import { read, request, setZones, watch } from "./sound.js";
import { showTab } from "./tabs.js";
import { title } from "./units.js";
import { changeZone, moveEnd, pickedIndex, pickZone, rangeOf } from "./zones.js";

const MIDDLE_C = 60;
const RANGE_CAPTIONS = { keys: ["Low key", "High key"], velocities: ["Low vel", "High vel"] };
const INTRODUCTION =
  "Zones play other presets in place of this one's oscillators, through this one's effects: " +
  "a split, a layer, a velocity switch or a drum kit.";

const picked = () => read("zones")[pickedIndex()];
const change = (fields, gesture) => changeZone(pickedIndex(), fields, gesture);
const otherThanOwn = (...keys) => keys.find((key) => key !== read("key"));
const button = (text, onclick, attributes = {}) => html("button", { ...attributes, onclick }, text);

/** Each control is an element and a function that shows a zone in it. */
function zoneKnob(parameter, caption, valueIn, onchange) {
  const { element, show } = knob(parameter, caption, `Zone ${caption.toLowerCase()}`, onchange);
  element.dataset.help = parameter.help;
  return { element, show: (zone) => show(valueIn(zone) ?? parameter.default) };
}

function rangeKnobs(parameter) {
  const { name } = parameter;
  return RANGE_CAPTIONS[name].map((caption, end) =>
    zoneKnob(
      { ...parameter, default: rangeOf({}, name)[end] },
      caption,
      (zone) => rangeOf(zone, name)[end],
      (value, gesture) => moveEnd(pickedIndex(), name, end, value, gesture),
    ),
  );
}

const settingKnob = (parameter) =>
  zoneKnob(
    parameter,
    parameter.caption,
    (zone) => zone[parameter.name],
    (value, gesture) => change({ [parameter.name]: value }, gesture),
  );

function drumControls({ note, cymbal }) {
  const pitch = settingKnob(note);
  const lamp = (text, help, onclick) =>
    button(text, onclick, { class: "lamp", "aria-label": `Zone ${text.toLowerCase()}`, "data-help": help });
  const isDrum = lamp("Drum", note.help, () =>
    change({ note: picked().note === undefined ? MIDDLE_C : undefined }),
  );
  const isCymbal = lamp("Cymbal", cymbal.help, () => change({ cymbal: !picked().cymbal }));
  function show(zone) {
    setPressed(isDrum, zone.note !== undefined);
    setPressed(isCymbal, zone.cymbal);
    pitch.element.classList.toggle("idle", zone.note === undefined);
  }
  return [{ element: box("column", isDrum, isCymbal), show }, pitch];
}

function soundMenu(categories) {
  const select = html("select", {
    "aria-label": "Zone sound",
    onchange: () => change({ preset: select.value }),
  });
  // For a zone that names its sound by a path or by another spelling.
  const written = html("option", { hidden: "" });
  function show(zone) {
    written.value = written.text = zone.preset;
    written.selected = true;
    for (const option of select.options) {
      option.disabled = option.dataset.id === String(read("id"));
      if (option.value === zone.preset) option.selected = true;
    }
  }
  on("presets", ({ presets }) => {
    const others = presets.filter(
      ({ origin, key }) => ["factory", "user"].includes(origin) && key !== "general-midi",
    );
    const option = ({ id, key, name }) => html("option", { value: key, "data-id": id }, name);
    const group = (name) =>
      html("optgroup", { label: title(name) }, others.filter((each) => each.category === name).map(option));
    select.replaceChildren(written, ...categories.map(group));
    if (read("zones")?.length) show(picked());
  });
  return { element: captioned("Sound", select), show };
}

function nameField() {
  const field = html("input", { "aria-label": "Zone name", maxlength: 100, placeholder: "the sound's" });
  field.onchange = () => change({ name: field.value.trim() });
  field.onkeydown = (event) => {
    if (event.key === "Enter") field.blur();
  };
  function show(zone) {
    if (document.activeElement !== field) field.value = zone.name ?? "";
  }
  return { element: captioned("Name", field), show };
}

function channelMenu({ high }) {
  const pick = (number) => change({ channel: Number(number) || undefined });
  const select = menu("Zone channel", range(high + 1), pick, (number) => (number ? String(number) : "Any"));
  function show(zone) {
    select.value = zone.channel ?? 0;
  }
  return { element: captioned("Channel", select), show };
}

export function zoneEditor(hello) {
  const parameters = Object.fromEntries(hello.zone_settings.map((each) => [each.name, each]));
  const { keys, velocities, transpose, level, pan, choke, channel } = parameters;
  const sound = soundMenu(hello.categories);
  const heading = [sound, nameField(), channelMenu(channel)];
  const ranges = [...rangeKnobs(keys), ...rangeKnobs({ ...velocities, low: 1 })];
  const upper = [...ranges, settingKnob(choke)];
  const lower = [...[transpose, level, pan].map(settingKnob), ...drumControls(parameters)];

  function add(...zones) {
    const first = read("zones").length;
    setZones([...read("zones"), ...zones]);
    pickZone(first);
  }

  /** After a drum comes another, on the next free key. */
  function addAnother() {
    const zone = picked();
    if (zone.note === undefined) return add({ preset: otherThanOwn("warm-pad", "pwm-pad") });
    const isFree = (key) =>
      read("zones").every((each) => key < rangeOf(each, "keys")[0] || key > rangeOf(each, "keys")[1]);
    const key = range(128).find((each) => each > rangeOf(zone, "keys")[1] && isFree(each)) ?? MIDDLE_C;
    add({ preset: zone.preset, keys: [key, key], note: zone.note });
  }

  const starts = {
    Split: () =>
      add(
        { preset: otherThanOwn("saw-bass", "acid-bass"), keys: [0, MIDDLE_C - 1] },
        { preset: otherThanOwn("pwm-lead", "pulse-lead"), keys: [MIDDLE_C, 127] },
      ),
    Layer: () =>
      add(
        { preset: otherThanOwn("electric-piano", "piano") },
        { preset: otherThanOwn("warm-pad", "pwm-pad") },
      ),
    Kit: () =>
      add(
        { preset: otherThanOwn("kick", "deep-kick"), keys: [36, 36], note: 36 },
        { preset: otherThanOwn("snare", "tight-snare"), keys: [38, 38], note: MIDDLE_C },
      ),
  };
  const startButtons = Object.entries(starts).map(([name, start]) =>
    button(`+ ${name}`, start, { class: "add" }),
  );
  const empty = box("empty", html("p", {}, INTRODUCTION), box("row", startButtons));
  const another = button("+ Add a zone", addAnother, { class: "add" });
  const actions = box(
    "cluster",
    button("Edit its sound", () => request("choose", { id: read("zone_sounds")[pickedIndex()]?.id })),
    button("Remove", () => setZones(read("zones").toSpliced(pickedIndex(), 1)), {
      "aria-label": "Remove zone",
    }),
    another,
  );
  const elements = (controls) => controls.map(({ element }) => element);
  const editor = box(
    "zone-editor",
    box("tools", elements(heading), actions),
    box("row", elements(upper)),
    box("row", elements(lower)),
  );
  const element = box("lane", editor, empty);

  watch(["id"], () => {
    if (read("zones").length) showTab(element);
  });
  watch(["zones", "picked_zone", "editable", "id"], (zones, _, isEditable) => {
    editor.hidden = !zones.length;
    empty.hidden = zones.length > 0;
    element.inert = !isEditable;
    another.disabled = zones.length >= hello.most_zones;
    if (zones.length) for (const { show } of [...heading, ...upper, ...lower]) show(picked());
  });
  return element;
}
