// An envelope with a handle for each stage. A stage is as wide as its knob is turned.

import { range } from "./dom.js";
import { graph } from "./graph.js";
import { positionOf, valueAt } from "./scale.js";
import { watch } from "./sound.js";

const STAGES = ["attack", "decay", "sustain", "release"];
const LEAST_WIDTH = 0.07;
const TRAVEL = 0.21;
const HOLD_WIDTH = 0.16;

function fall(fromX, fromY, toX, toY) {
  const left = (part) => (Math.exp(-4 * part) - Math.exp(-4)) / (1 - Math.exp(-4));
  return range(17).map((index) => [
    fromX + ((toX - fromX) * index) / 16,
    toY + (fromY - toY) * left(index / 16),
  ]);
}

/** A stage of `section` that is below zero follows the main envelope. */
export function envelopeGraph(parameters, section) {
  const stages = STAGES.map((stage) => ({ ...parameters.get(`${section}.${stage}`), low: 0, default: 0 }));
  const [attack, decay, sustain, release] = stages;
  const { element, draw, handle } = graph();
  let peakX, decayedX;
  const time = (stage, width) => ({ [stage.name]: valueAt(stage, (width - LEAST_WIDTH) / TRAVEL) });
  const level = (y) => ({ [sustain.name]: valueAt(sustain, y) });
  const placeAttack = handle(attack, ({ x }) => time(attack, x));
  const placeDecay = handle(decay, ({ x, y }) => ({ ...time(decay, x - peakX), ...level(y) }));
  const placeSustain = handle(sustain, ({ y }) => level(y));
  const placeRelease = handle(release, ({ x }) => time(release, x - decayedX - HOLD_WIDTH));

  const names = [...stages.map(({ name }) => name), ...STAGES.map((stage) => `envelope.${stage}`)];
  watch(names, (...all) => {
    const values = stages.map((_, index) => (all[index] < 0 ? all[index + 4] : all[index]) ?? 0);
    const width = (index) => LEAST_WIDTH + TRAVEL * positionOf(stages[index], values[index]);
    const held = positionOf(sustain, values[2]);
    peakX = width(0);
    decayedX = peakX + width(1);
    const letGoX = decayedX + HOLD_WIDTH;
    const endX = letGoX + width(3);
    draw([[0, 0], ...fall(peakX, 1, decayedX, held), ...fall(letGoX, held, endX, 0)]);
    placeAttack(values[0], peakX, 1);
    placeDecay(values[1], decayedX, held);
    placeSustain(values[2], letGoX, held);
    placeRelease(values[3], endX, 0);
  });
  return element;
}
