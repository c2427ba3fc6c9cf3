// Each chamber's card with its next move, and the dialog for all else that can happen to it.
import { choose } from "./choice.js";
import { enable, means, onPress, onSubmit } from "./controls.js";
import { capitalized, clock, copyOf, dialogOf, drawPlaces, find, findAll, formOf, load, mirror, openDialog, setText, span, state, ticks } from "./dom.js";
import { report, send } from "./link.js";
import { check } from "./question.js";

/** What the button "+5 min" adds. It is offered only while that puts the end in the future. */
const DELAY_MINUTES = 5;

const dialog = dialogOf("#chamber");
/** The chamber that the dialog is about, and the lockage that the operator knows as its last. */
const subject = { chamber: "", lockage: "" };

const proposalOf = (/** @type {string} */ chamber) => state.proposals.find((it) => it?.chamber === chamber);
const chamberNamed = (/** @type {string} */ name) => state.chambers.find((chamber) => chamber.name === name);
/** Tells a chamber's last lockage from its others. */
const markOfLast = (/** @type {string} */ chamber) => JSON.stringify([lastOf(chamber)?.start, lastOf(chamber)?.keys]);
const runningIn = (/** @type {string} */ chamber) => chamberNamed(chamber)?.closures.filter(hasBegun) ?? [];
const hasBegun = (/** @type {Closure} */ closure) => ticks(closure.from) <= ticks(state.now);
const period = (/** @type {Closure} */ { from, until }) => `${clock(from)} until ${until === null ? "further notice" : clock(until)}`;
const overdueIn = (/** @type {Lockage} */ lockage) => state.ships.filter((ship) => ship.status === "overdue" && lockage.keys.includes(ship.key));

/** The lockage whose end can be corrected. There is none after an abort. @param {string} name */
function lastOf(name) {
  const chamber = chamberNamed(name);
  return chamber?.has_moved ? chamber.under_way ?? state.started.findLast((lockage) => lockage.chamber === name) : undefined;
}

/** Sends an event about the last lockage of its chamber, unless that is no longer the one of this `mark`.
 * @param {string} mark @param {{event: string, chamber: string}} event */
async function sendAbout(mark, event) {
  if (mark === markOfLast(event.chamber)) return send(event);
  report(`the last lockage of chamber ${event.chamber} is now another one; check it, and try again`);
  return false;
}

/** @param {string} chamber */
async function startProposal(chamber) {
  const proposal = proposalOf(chamber);
  if (!proposal) return;
  const event = { event: "confirm", proposal: proposal.id };
  const answer = await check(event, () => ({ other: "Choose the ships that are here", send: "All are here: start" }));
  const missing = overdueIn(proposal).map((ship) => ship.key);
  if (answer === "send") await send(event);
  if (answer === "other") choose(chamber, proposal.keys.filter((key) => !missing.includes(key)));
}

/** @param {string} chamber @param {string} mark @param {string} [time] */
async function end(chamber, mark, time) {
  const event = { event: "end", chamber, time };
  return Boolean(await check(event, () => ({ send: "Set the end anyway" }))) && sendAbout(mark, event);
}

/** @param {string} chamber @param {Record<string, string>} times */
async function close(chamber, times) {
  const [event, mark] = [{ event: "close", chamber, ...times }, markOfLast(chamber)];
  /** @type {Record<string, string>} */
  const outcomes = { send: "It gets through: close", abort: "It does not: abort it and close" };
  const answer = await check(event, ({ interrupts }) => (interrupts ? outcomes : { send: "Close anyway" }));
  // The closure goes first, since it is what keeps people safe.
  if (!answer || !(await send(event))) return false;
  return answer !== "abort" || sendAbout(mark, { event: "abort", chamber });
}

/** Names the closure, so that a press on two screens cannot end two. Among several, the operator chooses.
 * @param {string} chamber */
async function reopen(chamber) {
  const running = runningIn(chamber);
  if (running.length === 1) return send({ event: "reopen", chamber, from: running[0].from });
  openMore(chamber);
  report("several closures are running; reopen the one that is over");
}

/** @param {string} chamber */
function openMore(chamber) {
  Object.assign(subject, { chamber, lockage: markOfLast(chamber) });
  dialog.querySelectorAll("form").forEach((form) => form.reset());
  showDialog();
  openDialog(dialog);
}

/** @param {string} chamber */
function chamberCard(chamber) {
  const card = copyOf("#chamber-card");
  onPress(find(".confirm", card), () => startProposal(chamber));
  onPress(find(".choose", card), () => choose(chamber, proposalOf(chamber)?.keys ?? []));
  onPress(find(".ended", card), () => end(chamber, markOfLast(chamber)));
  onPress(find(".reopen", card), () => reopen(chamber));
  onPress(find(".more", card), () => openMore(chamber));
  find(".late", card).onclick = () => send({ event: "end", chamber, time: `${DELAY_MINUTES}m later` });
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
  const { name, under_way: lockage, time_left, closed, outside_hours, closures } = chamber;
  card.classList.toggle("closed", closed);
  setText(find(".name", card), /^\d+$/.test(name) ? `Chamber ${name}` : name);
  setText(find(".status", card), lockage ? `${span(time_left ?? 0)} left` : closed ? "Closed" : "Free");
  setText(find(".detail", card), detailOf(chamber));
  const [running, last] = [runningIn(name), lastOf(name)];
  const listed = closures.filter((closure) => lockage || running.length > 1 || !hasBegun(closure));
  setText(find(".closures", card), listed.length ? `Closed ${listed.map(period).join("; ")}` : "");
  find(".reopen", card).hidden = !closed || outside_hours;
  find(".ended", card).hidden = !lockage;
  const isRecent = last && ticks(last.end) + DELAY_MINUTES * 60000 > ticks(state.now);
  find(".late", card).hidden = !isRecent || typeof state.now === "number" || (closed && !lockage);
  means(find(".reopen", card), JSON.stringify(running));
  findAll(".ended, .late", card).forEach((button) => means(button, markOfLast(name)));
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
  const missing = proposal ? overdueIn(proposal).map((ship) => ship.name) : [];
  const when = !proposal || proposal.held_by ? "" : due ? "Now." : `At ${clock(proposal.start)}.`;
  const reason = proposal?.held_by ? `Not yet: ${proposal.held_by}` : proposal?.reason?.text ?? "";
  card.classList.toggle("due", due);
  setText(find(".move", card), proposal ? `Next: ${load(inOrderOfEntry(proposal))}` : "No move planned");
  setText(find(".when", card), when + (missing.length ? ` Overdue: ${missing.join(", ")}.` : ""));
  setText(find(".reason span", card), capitalized(reason));
  find(".certain", card).hidden = !proposal?.reason?.certain;
  find(".confirm", card).hidden = !proposal;
  means(find(".confirm", card), proposal?.id ?? "");
  enable(find(".confirm", card), due);
}

function showDialog() {
  const [chamber, last] = [chamberNamed(subject.chamber), lastOf(subject.chamber)];
  if (!chamber) return;
  setText(find("#chamber-title"), `Chamber ${chamber.name}`);
  setText(find("#last-lockage"), last ? `Its last lockage: ${load(last)}, from ${clock(last.start)} until ${clock(last.end)}.` : "");
  find("#end").hidden = !chamber.has_moved;
  find("#abort").hidden = !chamber.under_way;
  find("#level").hidden = state.directed === false || Boolean(chamber.under_way);
  const endable = chamber.closures.filter((closure) => closure.announced || hasBegun(closure));
  mirror(find("#closures"), chamber.closures, (it) => JSON.stringify(it), () => copyOf("#list-row"), (row, closure) => {
    setText(find("p", row), `Closed ${period(closure)}`);
    setText(find("button", row), hasBegun(closure) ? "Reopen" : "Withdraw");
    // Of closures that begin together, `from` names the first.
    find("button", row).hidden = closure !== endable.find((other) => other.from === closure.from);
    onPress(find("button", row), () => send({ event: "reopen", chamber: chamber.name, from: closure.from }));
  });
}

/** Leaves the dialog once `action` is done, unless another of its forms holds something that is not sent yet.
 * @param {Promise<boolean>} action @param {HTMLFormElement} [form] the one that the action came from */
async function finish(action, form) {
  const isDone = await action;
  subject.lockage = markOfLast(subject.chamber);
  if (!isDone) return;
  form?.reset();
  if (!findAll("form:not([hidden]) input", dialog).some((field) => field.value.trim())) dialog.close();
}

onSubmit(formOf("#end"), ({ time }) => finish(end(subject.chamber, subject.lockage, time), formOf("#end")));
onSubmit(formOf("#close"), (times) => finish(close(subject.chamber, times), formOf("#close")));
onPress(find("#abort"), () => finish(sendAbout(subject.lockage, { event: "abort", chamber: subject.chamber }), formOf("#end")));
for (const button of findAll("#level button")) {
  onPress(button, () => finish(send({ event: "level", chamber: subject.chamber, ready_for: button.dataset.for })));
}

export function showChambers() {
  mirror(find("#chambers"), state.chambers, (it) => it.name, chamberCard, showChamber);
  if (dialog.open) showDialog();
}
