// The player on a plain page: one for each element that holds a scene.

import { Player } from "./player.js";

for (const host of document.querySelectorAll("div[data-optviz-frame]")) {
  const json = host.querySelector("script")?.textContent;
  if (json && host instanceof HTMLElement) {
    const { root } = new Player(host, json, Number(host.dataset.optvizFrame));
    // Keys work at once if the page is the player's alone; the wheel then zooms, too.
    if (document.body.scrollHeight <= innerHeight) root.focus({ preventScroll: true });
  }
}
