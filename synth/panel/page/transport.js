// The strip for the song or tune that plays, and its sheet with the sub-song, the volume and the voices.

import { on, send } from "./connection.js";
import { box, byId, html, range, setPressed, setText, svg } from "./dom.js";
import { startOpening } from "./opening.js";
import { showLifted } from "./preset-browser.js";
import { clock } from "./units.js";

const ICONS = {
  play: "M2 1l9 5-9 5z",
  pause: "M2 1h3v10H2zM7 1h3v10H7z",
  rewind: "M1 1h2v10H1zM11 1v10L3 6z",
};
const SEEK_KEYS = { ArrowLeft: -5, ArrowDown: -5, ArrowRight: 5, ArrowUp: 5 };

const icon = (name) =>
  svg("svg", { viewBox: "0 0 12 12", "aria-hidden": true }, svg("path", { d: ICONS[name] }));
const isPressed = (button) => button.getAttribute("aria-pressed") === "true";

/** A button that asks for the opposite of what it shows. */
const toggle = (text, request, attributes, fields = {}) =>
  html(
    "button",
    {
      ...attributes,
      onclick: ({ currentTarget }) => send(request, { ...fields, on: !isPressed(currentTarget) }),
    },
    text,
  );

/** The server's value waits while the user drags. Afterwards the computer's keys play notes again. */
function fader(label, attributes) {
  const input = html("input", { type: "range", min: 0, "aria-label": label, ...attributes });
  let isHeld = false;
  input.addEventListener("pointerdown", () => (isHeld = true));
  for (const type of ["pointerup", "pointercancel"])
    addEventListener(type, () => {
      if (isHeld) setTimeout(() => input.blur());
      isHeld = false;
    });
  return { input, isHeld: () => isHeld };
}

/** The browser opens on the page that asked, once the sounds are in it. */
function liftButton() {
  const help = "Make presets of this tune's instruments, to play over it and to keep.";
  const button = html("button", { "data-help": help }, "Lift");
  let lifts = 0;
  let awaited = null;
  button.onclick = () => {
    awaited = lifts + 1;
    send("lift");
  };
  on("lift", (lift) => {
    lifts = lift.lifts;
    button.hidden = !lift.is_possible;
    button.disabled = button.ariaBusy = lift.is_busy;
    if (lifts !== awaited) return;
    awaited = null;
    showLifted();
  });
  return button;
}

function buildStrip() {
  let isPlaying = null;
  const play = html("button", { onclick: () => send("pause", { on: isPlaying }) });
  const loop = toggle("Loop", "loop", { "data-help": "Play on, or start again, at the end." });
  const position = fader("Position", {
    step: "any",
    onchange: ({ target }) => send("seek", { seconds: target.valueAsNumber }),
    onkeydown(event) {
      if (!(event.key in SEEK_KEYS)) return;
      event.preventDefault();
      send("seek", { seconds: Math.max(0, event.target.valueAsNumber + SEEK_KEYS[event.key]) });
    },
  });
  const mixer = html(
    "button",
    { class: "lamp", popovertarget: "mixer", "data-help": "Sub-song, volume, mute and solo." },
    "Mix",
  );
  const rewind = html(
    "button",
    { "aria-label": "Back to the start", onclick: () => send("seek", { seconds: 0 }) },
    icon("rewind"),
  );
  const [heading, time] = [byId("programme-heading"), byId("programme-time")];
  const place = box("place", heading, time, position.input);
  byId("programme").replaceChildren(rewind, play, place, loop, liftButton(), mixer);

  on("transport", ({ file, is_playing: playing, loops, voices }) => {
    if (!file) return;
    if (playing !== isPlaying) play.replaceChildren(icon(playing ? "pause" : "play"));
    isPlaying = playing;
    play.ariaLabel = playing ? "Pause" : "Play";
    setPressed(loop, loops);
    mixer.classList.toggle("lit", !voices.every((voice) => voice.is_heard));
  });
  on("frame", ({ programme }) => {
    byId("programme").hidden = !programme;
    if (!programme) return;
    const { played, seconds } = programme;
    position.input.max = seconds ?? played;
    if (!position.isHeld()) position.input.value = played;
    const shown = position.isHeld() ? position.input.valueAsNumber : played;
    const text = (seconds === null ? [shown] : [shown, seconds]).map(clock).join(" / ");
    setText(time, text);
    position.input.ariaValueText = text;
    setText(heading, programme.heading);
    // The status line has room for a heading that is cut short here.
    byId("programme").dataset.help = programme.heading;
  });
}

const voiceRow = ({ name }, voice) =>
  html(
    "li",
    {},
    html("span", {}, name),
    toggle("Mute", "mute", { class: "mute", "aria-label": `Mute ${name}` }, { voice }),
    toggle("Solo", "solo", { class: "solo", "aria-label": `Solo ${name}` }, { voice }),
  );

function showVoices(list, voices) {
  const names = [...list.children].map((row) => row.firstChild.textContent);
  if (names.join() !== voices.map((voice) => voice.name).join())
    list.replaceChildren(...voices.map(voiceRow));
  voices.forEach(({ mute, solo, is_heard: isHeard }, voice) => {
    const row = list.children[voice];
    row.classList.toggle("unheard", !isHeard);
    setPressed(row.querySelector(".mute"), mute);
    setPressed(row.querySelector(".solo"), solo);
  });
}

function buildSheet() {
  const heading = html("p");
  const song = html("select", {
    "aria-label": "Sub-song",
    onchange: ({ target }) => send("sub_song", { song: Number(target.value) }),
  });
  const volume = fader("Song volume", {
    max: 100,
    oninput: ({ target }) => send("song_volume", { volume: target.valueAsNumber }),
  });
  const [songField, volumeField] = [
    html("label", {}, "Sub-song", song),
    html("label", {}, "Volume", volume.input),
  ];
  const voiceList = html("ul", { class: "voices" });
  const sheet = html(
    "div",
    { id: "mixer", class: "sheet", popover: "", role: "dialog", "aria-label": "Mix" },
    html("h2", {}, "Mix"),
    heading,
    songField,
    volumeField,
    voiceList,
    box("cluster", html("button", { onclick: () => send("close_file") }, "Close the file")),
  );
  document.body.append(sheet);

  let latest;
  function showSong() {
    if (!latest) return;
    if (song.length !== latest.songs)
      song.replaceChildren(...range(latest.songs).map((index) => html("option", {}, String(index + 1))));
    song.value = latest.song;
    songField.hidden = latest.songs < 2;
  }
  on("transport", ({ file, voices, volume: level }) => {
    latest = file;
    if (!file) return sheet.hidePopover();
    setText(heading, file.heading);
    showSong();
    if (!volume.isHeld()) volume.input.value = level;
    showVoices(voiceList, voices);
  });
  // A sub-song that cannot start leaves the old one playing.
  on("notice", showSong);
}

export function startTransport() {
  buildStrip();
  buildSheet();
  startOpening();
}
