// The computer's keys as a piano, by position and laid out as in a tracker.

import { clamp, isTyping } from "./dom.js";
import { changePlayer, lift, liftAll, player, press } from "./player.js";
import { watch } from "./sound.js";

const codes = (keys) =>
  keys.split(" ").map((key) => (key.length > 1 ? key : /\d/.test(key) ? `Digit${key}` : `Key${key}`));
const LOWER = codes("Z S X D C V G B H N J M Comma L Period Semicolon Slash");
const UPPER = codes("Q 2 W 3 E R 5 T 6 Y 7 U I 9 O 0 P");
const SEMITONES = new Map([
  ...LOWER.map((code, index) => [code, index]),
  ...UPPER.map((code, index) => [code, 12 + index]),
]);
const VELOCITIES = [16, 32, 48, 64, 80, 100, 112, 127];
const HIGHEST_OCTAVE = 7;

export const lowestNote = () => 12 * (player.octave + 1);
export const shiftOctave = (step) => changePlayer({ octave: clamp(player.octave + step, 0, HIGHEST_OCTAVE) });

export function shiftVelocity(step) {
  changePlayer({ velocity: VELOCITIES[VELOCITIES.indexOf(player.velocity) + step] ?? player.velocity });
}

/** Resolves to the letter on the key for each semitone, where the browser knows the layout. */
export async function keyLetters() {
  const layout = await navigator.keyboard?.getLayoutMap().catch(() => undefined);
  return [...LOWER.slice(0, 12), ...UPPER].map((code) => (layout?.get(code) ?? code.at(-1)).toUpperCase());
}

const ACTIONS = {
  BracketLeft: () => shiftOctave(-1),
  BracketRight: () => shiftOctave(1),
  Minus: () => shiftVelocity(-1),
  Equal: () => shiftVelocity(1),
  Space: () => changePlayer({ isSustained: true }),
};

/** On a kit the keys start at the kick, and afterwards they go back to where they were. */
function followKits() {
  let octaveBefore;
  watch(["kit_octave"], (octave) => {
    const before = octaveBefore ?? player.octave;
    octaveBefore = octave === null ? undefined : before;
    changePlayer({ octave: octave ?? before });
  });
}

export function listenToComputerKeys() {
  followKits();
  // Space presses a button for whoever has tabbed to it. After a click, it is the pedal.
  let hasTabbed = false;
  let isPedalKeyDown = false;
  addEventListener("pointerdown", () => (hasTabbed = false), true);

  addEventListener("keydown", (event) => {
    if (event.key === "Tab") hasTabbed = true;
    // A Mac reports no releases while Command is down.
    if (event.key === "Meta") liftAll();
    if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey || event.target.closest("dialog"))
      return;
    if (event.code === "Space" && hasTabbed && event.target.matches("button, select, audio")) return;
    if (!SEMITONES.has(event.code) && !(event.code in ACTIONS)) return;
    event.preventDefault();
    if (event.repeat) return;
    isPedalKeyDown ||= event.code === "Space";
    if (SEMITONES.has(event.code)) press(event.code, lowestNote() + SEMITONES.get(event.code));
    else ACTIONS[event.code]();
  });

  addEventListener("keyup", (event) => {
    lift(event.code);
    if (event.code !== "Space" || !isPedalKeyDown) return;
    event.preventDefault();
    isPedalKeyDown = false;
    changePlayer({ isSustained: false });
  });
}
