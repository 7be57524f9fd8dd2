// The song or tune that plays, and how far it has come.

import { on } from "./connection.js";
import { byId, setText } from "./dom.js";
import { clock } from "./units.js";

export function startTransport() {
  on("frame", ({ programme }) => {
    byId("programme").hidden = !programme;
    if (!programme) return;
    const { heading, played, seconds } = programme;
    const times = seconds === null ? [played] : [Math.min(played, seconds), seconds];
    setText(byId("programme-heading"), heading);
    setText(byId("programme-time"), times.map(clock).join(" / "));
    // The status line has room for a heading that is cut short here.
    byId("programme").dataset.help = heading;
  });
}
