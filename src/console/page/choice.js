// The dialog in which an operator chooses a lockage by hand.
import { onSubmit } from "./controls.js";
import { arrow, dialogOf, drawPlaces, find, findAll, formOf, measures, mirror, offer, openDialog, setText, span, state, ticks } from "./dom.js";
import { ask, send } from "./link.js";
import { check } from "./question.js";
import { whereabouts } from "./ships.js";

const dialog = dialogOf("#other");
let [asked, answered] = [0, 0];
/** @type {Ship[]} */
let listed = [];

const chosen = () => ({
  event: "start",
  chamber: find("#other-chamber").value,
  keys: findAll("#other-ships label:has(:checked)").map((label) => label.dataset.key),
  time: find("#other-time").value.trim() || undefined,
  force: find("#force").checked || undefined,
});

/** @param {{ships_left?: number | null, size_left?: number | null}} room */
function roomInWords({ ships_left: ships = null, size_left: size = null }) {
  const count = (/** @type {number} */ number) => `${number} ${number === 1 ? "ship" : "ships"}`;
  const parts = [
    ships !== null && (ships < 0 ? `${count(-ships)} too many` : count(ships)),
    size !== null && (size < 0 ? `size ${-size} too much` : `size ${size}`),
  ];
  return parts.some(Boolean) ? `Room left: ${parts.filter(Boolean).join(", ")}.` : "";
}

/** The server counts a closure with no end as lasting about twice this long. */
const ENDLESS_WAIT = 1e12;

/** @param {number} extra what a move adds to the objective */
function costInWords(extra) {
  const hasEndlessClosure = state.chambers.some(({ closures }) => closures.some(({ until }) => until === null));
  if (hasEndlessClosure && extra >= ENDLESS_WAIT) return "Leaves a ship waiting for a chamber that is closed until further notice.";
  const total = (state.weighted ? "weighted " : "") + (state.objective === "wait" ? "waiting" : "passage time");
  return extra > 0 ? `Adds ${span(extra)} of ${total} for the ships in view.` : "As good as any move for the ships in view.";
}

async function preview() {
  const [turn, event] = [++asked, chosen()];
  setText(find("#start"), event.keys.length ? "Start this lockage" : "Start an empty lockage");
  const [answer, room] = await Promise.all([ask("api/preview", event), ask("api/room", event)]);
  if (turn < answered) return;
  answered = turn;
  setText(find("#cost"), answer.error ? `Not possible: ${answer.error}.` : costInWords(answer.extra_cost));
  setText(find("#room"), room.places === null ? "These ships do not fit together." : roomInWords(room));
  drawPlaces(find(".basin", dialog), event.chamber, room.places ?? []);
  find("#start").disabled = Boolean(answer.error);
}

function listShips() {
  const choice = () => {
    const label = document.createElement("label");
    label.append(Object.assign(document.createElement("input"), { type: "checkbox" }), document.createElement("span"));
    return label;
  };
  // A ticked ship that has gone stays until it is unticked, so that the choice never changes by itself.
  const [ticked, waiting] = [chosen().keys, new Set(state.ships.map((ship) => ship.key))];
  const gone = listed.filter((ship) => ticked.includes(ship.key) && !waiting.has(ship.key));
  listed = [...gone, ...state.ships].sort((one, other) => String(one.direction).localeCompare(String(other.direction)) || ticks(one.ready) - ticks(other.ready));
  mirror(find("#other-ships"), listed, (ship) => ship.key, choice, (label, ship) => {
    const where = gone.includes(ship) ? "no longer waiting" : ship.status !== "here" && whereabouts(ship).toLowerCase();
    const notes = [measures(ship), where].filter(Boolean).join(", ");
    setText(find("span", label), `${arrow(ship.direction)} ${ship.name}${notes && ` (${notes})`}`);
  });
}

/** @param {string} chamber @param {string[]} keys */
export function choose(chamber, keys) {
  formOf("#override").reset();
  offer(find("#other-chamber"), state.chambers.map((it) => it.name));
  find("#other-chamber").value = chamber;
  listShips();
  findAll("#other-ships label").forEach((label) => (find("input", label).checked = keys.includes(label.dataset.key ?? "")));
  ["#cost", "#room"].forEach((selector) => setText(find(selector), ""));
  openDialog(dialog);
  preview();
}

export function showChoice() {
  if (!dialog.open) return;
  listShips();
  if (asked === answered) preview();
}

formOf("#override").oninput = preview;
onSubmit(formOf("#override"), async () => {
  const event = chosen();
  if ((await check(event, () => ({ send: "Start anyway" }))) && (await send(event))) dialog.close();
});
