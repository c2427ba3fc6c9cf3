// What all parts of the page share: the latest state, how it is worded, and how elements follow it.
// Names are only ever set as text.

/** @type {State} */
export let state;
export const setState = (/** @type {State} */ next) => (state = next);

/** @param {string} selector @param {ParentNode} within */
export const find = (selector, within = document) => /** @type {HTMLInputElement} */ (within.querySelector(selector));
/** @param {string} selector @param {ParentNode} within */
export const findAll = (selector, within = document) => /** @type {HTMLInputElement[]} */ (Array.from(within.querySelectorAll(selector)));
export const dialogOf = (/** @type {string} */ selector) => /** @type {HTMLDialogElement} */ (document.querySelector(selector));
export const formOf = (/** @type {string} */ selector) => /** @type {HTMLFormElement} */ (document.querySelector(selector));
export const contentOf = (/** @type {string} */ selector) =>
  /** @type {DocumentFragment} */ (/** @type {HTMLTemplateElement} */ (document.querySelector(selector)).content.cloneNode(true));
export const copyOf = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (contentOf(selector).children[0]);

export const arrow = (/** @type {Way} */ direction) => (direction ? (direction === "up" ? "▲" : "▼") : "");
export const load = (/** @type {Lockage} */ lockage) => `${arrow(lockage.direction)} ${lockage.names.join(", ") || "empty"}`.trim();
export const capitalized = (/** @type {string} */ text) => text.charAt(0).toUpperCase() + text.slice(1);
/** Only for ordering and drawing. @param {Instant} instant */
export const ticks = (instant) => (typeof instant === "number" ? instant : Date.parse(/T.*[-+Z]/.test(instant) ? instant : `${instant}Z`));
export const measures = (/** @type {Ship} */ ship) =>
  [ship.length && `${ship.length} × ${ship.beam}`, ship.class, ship.size > 0 && `size ${ship.size}`, ship.pin && `only in ${ship.pin}`].filter(Boolean).join(", ");

/** To the minute, and with its day unless that is today. @param {Instant} instant */
export function clock(instant) {
  if (typeof instant === "number") return String(instant);
  const [day, today] = [instant, String(state.now)].map((it) => Date.parse(it.slice(0, 10)));
  const near = { "-1": "yesterday ", 0: "", 1: "tomorrow " }[(day - today) / 86400000];
  return (near ?? `${instant.slice(0, 10)} `) + instant.slice(11, 16);
}

/** @param {number} seconds */
export function span(seconds) {
  if (typeof state.now === "number") return String(seconds);
  const minutes = Math.max(Math.round(seconds / 60), Math.sign(seconds));
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Leaves unchanged text alone, so that screen readers do not repeat it. Text that is cut off shows on hover.
 * @param {HTMLElement} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.title = element.textContent = text;
}

/**
 * Keeps one element for each item, in order, so that focus survives an update.
 * @template T
 * @param {Element} list @param {T[]} items @param {(item: T) => string} keyOf
 * @param {(key: string) => HTMLElement} create @param {(element: HTMLElement, item: T, at: number) => void} update
 */
export function mirror(list, items, keyOf, create, update) {
  const before = /** @type {HTMLElement[]} */ (Array.from(list.children));
  const [elements, keys] = [new Map(before.map((it) => [it.dataset.key, it])), new Set(items.map(keyOf))];
  elements.forEach((element, key) => keys.has(key ?? "") || element.remove());
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  items.forEach((item, at) => {
    const element = elements.get(keyOf(item)) ?? create(keyOf(item));
    element.dataset.key = keyOf(item);
    update(element, item, at);
    if (list.children[at] !== element) list.insertBefore(element, list.children[at] ?? null);
  });
  if (document.activeElement !== focused) focused.focus();
}

/** @param {Element} select @param {string[]} names @param {string} [none] */
export function offer(select, names, none) {
  mirror(select, none ? ["", ...names] : names, (name) => name, (name) => new Option(name || none, name), () => {});
}

/** @param {HTMLElement} element @param {string} name the chamber's @param {Place[]} places */
export function drawPlaces(element, name, places) {
  const ships = places.flatMap(({ key, x, y }) => state.ships.filter((it) => it.key === key).map((it) => ({ ...it, x, y })));
  const chamber = state.chambers.find((it) => it.name === name);
  if (chamber) drawBasin(element, chamber, ships[0]?.direction ?? null, ships.map(({ name, x, y, length, beam }) => ({ name, x, y, length, beam })));
}

/** @param {HTMLDialogElement} dialog */
export function openDialog(dialog) {
  setText(find(".error", dialog), "");
  dialog.showModal();
}
