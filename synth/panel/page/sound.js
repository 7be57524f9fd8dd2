// The sound as the server last told it, under the edits that it may not have echoed yet.
// Its keys are the names of parameters and controls, "tables.LANE", the other fields of the server's message,
// "has_own_voice" and "picked_zone".

import { on, send } from "./connection.js";
import { clamp } from "./dom.js";

const ECHO_MS = 500;

const told = new Map();
const edits = new Map();
const watchers = new Set();
const pageId = Math.random().toString(36).slice(2);
let gestures = 0;
let presetId;

export const read = (key) => (edits.has(key) ? edits.get(key).value : told.get(key));

/** Edits that share a gesture are one step of undo. */
export const newGesture = () => `${pageId}-${++gestures}`;

function refresh() {
  if (presetId === undefined) return;
  for (const watcher of watchers) {
    const values = watcher.keys.map(read);
    const seen = JSON.stringify(values);
    if (seen === watcher.seen) continue;
    watcher.seen = seen;
    watcher.show(...values);
  }
}

/** Calls `show` with the keys' values whenever one of them changes. */
export function watch(keys, show) {
  watchers.add({ keys, show });
}

/** The parameter with the range that the present chip gives it: no filter reaches every cutoff. */
export function withinReach(parameter) {
  if (parameter.name !== "filter.cutoff") return parameter;
  const end = (index, own) => clamp(read("cutoff_reach")?.[index] ?? own, parameter.low, parameter.high);
  return {
    ...parameter,
    get low() {
      return end(0, parameter.low);
    },
    get high() {
      return end(1, parameter.high);
    },
  };
}

function hold(key, value) {
  clearTimeout(edits.get(key)?.timer);
  const timer = setTimeout(() => {
    edits.delete(key);
    refresh();
  }, ECHO_MS);
  edits.set(key, { value, timer });
}

function dropEdits() {
  for (const { timer } of edits.values()) clearTimeout(timer);
  edits.clear();
}

export function setValues(values, gesture = newGesture()) {
  const changes = Object.entries(values).filter(([name, value]) => value !== read(name));
  if (!changes.length) return;
  for (const [name, value] of changes) hold(name, value);
  send("set", { values: Object.fromEntries(changes), gesture });
  refresh();
}

export function setRoutes(routes, gesture = newGesture()) {
  hold("routes", routes);
  send("routes", { routes, gesture });
  refresh();
}

export function setZones(zones, gesture = newGesture()) {
  hold("zones", zones);
  send("zones", { zones, gesture });
  refresh();
}

/** For what only this page knows of. */
export function setLocal(key, value) {
  told.set(key, value);
  refresh();
}

export function setTable(lane, table, gesture = newGesture()) {
  hold(`tables.${lane}`, table);
  send("table", { lane, table, gesture });
  refresh();
}

/** For a request whose outcome only the server knows, such as undo. */
export function request(type, fields) {
  dropEdits();
  send(type, fields);
}

on("sound", ({ values, tables, ...fields }) => {
  if (fields.id !== presetId) {
    dropEdits();
    told.delete("picked_zone");
  }
  presetId = fields.id;
  told.set("has_own_voice", fields.editable && !fields.zones.length);
  for (const key of told.keys()) if (key.startsWith("tables.")) told.delete(key);
  for (const [lane, table] of Object.entries(tables)) told.set(`tables.${lane}`, table);
  // "chip" is both a field and a parameter, and the controls need the parameter's index.
  for (const [key, value] of Object.entries({ ...fields, ...values })) told.set(key, value);
  refresh();
});

on("frame", ({ controls }) => {
  const moved = Object.entries(controls).filter(([name, value]) => told.get(name) !== value);
  for (const [name, value] of moved) told.set(name, value);
  if (moved.length) refresh();
});
