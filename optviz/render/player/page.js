// The player on a plain page: one for each element that holds a scene.

import { Player } from "./player.js";

const PHONE = matchMedia("(max-width: 600px) and (orientation: portrait)");

// The heights of stacked panels, in pixels.
const MAP_HEIGHT = 250;
const CHART_HEIGHT = 140;

/**
 * Side by side, panels would be slivers on a phone, so there each gets the full width.
 * @param {Player} player
 */
function stackOnPhones(player) {
  const { root, scene } = player;
  const cells = scene.panels.map((panel) => panel.cell);
  const heights = scene.panels.map((panel, i) => (panel.equal || !i ? MAP_HEIGHT : CHART_HEIGHT));
  const height = heights.reduce((sum, one) => sum + one, 0);
  root.style.setProperty("--ov-stack-height", `${height}px`);
  const arrange = () => {
    let top = 0;
    scene.panels.forEach((panel, i) => {
      const share = heights[i] / height;
      panel.cell = PHONE.matches ? [0, top, 1, share] : cells[i];
      top += share;
    });
    root.classList.toggle("ov-stacked", PHONE.matches);
    player.layOut();
  };
  PHONE.addEventListener("change", arrange);
  if (PHONE.matches) arrange();
}

for (const host of document.querySelectorAll("div[data-optviz-frame]")) {
  const json = host.querySelector("script")?.textContent;
  if (json && host instanceof HTMLElement) {
    const player = new Player(host, json, Number(host.dataset.optvizFrame));
    stackOnPhones(player);
    // Keys work at once if the page is the player's alone; the wheel then zooms, too.
    if (document.body.scrollHeight <= innerHeight) player.root.focus({ preventScroll: true });
  }
}
