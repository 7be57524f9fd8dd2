// A curve on a screen, with handles that set parameters. Coordinates run from 0 to 1, rightwards and upwards.

import { box, html, onDrag, pointIn, svg } from "./dom.js";
import { slider } from "./slider.js";
import { newGesture, setValues, watch } from "./sound.js";
import { title } from "./units.js";

export function graph(marks = []) {
  const area = svg("path", { class: "area" });
  const line = svg("path", { class: "line" });
  const grid = svg("path", { class: "grid", d: marks.map(({ x }) => `M${x} -1V2`).join("") });
  const labels = marks.map(({ x, text }) => {
    const label = html("span", { class: "mark", "aria-hidden": true }, text);
    label.style.left = `${x * 100}%`;
    return label;
  });
  const drawing = svg(
    "svg",
    { viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": true },
    grid,
    area,
    line,
  );
  const plot = box("plot", drawing, labels);
  const element = box("screen graph", plot);
  watch(["has_own_voice"], (isEditable) => (element.inert = !isEditable));

  function draw(points) {
    const path = points.map(([x, y]) => `${x.toFixed(4)} ${(1 - y).toFixed(4)}`).join("L");
    line.setAttribute("d", `M${path}`);
    area.setAttribute("d", `M${path}V2H0Z`);
  }

  /** Keys move `parameter`. A drag sets what `valuesAt(point)` returns. */
  function handle(parameter, valuesAt) {
    const change = (value, gesture) => setValues({ [parameter.name]: value }, gesture);
    const control = slider(parameter, "handle", `${title(parameter.name)} handle`, change);
    let at;
    onDrag(control.element, (down) => {
      const gesture = newGesture();
      const grabbed = pointIn(plot, down);
      const offset = { x: at.x - grabbed.x, y: at.y - grabbed.y };
      return {
        move(event) {
          const { x, y } = pointIn(plot, event);
          setValues(valuesAt({ x: x + offset.x, y: y + offset.y }), gesture);
        },
      };
    });
    control.element.dataset.help = `${title(parameter.name)}: drag the handle, or use the arrow keys.`;
    plot.append(control.element);
    return (value, x, y) => {
      at = { x, y };
      control.show(value);
      Object.assign(control.element.style, { left: `${x * 100}%`, top: `${(1 - y) * 100}%` });
    };
  }

  return { element, draw, handle };
}
