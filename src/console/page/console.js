// @ts-check
// The console's page. All state lives in the server; this shows it, and sends events. Names are only
// ever set as text.

/** @typedef {string | number} Instant */
/** @typedef {{chamber: string, direction: string | null, start: Instant, end: Instant, keys: string[], names: string[]}} Lockage */
/** @typedef {Lockage & {id: string, starts_in: number, reason: {certain: boolean, text: string}}} Proposal */
/** @typedef {{name: string, side: string | null, has_moved: boolean, under_way: Lockage | null, time_left: number | null, closed: boolean, closed_until: Instant | null, outside_hours: boolean}} Chamber */
/** @typedef {{key: string, name: string, arrival: Instant, direction: string | null, class: string | null, pin: string | null, arrived: boolean, ready: Instant, chamber: string | null, expected_start: Instant | null, expected_wait: number | null}} Ship */
/** @typedef {{lock: string | null, now: Instant, machine_time: string | null, revision: number, replay_speed: number | null, objective: string, directed: boolean | null, classes: string[], weighted: boolean, proposal: Proposal | null, chambers: Chamber[], ships: Ship[], undo: {entry: number, text: string} | null}} State */

/** @param {string} selector @param {ParentNode} within */
const find = (selector, within = document) => /** @type {HTMLInputElement} */ (within.querySelector(selector));
const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("#other"));
const announceForm = /** @type {HTMLFormElement} */ (document.querySelector("#announce"));
/** Silence for this long means that the server is lost. */
const PATIENCE_MS = 6000;
/** A proposal that changes under the operator's finger cannot be confirmed for this long. */
const SETTLE_MS = 600;

/** @type {State} */
let state;
let [proposedAt, drawnAt, drawnRevision, previews] = [0, 0, -1, 0];

const uniqueId = () => Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");
const arrow = (/** @type {string | null} */ direction) => (direction ? `${direction === "up" ? "▲" : "▼"} ${direction}` : "");
const load = (/** @type {Lockage} */ lockage) => lockage.names.join(", ") || "empty";

/** @param {Instant} instant */
function clock(instant) {
  if (typeof instant === "number") return String(instant);
  return (instant.slice(0, 10) === String(state.now).slice(0, 10) ? "" : `${instant.slice(0, 10)} `) + instant.slice(11, 16);
}

/** @param {number} seconds */
function span(seconds) {
  if (typeof state.now === "number") return String(seconds);
  const minutes = Math.round(seconds / 60);
  if (seconds < 60) return `${Math.round(seconds)} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Leaves unchanged text alone, so that screen readers do not repeat it. @param {Element} element @param {string} text */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} route @param {object} event */
async function post(route, event) {
  const response = await fetch(route, { method: "POST", body: JSON.stringify(event), signal: AbortSignal.timeout(PATIENCE_MS) });
  return response.json();
}

/** Sends an event, again if no answer comes; its id makes it count once. @param {object} event */
async function send(event) {
  const once = { ...event, id: uniqueId() };
  const unanswered = { error: "the server did not answer, so this may not be recorded; check once it is back" };
  const answer = await post("api/events", once).catch(() => post("api/events", once)).catch(() => unanswered);
  find("#message").hidden = !answer.error;
  find("#message").textContent = answer.error ? `Not done: ${answer.error}.` : "";
  return !answer.error;
}

/**
 * Keeps one element for each item, in order, so that focus and half-typed text survive an update.
 * @template T
 * @param {Element} list @param {T[]} items @param {(item: T) => string} keyOf
 * @param {(key: string) => HTMLElement} create @param {(element: HTMLElement, item: T) => void} update
 */
function mirror(list, items, keyOf, create, update) {
  const elements = new Map(Array.from(list.children, (it) => [/** @type {HTMLElement} */ (it).dataset.key, /** @type {HTMLElement} */ (it)]));
  const keys = new Set(items.map(keyOf));
  elements.forEach((element, key) => keys.has(key ?? "") || element.remove());
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  items.forEach((item, at) => {
    const element = elements.get(keyOf(item)) ?? create(keyOf(item));
    element.dataset.key = keyOf(item);
    update(element, item);
    if (list.children[at] !== element) list.insertBefore(element, list.children[at] ?? null);
  });
  if (document.activeElement !== focused) focused.focus();
}

/** @param {string} selector */
const copyOf = (selector) => /** @type {HTMLElement} */ (
  /** @type {HTMLTemplateElement} */ (document.querySelector(selector)).content.children[0].cloneNode(true)
);
const hereNow = (/** @type {string} */ key) => () => send({ event: "announce", key, arrival: "now" });

function showProposal() {
  const { proposal, undo } = state;
  const due = proposal?.starts_in === 0;
  const idle = state.ships.length ? "No move yet" : "No ships announced";
  setText(find("#move"), proposal ? `Chamber ${proposal.chamber}: ${load(proposal)} ${arrow(proposal.direction)}` : idle);
  setText(find("#when"), !proposal ? "" : due ? "Now" : `At ${clock(proposal.start)}, in ${span(proposal.starts_in)}`);
  setText(find("#certainty"), !proposal ? "" : proposal.reason.certain ? "Certain" : "A guess");
  setText(find("#reason"), proposal?.reason.text ?? (state.ships.length ? "The ships are beyond the lookahead, or their chambers are closed." : ""));
  find("#certainty").classList.toggle("certain", proposal?.reason.certain ?? false);
  find("#next").classList.toggle("due", due);
  // Not `disabled`, which would throw the keyboard's focus off the button.
  const settling = performance.now() - proposedAt < SETTLE_MS;
  find("#confirm").setAttribute("aria-disabled", String(!due || settling));
  if (settling) setTimeout(showProposal, SETTLE_MS / 4);
  find("#undo").hidden = !undo;
  setText(find("#undo"), `Undo ${undo?.text}`);
  const awaited = state.ships.filter((ship) => !ship.arrived && proposal?.keys.includes(ship.key));
  mirror(find("#awaited"), awaited, (ship) => ship.key,
    (key) => Object.assign(document.createElement("button"), { onclick: hereNow(key) }),
    (button, ship) => setText(button, `${ship.name} is here now`));
}

/** @param {string} chamber */
function chamberCard(chamber) {
  const card = copyOf("#chamber-card");
  const current = () => state.chambers.find((it) => it.name === chamber);
  find(".ended", card).onclick = () => send({ event: "end", chamber });
  find(".late", card).onclick = () => send({ event: "end", chamber, time: `+${Math.round(current()?.time_left ?? 0) + 300}s` });
  find(".close", card).onclick = () => send({ event: current()?.closed && !current()?.outside_hours ? "reopen" : "close", chamber });
  return card;
}

/** @param {HTMLElement} card @param {Chamber} chamber */
function showChamber(card, { name, side, has_moved, under_way: lockage, time_left, closed, closed_until, outside_hours }) {
  const closure = closed_until === null ? "Closed" : `${outside_hours ? "Outside opening hours" : "Closed"} until ${clock(closed_until)}`;
  const rest = side ? `At the ${side} side, for ships going ${side === "upper" ? "down" : "up"}` : "Ready for any ship";
  card.classList.toggle("closed", closed);
  setText(find(".name", card), `Chamber ${name}`);
  setText(find(".status", card), lockage ? `${arrow(lockage.direction)} ${span(time_left ?? 0)} left` : closed ? closure : "Free");
  setText(find(".detail", card), lockage ? `${load(lockage)}, until ${clock(lockage.end)}${closed ? ". Then closed" : ""}` : rest);
  setText(find(".close", card), closed && !outside_hours ? "Reopen" : "Close");
  find(".ended", card).hidden = !lockage;
  find(".late", card).hidden = !has_moved || typeof state.now === "number";
  setText(find(".late", card), lockage ? "5 min late" : "Still busy, 5 min");
}

/** @param {string} key */
function shipRow(key) {
  const row = copyOf("#ship-row");
  const estimate = find(".estimate", row);
  find("form", row).onsubmit = async (event) => {
    event.preventDefault();
    if (await send({ event: "announce", key, arrival: estimate.value })) estimate.value = "";
  };
  find(".here", row).onclick = hereNow(key);
  find(".cancel", row).onclick = () => send({ event: "cancel", key });
  return row;
}

/** @param {HTMLElement} row @param {Ship} ship */
function showShip(row, { name, arrival, arrived, ready, class: kind, pin, chamber, expected_start, expected_wait }) {
  const wait = expected_wait ? `waits ${span(expected_wait)}` : "no wait";
  const plan = expected_start === null ? "not planned yet" : `chamber ${chamber} at ${clock(expected_start)}, ${wait}`;
  setText(find(".name", row), name);
  const approaching = arrived && new Date(ready) > new Date(state.now);
  const place = approaching ? `Reported ${clock(arrival)}, ready ${clock(ready)}` : `${arrived ? "Here since" : "Due"} ${clock(arrival)}`;
  setText(find(".class", row), [kind, pin && `only in ${pin}`].filter(Boolean).join(", "));
  setText(find(".expected", row), `${place}; ${plan}`);
  find(".estimate", row).placeholder = clock(arrival);
  find(".here", row).hidden = arrived;
  const labels = { estimate: "New estimate for", set: "Set the estimate for", here: "Here now:", cancel: "Cancel" };
  Object.entries(labels).forEach(([part, label]) => find(`.${part}`, row).setAttribute("aria-label", `${label} ${name}`));
}

const chosenLockage = () => ({
  event: "start",
  chamber: find("#other-chamber").value,
  keys: Array.from(dialog.querySelectorAll("label:has(:checked)[data-key]"), (label) => /** @type {HTMLElement} */ (label).dataset.key),
});

async function preview() {
  const turn = ++previews;
  const answer = await post("api/preview", chosenLockage()).catch(() => ({ error: "the server did not answer" }));
  if (turn !== previews) return;
  const total = (state.weighted ? "weighted " : "") + (state.objective === "wait" ? "waiting" : "passage time");
  const cost = answer.extra_cost > 0 ? `Adds ${span(answer.extra_cost)} of ${total} for the ships in view.` : "As good as any move for the ships in view.";
  setText(find("#cost"), answer.error ? `Not possible${answer.rule ? ` (rule: ${answer.rule})` : ""}: ${answer.error}.` : cost);
  find("#start").disabled = Boolean(answer.error);
}

function showChoices() {
  mirror(find("#other-chamber"), state.chambers, (it) => it.name, (name) => new Option(name, name), () => {});
  const choice = () => {
    const label = document.createElement("label");
    label.append(Object.assign(document.createElement("input"), { type: "checkbox" }), document.createElement("span"));
    return label;
  };
  mirror(find("#other-ships"), state.ships, (ship) => ship.key, choice, (label, ship) => (
    setText(find("span", label), `${ship.name} ${arrow(ship.direction)}${ship.arrived ? "" : ` (due ${clock(ship.arrival)})`}`)
  ));
}

/** @param {string} selector @param {string} none @param {string[]} names */
function offer(selector, none, names) {
  find(selector).hidden = !names.length;
  mirror(find(`${selector} select`), ["", ...names], (name) => name, (name) => new Option(name || none, name), () => {});
}

function showClockWarning() {
  const [machine, own] = [state.machine_time, state.now].map((time) => String(time).slice(0, 16).replace("T", " "));
  find("#ahead").hidden = state.machine_time === null;
  setText(find("#ahead-text"), state.machine_time === null ? "" : `The clock stands still: the record has an entry of ${own}, but this machine says ${machine}. `
    + "If the machine is right, set the clock back and check the estimates. Nothing is lost.");
}

/** @param {State} next */
function show(next) {
  const before = state;
  state = next;
  if (before?.proposal && before.proposal.id !== next.proposal?.id) proposedAt = performance.now();
  document.title = state.lock ?? "Lock console";
  setText(find("#lock"), document.title);
  setText(find("#now"), typeof state.now === "number" ? String(state.now) : state.now.slice(11, 19));
  find("#replay").hidden = state.replay_speed === null;
  setText(find("#replay"), `Replay at ${state.replay_speed}×, not a real record`);
  showClockWarning();
  offer("#class-choice", "ordinary", state.classes);
  offer("#pin-choice", "any chamber", state.chambers.length > 1 ? state.chambers.map((it) => it.name) : []);
  showProposal();
  mirror(find("#chambers"), state.chambers, (it) => it.name, chamberCard, showChamber);
  mirror(find("#up"), state.ships.filter((it) => it.direction !== "down"), (it) => it.key, shipRow, showShip);
  mirror(find("#down"), state.ships.filter((it) => it.direction === "down"), (it) => it.key, shipRow, showShip);
  setText(find("#up-title"), state.directed === false ? "Ships" : "▲ Going up");
  find("#down-queue").hidden = state.directed === false;
  if (state.directed === false) find("[name=direction]").value = "";
  if (dialog.open) {
    showChoices();
    preview();
  }
  if (state.revision !== drawnRevision || performance.now() - drawnAt > (state.replay_speed ? 400 : 10000)) {
    [drawnRevision, drawnAt] = [state.revision, performance.now()];
    find("#timeline").src = `api/timeline.svg?at=${Math.round(drawnAt)}`;
  }
}

/** @param {boolean} lost */
function setLost(lost) {
  find("#lost").hidden = !lost;
  document.body.classList.toggle("offline", lost);
}

function listen() {
  const stream = new EventSource("api/stream");
  const giveUp = () => {
    clearTimeout(watchdog);
    stream.close();
    setLost(true);
    setTimeout(listen, 1000);
  };
  let watchdog = setTimeout(giveUp, PATIENCE_MS);
  stream.onerror = giveUp;
  stream.onmessage = (message) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, PATIENCE_MS);
    setLost(false);
    show(JSON.parse(message.data));
  };
}

find("#confirm").onclick = () => {
  if (find("#confirm").ariaDisabled === "false") send({ event: "confirm", proposal: state.proposal?.id });
};
find("#set-back").onclick = () => send({ event: "set_clock_back" });
find("#undo").onclick = () => send({ event: "undo", entry: state.undo?.entry });
find("#choose").onclick = () => {
  find("#other-ships").replaceChildren();
  showChoices();
  find("#other-chamber").value = state.proposal?.chamber ?? state.chambers[0].name;
  state.ships.forEach((ship, at) => {
    find("input", find("#other-ships").children[at]).checked = state.proposal?.keys.includes(ship.key) ?? false;
  });
  dialog.showModal();
  preview();
};
find("#back").onclick = () => dialog.close();
find("#override").onchange = preview;
find("#override").onsubmit = (event) => {
  event.preventDefault();
  dialog.close();
  send(chosenLockage());
};
announceForm.onsubmit = async (event) => {
  event.preventDefault();
  const filled = Array.from(new FormData(announceForm)).filter(([, value]) => String(value).trim());
  if (!(await send({ event: "announce", key: uniqueId(), ...Object.fromEntries(filled) }))) return;
  announceForm.querySelectorAll("input").forEach((input) => (input.value = ""));
  for (const choice of ["class", "chamber"]) find(`[name=${choice}]`).value = "";
  find("[name=name]").focus();
};
listen();
