// Builds the panel from the server's first greeting.

import { listenToComputerKeys } from "./computer-keys.js";
import { connect, on, send } from "./connection.js";
import { startDevices } from "./devices.js";
import { byId } from "./dom.js";
import { buildKeyboard } from "./keyboard.js";
import { layOut } from "./layout.js";
import { startLearn } from "./learn.js";
import { startMessages } from "./messages.js";
import { liftAll } from "./player.js";
import { startPresetBrowser } from "./preset-browser.js";
import { startRecorder } from "./recorder.js";
import { startRegisters } from "./registers.js";
import { startSaving } from "./saving.js";
import { startScopes } from "./scopes.js";
import { startTransport } from "./transport.js";

let isBuilt = false;

on("hello", (hello) => {
  if (isBuilt) return;
  isBuilt = true;
  buildKeyboard(layOut(hello).wheel, hello.tempo);
  listenToComputerKeys();
  startPresetBrowser(hello.categories);
  startSaving(hello.categories);
  startLearn();
  startDevices();
  startRecorder();
  startTransport();
  startRegisters();
  startScopes(hello.sample_rate);
});

byId("panic").onclick = () => {
  liftAll();
  send("panic");
};
startMessages();
connect();
