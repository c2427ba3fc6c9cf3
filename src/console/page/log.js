// The last entry with its undo, and the dialog with the log, the notes and the record.
import { clock, copyOf, dialogOf, enable, find, formOf, means, mirror, onPress, onSubmit, openDialog, setText, state } from "./dom.js";
import { send } from "./link.js";

const dialog = dialogOf("#log");
const NAME = "lockmaster-operator";

/** @param {string} entry */
function entryRow(entry) {
  const row = copyOf("#list-row");
  setText(find("button", row), "Undo");
  onPress(find("button", row), () => send({ event: "undo", entry }));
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

const listEntries = () => mirror(find("#entries"), state.entries.toReversed(), (it) => String(it.entry), entryRow, showEntry);

export function showLog() {
  const latest = state.entries.find((it) => it.entry === state.undo?.entry);
  const notes = state.entries.filter((it) => it.note && !it.undone).length;
  setText(find("#latest"), latest ? latest.text + (latest.by ? ` (${latest.by})` : "") : "");
  find("#latest").classList.toggle("note", Boolean(latest?.note));
  setText(find("#open-log"), notes ? `Log, ${notes} ${notes === 1 ? "note" : "notes"}` : "Log and notes");
  find("#undo").setAttribute("aria-label", `Undo ${state.undo?.text ?? ""}`);
  means(find("#undo"), String(state.undo?.entry ?? ""));
  enable(find("#undo"), Boolean(state.undo));
  if (dialog.open) listEntries();
}

onPress(find("#undo"), () => send({ event: "undo", entry: state.undo?.entry }));
onSubmit(formOf("#note"), async (filled) => (await send({ event: "note", ...filled })) && formOf("#note").reset());
find("#open-log").onclick = () => {
  find("#entries").replaceChildren();
  listEntries();
  openDialog(dialog);
};
formOf("#record").oninput = () => {
  const days = ["from", "until"].map((name) => `${name}=${find(`#record [name=${name}]`).value}`).join("&");
  find("#record-ships").setAttribute("href", `api/record.csv?${days}`);
  find("#record-lockages").setAttribute("href", `api/lockages.csv?${days}`);
};
find("#by").value = localStorage.getItem(NAME) ?? "";
find("#by").oninput = () => localStorage.setItem(NAME, find("#by").value);
