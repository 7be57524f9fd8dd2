// The oscilloscope and the spectrum. In silence they are drawn once.

import { on } from "./connection.js";
import { byId, clamp } from "./dom.js";
import { analyser } from "./fft.js";

const BLOCK = 4096;
const SILENCE = 1e-4;
const [LOW_HZ, HIGH_HZ, FLOOR_DB] = [30, 20000, -90];
const CYCLES = 3;

function screen(id, draw) {
  const canvas = byId(id);
  const pen = canvas.getContext("2d");
  const style = getComputedStyle(canvas);
  const [trace, faint, grid] = ["--trace", "--screen-dim", "--grid"].map((name) =>
    style.getPropertyValue(name),
  );
  let unit = 1;
  let last = new Float32Array(BLOCK);
  const tools = {
    rule(x0, y0, x1, y1) {
      pen.fillStyle = grid;
      pen.fillRect(
        x0 * canvas.width,
        y0 * canvas.height,
        (x1 - x0) * canvas.width || 1,
        (y1 - y0) * canvas.height || 1,
      );
    },
    write(text, x, y, align = "left") {
      Object.assign(pen, { fillStyle: faint, textAlign: align, font: `${9 * unit}px ${style.fontFamily}` });
      const baseline = Math.max(y * canvas.height - 3 * unit, 11 * unit); // whole, even on a low screen
      pen.fillText(text, x * canvas.width + (align === "left" ? 3 : -3) * unit, baseline);
    },
    plot(count, yAt, isFilled) {
      pen.beginPath();
      for (let index = 0; index < count; index++)
        pen.lineTo((index / (count - 1)) * canvas.width, yAt(index) * canvas.height);
      Object.assign(pen, { strokeStyle: trace, lineWidth: 1.3 * unit, lineJoin: "bevel" });
      pen.stroke();
      if (!isFilled) return;
      pen.lineTo(canvas.width, canvas.height);
      pen.lineTo(0, canvas.height);
      pen.fillStyle = `${trace}38`;
      pen.fill();
    },
  };
  function show(samples) {
    last = samples;
    pen.clearRect(0, 0, canvas.width, canvas.height);
    draw(samples, tools);
  }
  new ResizeObserver(() => {
    unit = (parseFloat(getComputedStyle(document.documentElement).fontSize) / 10) * devicePixelRatio;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    show(last);
  }).observe(canvas);
  return show;
}

const peakOf = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

/** The last of the steepest rises through zero that leaves room for `span` samples. */
function trigger(samples, span) {
  let [best, steepest] = [samples.length - span, 0];
  for (let index = samples.length - span; index > Math.max(8, samples.length - 2 * span); index--) {
    const rise = samples[index + 8] - samples[index - 8];
    if (samples[index - 1] < 0 && samples[index] >= 0 && rise > steepest * 1.1)
      [best, steepest] = [index, rise];
  }
  return best;
}

export function startScopes(sampleRate) {
  const analyse = analyser(BLOCK);
  let span = BLOCK / 4;
  let reach = 0.1;

  const scope = screen("scope", (samples, { rule, write, plot }) => {
    for (const part of [0.25, 0.5, 0.75]) {
      rule(part, 0, part, 1);
      rule(0, part, 1, part);
    }
    reach = Math.max(0.03, reach * 0.97, peakOf(samples));
    const start = trigger(samples, span);
    plot(span, (index) => 0.5 - (0.38 * samples[start + index]) / reach);
    write("SCOPE", 0, 0.11);
    write(`${((1000 * span) / sampleRate).toFixed(1)} ms`, 1, 1, "right");
  });

  const spectrum = screen("spectrum", (samples, { rule, write, plot }) => {
    const amplitudes = analyse(samples);
    const points = 220;
    const binAt = (point) => (LOW_HZ * (HIGH_HZ / LOW_HZ) ** (point / (points - 1)) * BLOCK) / sampleRate;
    const marks = [
      [100, "100"],
      [1000, "1k"],
      [10000, "10k"],
    ].map(([hz, text]) => [Math.log(hz / LOW_HZ) / Math.log(HIGH_HZ / LOW_HZ), text]);
    for (const [x] of marks) rule(x, 0, x, 1);
    for (const decibels of [-30, -60]) {
      rule(0, decibels / FLOOR_DB, 1, decibels / FLOOR_DB);
      write(`${decibels} dB`, 0, decibels / FLOOR_DB);
    }
    plot(
      points,
      (point) => {
        const bin = binAt(point);
        const below = Math.floor(bin);
        const between = amplitudes[below] + (amplitudes[below + 1] - amplitudes[below]) * (bin - below) || 0;
        const covered = amplitudes.subarray(Math.ceil(binAt(point - 0.5)), Math.ceil(binAt(point + 0.5)));
        return clamp((20 * Math.log10(Math.max(between, ...covered))) / FLOOR_DB, 0, 1.02);
      },
      true,
    );
    for (const [x, text] of marks) write(text, x, 0.11);
  });

  // The scope shows a few cycles of the lowest key.
  on("frame", ({ notes }) => {
    if (!notes.length) return;
    const hz = 440 * 2 ** ((Math.min(...notes) - 69) / 12);
    span = clamp(Math.round((CYCLES * sampleRate) / hz), 64, BLOCK / 2);
  });

  let wasSilent = true;
  on("samples", (samples) => {
    const isSilent = peakOf(samples) < SILENCE;
    if (isSilent && wasSilent) return;
    wasSilent = isSilent;
    if (isSilent) samples.fill(0);
    scope(samples);
    spectrum(samples);
  });
}
