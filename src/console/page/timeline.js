// The next hours: a lane for each chamber, with its lockages and closures.
import { clock, find, load, mirror, setText, state, ticks } from "./dom.js";

/** @param {string} tag @param {string} [className] */
const element = (tag, className = "") => Object.assign(document.createElement(tag), { className });

/** How far along the timeline it lies, in percent. @param {Instant} instant */
function along(instant) {
  const [from, until] = [state.timeline.from, state.timeline.until].map(ticks);
  return 100 * Math.min(Math.max((ticks(instant) - from) / (until - from), 0), 1);
}

function lane() {
  const row = element("div", "lane");
  row.append(element("span"), element("div", "track"));
  return row;
}

/** @param {HTMLElement} row @param {Chamber} chamber @param {number} at */
function showLane(row, { name }, at) {
  const lockages = [...state.started, ...state.planned].filter((it) => it.chamber === name);
  const bars = [
    ...state.timeline.closed[at].map(([start, end]) => ({ start, end, kind: "closed", text: "closed" })),
    ...lockages.map((it) => ({ ...it, kind: `${it.direction ?? ""} ${it.keys.length ? "" : "empty"}`, text: load(it) })),
  ].filter((it) => along(it.end) > along(it.start));
  bars.push({ start: state.now, end: state.now, kind: "now", text: "" });
  setText(find("span", row), name);
  mirror(find(".track", row), [...bars.entries()], ([number]) => String(number), () => element("div"), (bar, [, { start, end, kind, text }]) => {
    bar.className = `bar ${kind}`;
    bar.style.left = `${along(start)}%`;
    bar.style.width = kind === "now" ? "" : `${along(end) - along(start)}%`;
    setText(bar, text);
    bar.title = `${text}, ${clock(start)} to ${clock(end)}`;
  });
}

export function showTimeline() {
  mirror(find("#lanes"), state.chambers, (it) => it.name, lane, showLane);
  mirror(find("#ticks"), state.timeline.ticks, String, () => element("span"), (label, tick) => {
    label.style.left = `${along(tick)}%`;
    setText(label, clock(tick).replace(/^[a-z]+ /, ""));
  });
}
