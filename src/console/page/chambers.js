// Each chamber's card with its next move, and the dialog for all else that can happen to it.
import { choose } from "./choice.js";
import { clock, copyOf, dialogOf, drawPlaces, enable, find, findAll, formOf, load, means, mirror, onPress, onSubmit, openDialog, setText, span, state, ticks } from "./dom.js";
import { send } from "./link.js";

const dialog = dialogOf("#chamber");
/** The chamber that the dialog is about. */
let subject = "";

const proposalOf = (/** @type {string} */ chamber) => state.proposals.find((it) => it?.chamber === chamber);
const hasBegun = (/** @type {Closure} */ closure) => ticks(closure.from) <= ticks(state.now);
const period = (/** @type {Closure} */ { from, until }) => `${clock(from)} until ${until === null ? "further notice" : clock(until)}`;

/** @param {string} chamber */
function chamberCard(chamber) {
  const card = copyOf("#chamber-card");
  onPress(find(".confirm", card), () => send({ event: "confirm", proposal: proposalOf(chamber)?.id }));
  onPress(find(".choose", card), () => choose(chamber, proposalOf(chamber)?.keys ?? []));
  onPress(find(".ended", card), () => send({ event: "end", chamber }));
  onPress(find(".reopen", card), () => send({ event: "reopen", chamber }));
  find(".late", card).onclick = () => send({ event: "end", chamber, time: "5m later" });
  find(".more", card).onclick = () => {
    subject = chamber;
    dialog.querySelectorAll("form").forEach((form) => form.reset());
    showDialog();
    openDialog(dialog);
  };
  return card;
}

/** @param {Chamber} chamber */
function detailOf({ side, under_way: lockage, closed, closed_until: until, outside_hours }) {
  const water = side && `Water ${side === "upper" ? "high" : "low"}`;
  if (lockage) return load(lockage) + (lockage.forced ? " (forced)" : "");
  if (closed) return [until === null ? "Until further notice" : `${outside_hours ? "Opens" : "Until"} ${clock(until)}`, water].filter(Boolean).join(". ");
  return side ? `${water}, ready to go ${side === "upper" ? "down" : "up"}` : "Ready for any ship";
}

/** @param {HTMLElement} card @param {Chamber} chamber @param {number} at */
function showChamber(card, chamber, at) {
  const { name, has_moved, under_way: lockage, time_left, closed, outside_hours, closures } = chamber;
  card.classList.toggle("closed", closed);
  setText(find(".name", card), /^\d+$/.test(name) ? `Chamber ${name}` : name);
  setText(find(".status", card), lockage ? `${span(time_left ?? 0)} left` : closed ? "Closed" : "Free");
  setText(find(".detail", card), detailOf(chamber));
  const coming = closures.filter((it) => lockage || !hasBegun(it));
  setText(find(".closures", card), coming.length ? `Closed ${coming.map(period).join("; ")}` : "");
  find(".reopen", card).hidden = !closed || outside_hours;
  find(".ended", card).hidden = !lockage;
  find(".late", card).hidden = !has_moved || typeof state.now === "number" || (closed && !lockage);
  showProposal(card, state.proposals[at]);
  drawPlaces(find(".basin", card), name, state.proposals[at]?.places ?? []);
  for (const button of findAll("button", card)) button.setAttribute("aria-label", `${button.textContent}, chamber ${name}`);
}

/** With the numbers of the drawing, in which a small ship has no room for its name. @param {Proposal} proposal */
function inOrderOfEntry(proposal) {
  const names = proposal.places?.map(({ key }, at) => `${at + 1}\u00a0${proposal.names[proposal.keys.indexOf(key)]}`);
  return names?.length ? { ...proposal, names } : proposal;
}

/** @param {HTMLElement} card @param {Proposal | null} proposal */
function showProposal(card, proposal) {
  const due = proposal?.starts_in === 0 && !proposal.held_by;
  const missing = state.ships.filter((it) => it.status === "overdue" && proposal?.keys.includes(it.key)).map((it) => it.name);
  const when = !proposal || proposal.held_by ? "" : due ? "Now." : `At ${clock(proposal.start)}.`;
  const reason = proposal?.held_by ? `Not yet: ${proposal.held_by}` : proposal?.reason?.text ?? "";
  card.classList.toggle("due", due);
  setText(find(".move", card), proposal ? `Next: ${load(inOrderOfEntry(proposal))}` : "No move planned");
  setText(find(".when", card), when + (missing.length ? ` Overdue: ${missing.join(", ")}.` : ""));
  setText(find(".reason span", card), reason.charAt(0).toUpperCase() + reason.slice(1));
  find(".certain", card).hidden = !proposal?.reason?.certain;
  find(".confirm", card).hidden = !proposal;
  means(find(".confirm", card), proposal?.id ?? "");
  enable(find(".confirm", card), due);
}

function showDialog() {
  const chamber = state.chambers.find((it) => it.name === subject);
  if (!chamber) return;
  setText(find("#chamber-title"), `Chamber ${subject}`);
  find("#end").hidden = !chamber.has_moved;
  find("#abort").hidden = !chamber.under_way;
  find("#level").hidden = state.directed === false || Boolean(chamber.under_way);
  mirror(find("#closures"), chamber.closures, (it) => JSON.stringify(it), () => copyOf("#list-row"), (row, closure) => {
    setText(find("p", row), `Closed ${period(closure)}`);
    setText(find("button", row), hasBegun(closure) ? "Reopen" : "Withdraw");
    find("button", row).hidden = !hasBegun(closure) && !closure.announced;
    onPress(find("button", row), () => send({ event: "reopen", chamber: subject, from: hasBegun(closure) ? undefined : closure.from }));
  });
}

const tell = async (/** @type {object} */ event) => (await send({ ...event, chamber: subject })) && dialog.close();
onSubmit(formOf("#end"), (filled) => tell({ event: "end", ...filled }));
onSubmit(formOf("#close"), (filled) => tell({ event: "close", ...filled }));
onPress(find("#abort"), () => tell({ event: "abort" }));
findAll("#level button").forEach((button) => onPress(button, () => tell({ event: "level", ready_for: button.dataset.for })));

export function showChambers() {
  mirror(find("#chambers"), state.chambers, (it) => it.name, chamberCard, showChamber);
  if (dialog.open) showDialog();
}
