// The last entry with its undo, and the dialog with the log, the notes and the record.
import { enable, means, onPress, onSubmit } from "./controls.js";
import { clock, copyOf, dialogOf, find, formOf, mirror, openDialog, setText, state } from "./dom.js";
import { ask, report, send } from "./link.js";

const dialog = dialogOf("#log");
const NAME = "lockmaster-operator";
/** How many entries a state holds, once there are so many. */
const LATEST = 100;

/** The entries in the dialog, in order, and whether the first of all is among them. */
let shown = { entries: /** @type {Entry[]} */ ([]), isWhole: false };

/** @param {string} label @param {object} event what its button sends */
function rowWith(label, event) {
  const row = copyOf("#list-row");
  setText(find("button", row), label);
  onPress(find("button", row), () => send(event));
  return row;
}

/** @param {HTMLElement} row @param {Entry} entry */
function showEntry(row, { time, by, text, note, undoable, undone, undone_by }) {
  row.classList.toggle("note", note);
  row.classList.toggle("undone", undone);
  setText(find("time", row), clock(time));
  setText(find("p", row), text);
  setText(find("small", row), [by, undone && `undone${undone_by ? ` by ${undone_by}` : ""}`].filter(Boolean).join(", "));
  find("button", row).hidden = !undoable;
}

function listEntries() {
  // Where more than a state's worth of entries came at once, the earlier ones would leave a gap.
  const joinsAt = shown.entries.findIndex(({ entry }) => entry === state.entries[0]?.entry);
  const earlier = shown.entries.slice(0, Math.max(joinsAt, 0)).map((entry) => ({ ...entry, undoable: false }));
  shown = { entries: [...earlier, ...state.entries], isWhole: state.entries.length < LATEST || (shown.isWhole && joinsAt >= 0) };
  const keyOf = (/** @type {Entry} */ { entry }) => String(entry);
  mirror(find("#entries"), shown.entries.toReversed(), keyOf, (entry) => rowWith("Undo", { event: "undo", entry }), showEntry);
  mirror(find("#notes"), state.notes.toReversed(), keyOf, (entry) => rowWith("Dismiss", { event: "dismiss", entry }), (row, note) => {
    showEntry(row, note);
    find("button", row).hidden = false;
  });
  find("#earlier").hidden = shown.isWhole;
}

async function pageBack() {
  const first = shown.entries[0].entry;
  const page = await ask(`api/log?before=${first}`);
  report(page.error);
  if (page.error || first !== shown.entries[0].entry) return;
  shown = { entries: [...page.entries, ...shown.entries], isWhole: !page.more };
  listEntries();
  find(`#entries [data-key="${first}"]`).scrollIntoView();
}

/** Keeps the operator's name for the next visit. */
function rememberName() {
  try {
    find("#by").value = localStorage.getItem(NAME) ?? "";
    find("#by").oninput = () => localStorage.setItem(NAME, find("#by").value);
  } catch {
    // The browser blocks the site's data, so the name lasts only as long as the page.
  }
}

export function showLog() {
  const latest = state.entries.find((it) => it.entry === state.undo?.entry);
  const notes = state.notes.length;
  setText(find("#latest"), latest ? latest.text + (latest.by ? ` (${latest.by})` : "") : "");
  find("#latest").classList.toggle("note", Boolean(latest?.note));
  setText(find("#open-log"), notes ? `Log, ${notes} ${notes === 1 ? "note" : "notes"}` : "Log and notes");
  find("#open-log").classList.toggle("note", notes > 0);
  find("#undo").setAttribute("aria-label", `Undo ${state.undo?.text ?? ""}`);
  means(find("#undo"), String(state.undo?.entry ?? ""));
  enable(find("#undo"), Boolean(state.undo));
  if (dialog.open) listEntries();
}

onPress(find("#undo"), () => send({ event: "undo", entry: state.undo?.entry }));
onSubmit(formOf("#note"), async (filled) => (await send({ event: "note", ...filled })) && formOf("#note").reset());
onPress(find("#earlier"), pageBack);
find("#open-log").onclick = () => {
  shown = { entries: [], isWhole: false };
  find("#entries").replaceChildren();
  listEntries();
  openDialog(dialog);
};
formOf("#record").oninput = () => {
  const days = ["from", "until"].map((name) => `${name}=${find(`#record [name=${name}]`).value}`).join("&");
  find("#record-ships").setAttribute("href", `api/record.csv?${days}`);
  find("#record-lockages").setAttribute("href", `api/lockages.csv?${days}`);
  find("#record-log").setAttribute("href", `api/log.csv?${days}`);
};
rememberName();
