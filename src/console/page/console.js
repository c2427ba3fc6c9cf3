// The console's page. All state lives in the server; this shows it, and sends events.
import { showChambers } from "./chambers.js";
import { showChoice } from "./choice.js";
import { guardControls } from "./controls.js";
import { capitalized, clock, find, findAll, setState, setText, state } from "./dom.js";
import { follow, report, send } from "./link.js";
import { showLog } from "./log.js";
import { showShips } from "./ships.js";
import { showTimeline } from "./timeline.js";

function showHeader() {
  const [machine, own] = [state.machine_time, state.now].map((time) => String(time).slice(0, 16).replace("T", " "));
  document.title = state.lock ?? "Lock console";
  setText(find("#lock"), document.title);
  setText(find("#now"), clock(state.now));
  find("#replay").hidden = state.replay_speed === null;
  setText(find("#replay"), `Replay at ${state.replay_speed}×, not a real record`);
  find("#ahead").hidden = state.machine_time === null;
  setText(find("#ahead-text"), state.machine_time === null ? "" : `The clock stands still: the record has an entry of ${own}, but this machine says ${machine}. `
    + "If the machine is right, set the clock back and check the estimates. Nothing is lost.");
  find("#unplanned").hidden = !state.planning_error;
  setText(find("#unplanned"), state.planning_error ? `${capitalized(state.planning_error)}.` : "");
}

find("#set-back").onclick = () => send({ event: "set_clock_back" });
find("#dismiss").onclick = () => report();
findAll(".back").forEach((button) => (button.onclick = () => button.closest("dialog")?.close()));

/** @param {string} reason why the page is out of date, or "" if it is not */
function showLoss(reason) {
  find("#lost").hidden = !reason;
  setText(find("#lost"), reason && `${reason}. What you see may be out of date. Trying again…`);
  document.body.classList.toggle("offline", Boolean(reason));
}

/** @param {State} next */
function show(next) {
  const isFirst = !state;
  setState(next);
  try {
    [showHeader, showLog, showShips, showChambers, showChoice, showTimeline].forEach((showPart) => showPart());
  } catch (error) {
    showLoss(`This browser could not show the state (${error}), so reload the page or use a newer browser`);
    throw error;
  } finally {
    if (isFirst) guardControls();
  }
}

follow(show, showLoss);
