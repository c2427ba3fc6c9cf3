// When a control may be pressed. A click that was meant for something else must do nothing.
import { findAll } from "./dom.js";

/** A control that has just appeared, moved or changed its meaning rests for this long. */
const SETTLE_MS = 700;
const CONTROLS = "button, a, [type=checkbox]";

/** The timers of controls that take no click, since they were not under the pointer a moment ago.
 * @type {WeakMap<HTMLElement, number>} */
const moved = new WeakMap();
/** The timers of controls that take no key either, since they meant something else a moment ago.
 * @type {WeakMap<HTMLElement, number>} */
const changed = new WeakMap();
/** Where each control was last seen, or "" if it was out of reach.
 * @type {WeakMap<HTMLElement, string>} */
const places = new WeakMap();

const isOff = (/** @type {HTMLElement} */ control) => control.dataset.off === "true";

/** Not `disabled`, which would throw the keyboard's focus off the control. @param {HTMLElement} control */
function showAbility(control) {
  control.setAttribute("aria-disabled", String(isOff(control) || moved.has(control) || changed.has(control)));
}

/** @param {HTMLElement} button @param {boolean} able */
export function enable(button, able) {
  button.dataset.off = String(!able);
  showAbility(button);
}

/** @param {HTMLElement} control @param {WeakMap<HTMLElement, number>} timers */
export function rest(control, timers = changed) {
  clearTimeout(timers.get(control));
  timers.set(control, setTimeout(() => timers.delete(control) && showAbility(control), SETTLE_MS));
  showAbility(control);
}

/** Lets `button` rest if it stood for something else until now. @param {HTMLElement} button @param {string} meaning */
export function means(button, meaning) {
  if (button.dataset.meaning && button.dataset.meaning !== meaning) rest(button);
  button.dataset.meaning = meaning;
}

/** Notes where the controls are, and returns those that have appeared or moved. One behind a dialog is out of reach. */
function locate() {
  const front = findAll("dialog[open]").at(-1) ?? document.body;
  const displaced = [];
  for (const control of findAll(CONTROLS)) {
    const { x, y, width } = control.getBoundingClientRect();
    const place = width && front.contains(control) ? [x, y, width].map(Math.round).join() : "";
    if (place && place !== places.get(control)) displaced.push(control);
    places.set(control, place);
  }
  return displaced;
}

/** @param {MouseEvent} click */
function stopIfResting(click) {
  const target = /** @type {HTMLElement | null} */ (/** @type {Element} */ (click.target).closest(`${CONTROLS}, label`));
  const control = target instanceof HTMLLabelElement ? target.control : target;
  const isByPointer = click.detail > 0;
  if (control && (isOff(control) || changed.has(control) || (isByPointer && moved.has(control)))) {
    click.preventDefault();
    click.stopPropagation();
  }
}

/** From now on, any control rests when a change of the page moves it. */
export function guardControls() {
  locate();
  const watched = { subtree: true, childList: true, attributeFilter: ["hidden", "open", "class"] };
  new MutationObserver(() => locate().forEach((control) => rest(control, moved))).observe(document.body, watched);
  // Operators expect what they move themselves.
  for (const kind of ["scroll", "resize"]) addEventListener(kind, locate, true);
  addEventListener("click", stopIfResting, true);
  // A key that is held down would outlast the rest.
  addEventListener("keydown", (key) => key.repeat && key.key === "Enter" && key.preventDefault(), true);
}

/** The second half of a double click does nothing, nor does a press while the last is unanswered.
 * @param {HTMLElement} button @param {() => unknown} action */
export function onPress(button, action) {
  button.onclick = async (click) => {
    if (click.detail > 1 || button.ariaBusy) return;
    button.ariaBusy = "true";
    try {
      await action();
    } finally {
      button.ariaBusy = null;
    }
  };
}

/** @param {HTMLFormElement} form @param {(filled: Record<string, string>) => Promise<unknown>} action */
export function onSubmit(form, action) {
  let busy = false;
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    const values = Array.from(new FormData(form), ([name, value]) => [name, String(value).trim()]);
    await action(Object.fromEntries(values.filter(([, value]) => value))).finally(() => (busy = false));
  };
}
