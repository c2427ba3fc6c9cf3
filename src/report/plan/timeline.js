// @ts-check
// The plan's timeline. It draws on a canvas, and only what is in view, so that a year zooms smoothly.
// The layout follows the still picture in picture/timeline.rs.
"use strict";
(() => {
  /** @typedef {{lane: number, way: number, start: number, end: number, reason: string, ships: Ship[]}} Lockage */
  /** @typedef {{name: string, colour: string}} Class */
  /** @typedef {{number: number, name: string, arrival: number, ready: number, lockage: Lockage, causes: string, class: Class, place: number[]}} Ship */
  /**
   * @typedef {object} Data
   * @property {boolean} clock
   * @property {boolean} dateless
   * @property {number} origin
   * @property {{from: number, seconds: number, name: string}[]} offsets
   * @property {{name: string, closed: number[][], length: number, width: number}[]} chambers
   * @property {number} approach
   * @property {Class[]} classes
   * @property {number[][]} lockages
   * @property {number[][]} ships
   * @property {string[]} texts
   */
  const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
  const data = /** @type {Data} */ (JSON.parse(byId("data").textContent ?? ""));
  const canvas = /** @type {HTMLCanvasElement} */ (byId("timeline"));
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const [LEFT, RIGHT, LANE, BAR, QUEUE] = [96, 24, 62, 26, 100];
  const queueTop = data.chambers.length * LANE + 10;
  const height = queueTop + QUEUE;

  /** @type {Lockage[]} */
  const lockages = data.lockages.map(([lane, way, start, duration, reason]) => (
    { lane, way, start, end: start + duration, reason: data.texts[reason], ships: [] }
  ));
  /** @type {Ship[]} */
  const ships = data.ships.map(([number, name, arrival, at, causes, kind, ...place]) => ({
    number,
    name: data.texts[name] || `ship ${number}`,
    arrival,
    ready: arrival + data.approach,
    lockage: lockages[at],
    causes: data.texts[causes],
    class: data.classes[kind],
    place,
  }));
  ships.forEach((ship) => ship.lockage.ships.push(ship));
  const lanes = data.chambers.map((_, lane) => lockages.filter((it) => it.lane === lane));
  const directed = lockages.some((it) => it.way !== 0);
  const longestWait = ships.reduce((most, ship) => Math.max(most, ship.lockage.start - ship.arrival), 0);
  const shortest = lockages.reduce((least, it) => Math.min(least, it.end - it.start), Infinity);
  const from = Math.min(0, lockages[0]?.start ?? 0);
  const until = lockages.reduce((last, it) => Math.max(last, it.end), from) || 1;

  /** How many ships wait from each instant on, for one side. @param {(way: number) => boolean} onSide */
  function queueOf(onSide) {
    const waiting = ships.filter((ship) => onSide(ship.lockage.way) && ship.lockage.start - ship.ready > 1e-7);
    const steps = waiting.flatMap((ship) => [[ship.ready, 1], [ship.lockage.start, -1]]);
    let length = 0;
    return steps.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map(([time, step]) => [time, (length += step)]);
  }
  const queues = [queueOf((way) => way >= 0), queueOf((way) => way < 0)];
  const longestQueue = queues.flat().reduce((most, [, length]) => Math.max(most, length), 1);

  /** The first index from which `holds` is true. @template T @param {T[]} items @param {(item: T) => boolean} holds */
  function firstWhere(items, holds) {
    let [low, high] = [0, items.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (holds(items[middle])) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The wall clock's offset from UTC, from each clock change on. */
  const offsets = data.offsets.length ? data.offsets : [{ from, seconds: 0, name: "" }];
  const offsetAt = (/** @type {number} */ time) => offsets[Math.max(firstWhere(offsets, (offset) => offset.from > time) - 1, 0)];
  /** A date that reads in UTC as the wall clock does. @param {number} time */
  const wall = (time, offset = offsetAt(time)) => new Date(Math.round((data.origin + offset.seconds + time) * 1000));
  const tidy = (/** @type {number} */ value) => String(Number(value.toFixed(6)));
  /** @param {number} time */
  function showTime(time) {
    if (!data.clock) return tidy(data.origin + time);
    return wall(time).toISOString().slice(data.dateless ? 11 : 0, 19).replace("T", " ").replace(/:00$/, "");
  }
  /** The date at midnight, and else the time of day. @param {number} tick */
  const tickLabel = (tick) => showTime(tick).replace(/ 00:00$/, "").replace(/^\S+ /, "");
  /** Times that are round on the wall clock, on both sides of any clock change. @param {number} first @param {number} last @param {number} count */
  function roundTimes(first, last, count) {
    const inView = offsets.slice(offsets.indexOf(offsetAt(first)), offsets.indexOf(offsetAt(last)) + 1);
    return inView.flatMap((offset) => {
      const dates = /** @type {Date[]} */ (d3.scaleUtc([wall(first, offset), wall(last, offset)], [0, 1]).ticks(count));
      return dates.map((date) => +date / 1000 - data.origin - offset.seconds).filter((time) => offsetAt(time) === offset);
    });
  }
  /** @param {number} span */
  function showSpan(span) {
    if (!data.clock) return tidy(span);
    const parts = [Math.floor(span / 3600), Math.floor((span % 3600) / 60), Number(tidy(span % 60))];
    return parts.map((count, at) => (count || (parts[0] && parts[2]) ? count + "hms"[at] : "")).join("") || "0";
  }

  let [width, view] = [0, d3.zoomIdentity];
  /** @type {Lockage | undefined} */
  let chosen;
  let cursor = -1;
  const whole = () => d3.scaleLinear([from, until], [LEFT, width - RIGHT]);
  /** @type {Record<string, string>} */
  let palette = {};
  const colour = (/** @type {string} */ name) => (palette[name] ??= getComputedStyle(canvas).getPropertyValue(`--${name}`));
  const colourBy = /** @type {HTMLSelectElement} */ (byId("colour-by"));
  /** The stripes of a loaded lockage, like next to like. @param {Lockage} it */
  const coloursOf = (it) => (colourBy.value === "class" ? it.ships.map((ship) => ship.class.colour).sort() : [it.way < 0 ? "down" : "up"]);
  const barTop = (/** @type {Lockage} */ it) => it.lane * LANE + 24 - it.way * 5 + 5;

  /** @typedef {(time: number) => number} Scale */
  /** @param {Lockage[]} visible @param {Scale} x */
  function drawLockages(visible, x) {
    const [ink, paper, muted] = ["ink", "paper", "muted"].map(colour);
    for (const it of visible) {
      const [left, top] = [x(it.start), barTop(it)];
      const size = Math.max(x(it.end) - left - 1, 0.7);
      const arrow = ["▼", "", "▲"][it.way + 1];
      if (it.ships.length) {
        coloursOf(it).forEach((name, place, all) => {
          pen.fillStyle = colour(name);
          pen.fillRect(left, top + (BAR * place) / all.length, size, BAR - (BAR * place) / all.length);
        });
      } else {
        pen.fillStyle = colour("line");
        pen.fillRect(left, top, size, BAR);
      }
      if (size > 14) {
        const label = `${arrow} ${it.ships.map((ship) => ship.name).join(", ")}`.trim();
        const start = Math.max(left, LEFT) + 3;
        const cut = `${label.slice(0, Math.floor((left + size - start) / 10))}…`;
        const fitting = [label, it.ships.length > 1 ? `${arrow} ${it.ships.length} ships` : cut.length > 5 ? cut : arrow, arrow];
        pen.fillStyle = it.ships.length ? paper : muted;
        pen.fillText(fitting.find((text) => pen.measureText(text).width < left + size - start) ?? "", start, top + 17);
      }
      pen.fillStyle = ink;
      it.ships.forEach((ship, place) => {
        const [arrival, level] = [x(ship.arrival), it.lane * LANE + 18 - (place % 4) * 4];
        const dot = size > 6 ? 4 : 1.5;
        pen.fillRect(arrival - dot / 2, level - dot / 2, dot, dot);
        pen.fillRect(arrival, level - 0.5, left - arrival, 1);
      });
    }
  }

  /** Too many to tell apart: each column shows how much of its time the chamber carried ships.
   * @param {Lockage[]} visible @param {Scale} x @param {number} lane */
  function drawUse(visible, x, lane) {
    /** @type {Record<string, Float32Array>} */
    const shares = {};
    for (const it of visible.filter((it) => it.ships.length)) {
      const [left, right] = [Math.max(x(it.start), 0), Math.min(x(it.end), width)];
      coloursOf(it).forEach((name, _, all) => {
        const own = (shares[name] ??= new Float32Array(width));
        for (let column = Math.floor(left); column < right; column++) {
          own[column] += (Math.min(right, column + 1) - Math.max(left, column)) / all.length;
        }
      });
    }
    const tops = new Float32Array(width).fill(lane * LANE + LANE - 2);
    for (const name of Object.keys(shares).sort()) {
      pen.fillStyle = colour(name);
      shares[name].forEach((share, column) => pen.fillRect(column, (tops[column] -= (LANE - 10) * share), 1, (LANE - 10) * share));
    }
  }

  /** @param {Scale & {invert: Scale}} x */
  function drawQueues(x) {
    const base = queueTop + (directed ? QUEUE / 2 : QUEUE - 2);
    const unit = (base - queueTop - 4) / longestQueue;
    queues.forEach((steps, down) => {
      pen.fillStyle = colour(colourBy.value === "class" ? "line" : down ? "down" : "up");
      let at = firstWhere(steps, ([time]) => time > x.invert(LEFT));
      for (let column = LEFT; column < width - RIGHT; column++) {
        let most = steps[at - 1]?.[1] ?? 0;
        for (const end = x.invert(column + 1); steps[at]?.[0] < end; at++) most = Math.max(most, steps[at][1]);
        pen.fillRect(column, base, 1, most * unit * (down ? 1 : -1));
      }
    });
    pen.fillStyle = colour("muted");
    pen.fillRect(LEFT, base, width, 1);
  }

  /** @param {number[][]} closures @param {Scale} x @param {number} top */
  function drawClosures(closures, x, top) {
    pen.strokeStyle = colour("muted");
    for (const [start, end] of closures) {
      const [left, right] = [Math.max(x(start), 0), Math.min(x(end), width)];
      if (left >= right) continue;
      pen.save();
      pen.beginPath();
      pen.rect(left, top + 4, right - left, LANE - 6);
      pen.stroke();
      pen.clip();
      for (let at = left - LANE; at < right; at += 8) {
        pen.moveTo(at, top + LANE);
        pen.lineTo(at + LANE, top);
      }
      pen.stroke();
      pen.restore();
    }
  }

  function draw() {
    const x = view.rescaleX(whole());
    const [first, last] = x.domain();
    palette = {};
    for (const by of ["direction", "class"]) byId(`key-${by}`).classList.toggle("folded", colourBy.value !== by);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.font = "13px system-ui, sans-serif";
    pen.fillStyle = colour("ink");
    data.chambers.forEach(({ name }, lane) => pen.fillText(name, 0, lane * LANE + 46, LEFT - 8));
    [directed ? "waiting ▲▼" : "waiting", `up to ${longestQueue}`].forEach((text, line) => pen.fillText(text, 0, queueTop + 46 + line * 17));
    pen.save();
    pen.beginPath();
    pen.rect(LEFT - 3, 0, width - LEFT - RIGHT + 3, height);
    pen.clip();
    const inView = lanes.map((lane) => lane.slice(
      firstWhere(lane, (it) => it.end > first),
      firstWhere(lane, (it) => it.start > last + Math.min(longestWait, last - first)),
    ));
    const crowded = inView.some((lane) => lane.length > width / 5);
    inView.forEach((visible, lane) => {
      pen.fillStyle = colour("line");
      pen.fillRect(LEFT, (lane + 1) * LANE, width, 1);
      drawClosures(data.chambers[lane].closed, x, lane * LANE);
      if (crowded) drawUse(visible, x, lane);
      else drawLockages(visible, x);
    });
    drawQueues(x);
    if (chosen) {
      pen.strokeStyle = colour("ink");
      pen.lineWidth = 3;
      pen.strokeRect(x(chosen.start) - 1, barTop(chosen) - 1, x(chosen.end) - x(chosen.start) + 1, BAR + 2);
    }
    pen.restore();

    const scale = data.clock ? x : d3.scaleLinear([data.origin + first, data.origin + last], x.range());
    const axis = d3.axisBottom(scale).ticks(width / 130).tickSizeOuter(0);
    if (data.clock) axis.tickValues(roundTimes(first, last, width / 130)).tickFormat(tickLabel);
    const isAtEdge = (/** @type {number} */ tick) => scale(tick) > width - 48;
    d3.select("#axis").call(axis).attr("font-size", 12).selectAll(".tick text").attr("text-anchor", (/** @type {number} */ tick) => (isAtEdge(tick) ? "end" : null));
    const zone = [...new Set([first, last].map((time) => offsetAt(time).name))].join(" to ");
    const note = crowded ? " Bars show each chamber's use; zoom in for single lockages." : view.k > 1 ? " This is a part of the plan." : "";
    byId("range").textContent = `${showTime(first)} to ${showTime(last)}${zone && ` (${zone})`}.${note}`;
  }

  /** @param {Lockage | undefined} it */
  function choose(it) {
    if (!it || it === chosen) return;
    chosen = it;
    const way = ["down, ", "", "up, "][it.way + 1];
    const lines = it.ships.map(({ name, number, arrival, ready, causes, class: kind, place }, at) => {
      const notes = [name === `ship ${number}` ? "" : `#${number}`, kind.name].filter(Boolean).join(", ");
      const approach = data.approach ? `, was ready ${showTime(ready)}` : "";
      const wait = it.start - ready > 1e-7 ? `waited ${showSpan(it.start - ready)}${causes && `: ${causes}`}` : "did not wait";
      return `${place.length ? `${at + 1}. ` : ""}${name}${notes && ` (${notes})`} arrived ${showTime(arrival)}${approach} and ${wait}.`;
    });
    byId("details").textContent = [
      `Chamber ${data.chambers[it.lane].name}, ${way}${showTime(it.start)} to ${showTime(it.end)}${lines.length ? "" : ", empty"}.`,
      ...lines,
      it.reason && `Reason: ${it.reason}.`,
    ].join("\n");
    const placed = it.ships.filter((ship) => ship.place.length).map(({ name, place: [x, y, length, beam] }) => ({ name, x, y, length, beam }));
    if (data.chambers.some((chamber) => chamber.width)) drawBasin(byId("basin"), data.chambers[it.lane], ["down", null, "up"][it.way + 1], placed);
    draw();
  }

  const zoom = d3.zoom().scaleExtent([1, Math.max(((until - from) / Math.min(shortest, 1800)) * 2, 8)]);
  zoom.on("zoom", (/** @type {{transform: unknown}} */ event) => {
    view = event.transform;
    draw();
  });
  const surface = d3.select(canvas).call(zoom);

  /** Brings the ship at `index` into view, close enough to read. @param {number} index */
  function goTo(index) {
    if (!ships[index]) return;
    const { lockage } = ships[(cursor = index)];
    surface.call(zoom.scaleTo, Math.max(view.k, (until - from) / ((lockage.end - lockage.start) * 12)));
    surface.call(zoom.translateTo, whole()(lockage.start), 0);
    choose(lockage);
  }

  function resize() {
    width = Math.max(byId("chart").clientWidth, 300);
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const extent = [[LEFT, 0], [width - RIGHT, height]];
    surface.call(zoom.extent(extent).translateExtent(extent).scaleBy, 1);
  }

  /** @param {MouseEvent} event */
  function pointAt(event) {
    const x = view.rescaleX(whole());
    const lane = lanes[Math.floor(event.offsetY / LANE)] ?? [];
    const it = lane[firstWhere(lane, (it) => x(it.end) + 1 > event.offsetX)];
    if (it && x(Math.min(it.start, ...it.ships.map((ship) => ship.arrival))) - 3 < event.offsetX) choose(it);
  }
  canvas.addEventListener("pointermove", pointAt);
  canvas.addEventListener("click", pointAt);
  canvas.addEventListener("focus", () => chosen || choose(ships[(cursor = 0)]?.lockage));
  canvas.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1, Home: -cursor, End: ships.length - 1 - cursor }[event.key];
    const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
    if (step) goTo(cursor + step);
    if (factor) surface.call(zoom.scaleBy, factor);
    if (step || factor) event.preventDefault();
  });
  byId("zoom-in").addEventListener("click", () => surface.call(zoom.scaleBy, 3));
  byId("zoom-out").addEventListener("click", () => surface.call(zoom.scaleBy, 1 / 3));
  byId("zoom-all").addEventListener("click", () => surface.call(zoom.transform, d3.zoomIdentity));
  colourBy.addEventListener("change", draw);
  byId("controls").addEventListener("submit", (event) => {
    event.preventDefault();
    const wanted = /** @type {HTMLInputElement} */ (byId("search")).value.trim().toLowerCase();
    const where = (/** @type {(ship: Ship) => boolean} */ holds) => ships.flatMap((ship, at) => (holds(ship) ? [at] : []));
    const exact = where((ship) => ship.name.toLowerCase() === wanted || String(ship.number) === wanted.replace("#", ""));
    const found = exact.length ? exact : where((ship) => ship.name.toLowerCase().includes(wanted));
    chosen = undefined;
    if (found.length) goTo(found.find((at) => at > cursor) ?? found[0]);
    else byId("details").textContent = `No ship is called "${wanted}".`;
  });

  byId("chart").before(Object.assign(document.createElement("p"), { id: "range" }));
  addEventListener("resize", resize);
  for (const media of ["print", "(prefers-color-scheme: dark)"]) matchMedia(media).addEventListener("change", resize);
  resize();
  choose(lockages.filter((it) => it.ships[0]?.place.length).sort((one, other) => other.ships.length - one.ships.length)[0]);
  // A long plan opens where its queue is longest, and close enough to tell lockages apart.
  if (lanes.some((lane) => lane.length > width / 12)) {
    const usual = lockages.reduce((sum, it) => sum + it.end - it.start, 0) / lockages.length;
    surface.call(zoom.scaleTo, (until - from) / ((usual * width) / 50));
    surface.call(zoom.translateTo, whole()(queues.flat().find(([, length]) => length === longestQueue)?.[0] ?? from), 0);
  }
})();
