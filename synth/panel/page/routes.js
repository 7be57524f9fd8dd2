// The modulation routes: source, times an optional second source, to a target.

import { menu } from "./controls.js";
import { box, clamp, html, range } from "./dom.js";
import { knob } from "./knob.js";
import { read, setRoutes, watch } from "./sound.js";
import { title } from "./units.js";

const NEW_ROUTE = { source: "lfo1", via: "none", target: "pitch", amount: 0 };

function routeRow(hello, index, onRemoved) {
  const label = `Route ${index + 1}`;
  const targets = new Map(hello.targets.map((target) => [target.name, target]));
  const own = () => read("routes")[index];
  const change = (fields, gesture) => setRoutes(read("routes").with(index, { ...own(), ...fields }), gesture);
  const sources = Object.keys(hello.sources);
  const source = menu(`${label} source`, sources, (name) => change({ source: name }));
  const via = menu(
    `${label} via`,
    sources,
    (name) => change({ via: name }),
    (name) => (name === "none" ? "× 1" : `× ${title(name)}`),
  );
  const target = menu(`${label} target`, [...targets.keys()], (name) => {
    const { high } = targets.get(name);
    change({ target: name, amount: clamp(own().amount, -high, high) });
  });
  // Its range and unit are those of the target of the moment.
  const reach = { ...hello.targets[0] };
  const amount = knob(reach, "", `${label} amount`, (value, gesture) => change({ amount: value }, gesture));
  const remove = html("button", { "aria-label": `Remove route ${index + 1}` }, "×");
  remove.onclick = () => {
    setRoutes(read("routes").toSpliced(index, 1));
    onRemoved();
  };
  const element = box(
    "route",
    source,
    via,
    html("span", { "aria-hidden": true }, "→"),
    target,
    amount.element,
    remove,
  );

  watch(["routes", "family"], (routes, family) => {
    const route = routes[index];
    element.hidden = !route;
    if (!route) return;
    Object.assign(reach, targets.get(route.target));
    source.value = route.source;
    via.value = route.via ?? "none";
    target.value = route.target;
    amount.show(route.amount);
    source.dataset.help = `${title(route.source)}: ${hello.sources[route.source]}`;
    via.dataset.help = "A second source that scales the first.";
    target.dataset.help = `${title(route.target)}: ${reach.help}`;
    element.classList.toggle("idle", Boolean(reach.family) && reach.family !== family);
  });
  return element;
}

export function routeEditor(hello) {
  const add = html(
    "button",
    { class: "add", onclick: () => setRoutes([...read("routes"), NEW_ROUTE]) },
    "+ Add a route",
  );
  const rows = range(hello.most_routes).map((index) => routeRow(hello, index, () => add.focus()));
  const element = box("routes", rows, add);
  watch(["routes", "has_own_voice"], (routes, isEditable) => {
    add.hidden = routes.length >= hello.most_routes;
    element.inert = !isEditable;
  });
  return element;
}
