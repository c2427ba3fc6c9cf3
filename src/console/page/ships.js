// The two queues, and the forms that announce and edit a ship.
import { enable, onPress, onSubmit, rest } from "./controls.js";
import { capitalized, clock, contentOf, copyOf, dialogOf, find, findAll, formOf, measures, mirror, offer, openDialog, setText, span, state, ticks } from "./dom.js";
import { ask, report, send, uniqueId } from "./link.js";

const [announceForm, editForm, dialog] = [formOf("#announce"), formOf("#edit form"), dialogOf("#edit")];
const MEASURES = ["size", "length", "beam"];
/** The key of the ship that is being edited, and its fields as they were. */
let edited = { key: "", values: /** @type {Record<string, string>} */ ({}) };

/** @param {Ship} ship */
export function whereabouts({ status, arrival, ready }) {
  if (status === "here" && ticks(ready) > ticks(state.now)) return `Here, ready ${clock(ready)}`;
  return `${{ expected: "Expected", here: "Here since", overdue: "Overdue since" }[status]} ${clock(arrival)}`;
}

/** @param {Ship} ship */
function planFor({ chamber, expected_start: start, why }) {
  if (start === null) return capitalized(why);
  return `${clock(start)} in ${chamber}${why ? `: ${why}` : ""}`;
}

/** @param {string} key */
function shipRow(key) {
  const row = copyOf("#ship-row");
  onPress(find(".here", row), () => send({ event: "announce", key, arrival: "now" }));
  onPress(find(".edit", row), () => edit(key));
  onPress(find(".cancel", row), () => send({ event: "cancel", key }));
  return row;
}

/** @param {HTMLElement} row @param {Ship} ship */
function showShip(row, ship) {
  row.className = ship.status + (ship.chamber === null && ship.waited_for.includes("closed") ? " stuck" : "");
  setText(find(".name", row), ship.name);
  setText(find(".status", row), whereabouts(ship));
  setText(find(".facts span", row), measures(ship));
  setText(find(".plan", row), planFor(ship));
  find("button.here", row).hidden = ship.status === "here";
  findAll("button", row).forEach((button) => button.setAttribute("aria-label", `${button.textContent} ${ship.name}`));
}

/** Shows only the fields that matter at this lock, and demands those that the class does not give. @param {HTMLFormElement} form */
function tailor(form) {
  const field = (/** @type {string} */ name) => find(`[name=${name}]`, form);
  const show = (/** @type {string} */ name, /** @type {boolean} */ shown) => {
    field(name).disabled = /** @type {HTMLElement} */ (field(name).parentElement).hidden = !shown;
  };
  offer(field("class"), state.classes, "ordinary");
  offer(field("chamber"), state.chambers.map((it) => it.name), "any");
  show("class", state.classes.length > 0);
  show("chamber", state.chambers.length > 1);
  // The only ship may still be given another kind of direction.
  const isOpen = state.directed === null || (form === editForm && state.ships.length === 1 && !state.started.length);
  show("direction", isOpen || state.directed === true);
  find("[value=none]", form).hidden = !isOpen;
  for (const name of MEASURES) {
    show(name, state.needs[""].includes(name));
    field(name).required = state.needs[field("class").value]?.includes(name);
  }
}

/** Sends an announcement, but one that raises doubts only when it is asked for again. @param {HTMLFormElement} form @param {object} event */
async function announce(form, event) {
  const warning = find(".warning", form);
  if (warning.hidden) {
    const { error, warnings } = await ask("api/preview", event);
    report(error);
    if (warnings?.length) warn(form, `Check: ${warnings.join(". Also, ")}.`);
    if (error || warnings.length) return false;
  }
  warn(form, "");
  return send(event);
}

/** @param {HTMLFormElement} form @param {string} text */
function warn(form, text) {
  find(".warning", form).hidden = !text;
  setText(find(".warning", form), text);
  setText(find("button", form), (form === editForm ? "Save" : "Announce") + (text ? " anyway" : ""));
  if (text) rest(find("button", form));
}

/** @param {string} key */
function edit(key) {
  const ship = state.ships.find((it) => it.key === key);
  if (!ship) return;
  const { name, arrival, direction, class: kind, pin, size, length, beam, work } = ship;
  const values = { name, arrival: clock(arrival), direction: direction ?? "none", class: kind ?? "", chamber: pin ?? "", size, length, beam, work };
  edited = { key, values: Object.fromEntries(Object.entries(values).map(([field, value]) => [field, String(value ?? "")])) };
  Object.entries(edited.values).forEach(([field, value]) => (find(`[name=${field}]`, editForm).value = value));
  setText(find("#edit-title"), name);
  const wait = ship.expected_wait ? ` It waits ${span(ship.expected_wait)} in all.` : "";
  setText(find("#edit-plan"), `${whereabouts(ship)}. ${planFor(ship)}.${wait}`);
  find("#later").hidden = typeof state.now === "number";
  warn(editForm, "");
  tailor(editForm);
  offerDelays();
  openDialog(dialog);
}

/** "Later by" would replace an arrival that the operator has typed. */
function offerDelays() {
  const isTyped = find("[name=arrival]", editForm).value.trim() !== edited.values.arrival;
  findAll("#later button").forEach((button) => enable(button, !isTyped));
}

for (const form of [announceForm, editForm]) {
  form.append(contentOf("#ship-fields"));
  warn(form, "");
  form.oninput = () => {
    warn(form, "");
    tailor(form);
  };
}

onSubmit(announceForm, async ({ direction, ...filled }) => {
  const event = { event: "announce", key: uniqueId(), ...filled, direction: direction === "none" ? undefined : direction };
  if (!(await announce(announceForm, event))) return;
  announceForm.reset();
  find("[name=name]", announceForm).focus();
});

onSubmit(editForm, async (filled) => {
  const changed = Object.keys(edited.values).filter((name) => !find(`[name=${name}]`, editForm).disabled && (filled[name] ?? "") !== edited.values[name]);
  const changes = Object.fromEntries(changed.map((name) => [name, name === "direction" && filled[name] === "none" ? "" : filled[name] ?? ""]));
  if (!changed.length || (await announce(editForm, { event: "announce", key: edited.key, ...changes }))) dialog.close();
});

for (const button of findAll("#later button")) {
  onPress(button, () => {
    find("[name=arrival]", editForm).value = `${button.dataset.by}m later`;
    warn(editForm, "");
    editForm.requestSubmit();
  });
}
editForm.addEventListener("input", offerDelays);

export function showShips() {
  const isOneWay = state.directed === false;
  const [up, down] = [true, false].map((wanted) => state.ships.filter((it) => (it.direction === "up") === wanted));
  mirror(find("#down"), down, (it) => it.key, shipRow, showShip);
  mirror(find("#up"), up, (it) => it.key, shipRow, showShip);
  setText(find("#down-title"), `${isOneWay ? "Ships" : "Upstream, ▼ going down"} (${down.length})`);
  setText(find("#up-title"), `Downstream, ▲ going up (${up.length})`);
  find("#downstream").hidden = isOneWay;
  find("main").classList.toggle("one-way", isOneWay);
  [announceForm, editForm].forEach(tailor);
  // Saving would announce it anew.
  if (dialog.open && !state.ships.some((it) => it.key === edited.key)) {
    dialog.close();
    report(`${edited.values.name} is no longer waiting`);
  }
}
