// The dialog that asks before a doubtful event is sent.
import { rest } from "./controls.js";
import { capitalized, dialogOf, find, findAll, setText } from "./dom.js";
import { ask, report } from "./link.js";

const dialog = dialogOf("#question");

/** @param {string[]} warnings @param {Record<string, string>} choices @returns {Promise<string>} */
function put(warnings, choices) {
  setText(find("#question-text"), warnings.map((warning) => `${capitalized(warning)}.`).join(" "));
  const buttons = Object.entries(choices).map(([value, textContent]) => Object.assign(document.createElement("button"), { value, textContent }));
  find("#choices").replaceChildren(...buttons);
  findAll("button", dialog).forEach((button) => rest(button));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((answer) => dialog.addEventListener("close", () => answer(dialog.returnValue), { once: true }));
}

/**
 * Tries `event` on the server. Gives "send" if nothing is doubtful, and "" if it is refused or the operator goes back.
 * Otherwise it gives the key of the label that the operator chose.
 * @param {object} event @param {(doubts: Warnings) => Record<string, string>} choicesFor
 */
export async function check(event, choicesFor) {
  const doubts = await ask("api/preview", event);
  if (!doubts.error && !doubts.warnings.length) return "send";
  report(doubts.error ?? (dialog.open ? "another question came first; answer that one, and try again" : undefined));
  return doubts.error || dialog.open ? "" : put(doubts.warnings, choicesFor(doubts));
}
