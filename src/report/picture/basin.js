// A chamber from above, with upstream on the left. Both pages load it as a plain script.
"use strict";

/**
 * @param {HTMLElement} element
 * @param {{length: number, width: number}} chamber
 * @param {string | null} direction
 * @param {{name: string, x: number, y: number, length: number, beam: number}[]} ships in order of entry
 */
// eslint-disable-next-line no-unused-vars
function drawBasin(element, { length, width }, direction, ships) {
  const drawing = JSON.stringify([length, width, direction, ships]);
  element.hidden = !ships.length;
  if (element.dataset.drawing === drawing) return;
  const goesLeft = direction === "up";
  const hulls = ships.map((ship, at) => {
    const hull = Object.assign(document.createElement("span"), { textContent: `${at + 1} ${ship.name}` });
    hull.title = `${hull.textContent}: ${ship.length} × ${ship.beam}, ${ship.x} from the gate ahead and ${ship.y} from the left wall`;
    hull.style[goesLeft ? "left" : "right"] = `${(100 * ship.x) / length}%`;
    hull.style[goesLeft ? "bottom" : "top"] = `${(100 * ship.y) / width}%`;
    [hull.style.width, hull.style.height] = [ship.length / length, ship.beam / width].map((share) => `${100 * share}%`);
    return hull;
  });
  element.replaceChildren(...hulls);
  element.dataset.drawing = drawing;
  element.className = `basin ${direction ?? ""}`;
  element.style.aspectRatio = `${length} / ${width}`;
  element.setAttribute("role", "img");
  element.setAttribute("aria-label", `The chamber from above. In order of entry: ${hulls.map((it) => it.title).join("; ")}`);
}
