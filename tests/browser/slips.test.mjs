// Slips of the hand, and two screens at once, must not put anything false on record.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { open, screen, shows } from "./browser.mjs";
import { fill, press, serve } from "./serving.mjs";

const LOCK = "--lock tests/browser/slips.toml";
const here = (key) => ({ event: "announce", key, arrival: "now", direction: "up" });

/** A console with one page on it, after `events`. */
async function shift(context, events = []) {
  const served = await serve(context, context.name.replaceAll(/\W/g, "-"), LOCK);
  for (const event of events) await served.send(event);
  const { page, errors } = await open(served.url.href);
  context.after(() => page.context().close());
  await shows(page, "article", "Chamber 1");
  return { ...served, page, errors };
}

/** Stops the page's clock, so that no rest ends however slow the machine is. Gives a function that lists the events posted since. */
async function freeze(page) {
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 1000);
  await page.evaluate(() => {
    const fetchAsUsual = window.fetch;
    window.posted = [];
    window.fetch = (route, options) => {
      if (options?.body) window.posted.push(JSON.parse(options.body).event);
      return fetchAsUsual(route, options);
    };
  });
  return () => page.evaluate(() => window.posted);
}

/** Clicks where `selector` is, without waiting until it is ready as Playwright would. */
async function clickAtOnce(page, selector) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
}

test("reopening one closure leaves the divers in the water", async (context) => {
  const divers = { event: "close", chamber: "1", from: "-15", until: "+90" };
  const { page, state } = await shift(context, [here("Alba"), { event: "close", chamber: "1" }, divers]);
  await press(page, "Reopen, chamber 1");
  await shows(page, "#chamber .error", "several closures are running");
  await page.locator("#closures li", { hasText: "further notice" }).getByRole("button").click();
  await shows(page, "article .detail", /^Until (tomorrow )?\d/);
  assert.equal(await page.locator("article.due").count(), 0);
  await fill(page, "#close", { until: "+10" });
  await shows(page, "article .closures", ";");
  assert.equal((await state()).chambers[0].closures.length, 2);
});

test("a button that has just appeared or moved takes no click", async (context) => {
  const { page, send } = await shift(context, [here("Alba"), { ...here("Brisa"), arrival: "+30" }]);
  const posted = await freeze(page);
  await send({ event: "start", chamber: "1", keys: ["Alba"] });
  await shows(page, "article .status", "left");
  for (const selector of [".ended", ".late", "#up .cancel"]) await clickAtOnce(page, selector);
  assert.deepEqual(await posted(), []);

  await page.clock.runFor(1000);
  await clickAtOnce(page, ".more");
  await clickAtOnce(page, "#abort");
  await page.keyboard.press("Escape");
  await clickAtOnce(page, "#up .cancel");
  assert.deepEqual(await posted(), []);

  await page.clock.resume();
  await press(page, "Ended, chamber 1");
  await shows(page, "#question", "instead of 20 minutes");
  await press(page, "Set the end anyway");
  await shows(page, "article .status", "Free");
});

test("a second click or Enter does not announce anyway", async (context) => {
  const { page, state } = await shift(context, [here("Alba")]);
  const posted = await freeze(page);
  await fill(page, "#announce", { name: "Alba", arrival: "now", direction: "up" });
  await shows(page, "#announce button", "Announce anyway");
  await clickAtOnce(page, "#announce button");
  await page.keyboard.press("Enter");
  await page.locator("#announce [name=name]").press("Enter");
  assert.deepEqual([await posted(), (await state()).ships.length], [["announce"], 1]);
  await page.clock.resume();
  await press(page, "Announce anyway");
  await shows(page, "#up-title", "(2)");
});

test("a ticked ship that another screen takes does not leave an empty lockage", async (context) => {
  const { page, send } = await shift(context, [{ event: "level", chamber: "1", ready_for: "up" }, here("Alba")]);
  await press(page, "Other, chamber 1");
  await page.getByRole("checkbox", { name: "Alba" }).check();
  await send({ event: "cancel", key: "Alba" });
  await shows(page, "#cost", '"Alba" is no longer waiting');
  await shows(page, "#other-ships label", "Alba (no longer waiting)");
  assert.ok(await page.locator("#start").evaluate((button) => button.disabled));
  await page.getByRole("checkbox", { name: "Alba" }).click();
  await shows(page, "#start", "Start an empty lockage");
});

test("an abort is not applied to a lockage that began while the dialog was open", async (context) => {
  const { page, send, state } = await shift(context, [here("Alba"), here("Brisa"), { event: "start", chamber: "1", keys: ["Alba"] }]);
  await press(page, "More, chamber 1");
  await send({ event: "undo" });
  await send({ event: "start", chamber: "1", keys: ["Alba", "Brisa"] });
  await shows(page, "#last-lockage", "Brisa");
  await press(page, "Abort the lockage");
  await shows(page, "#chamber .error", "now another one");
  assert.deepEqual((await state()).chambers[0].under_way.keys, ["Alba", "Brisa"]);
});

test("the one of three overdue ships that reports goes first, and alone", async (context) => {
  const { page, state } = await shift(context, ["Alba", "Brisa", "Cora"].map((key) => ({ ...here(key), arrival: "+2s" })));
  await shows(page, "article .when", "Overdue: Alba, Brisa, Cora");
  await press(page, "Here Alba");
  await shows(page, "#up li:first-child", /Alba.*Here since/s);
  await press(page, "Start, chamber 1");
  await shows(page, "#question", '"Brisa", "Cora" are overdue');
  assert.deepEqual((await state()).started, []);
  await press(page, "Choose the ships that are here");
  await press(page, "Start this lockage");
  await shows(page, "article .status", "left");
  assert.deepEqual((await state()).started[0].keys, ["Alba"]);
});

test("a lockage that is long over is not revived", async (context) => {
  const earlier = [{ ...here("Alba"), arrival: "-120" }, { event: "start", chamber: "1", keys: ["Alba"], time: "-115" }];
  const { page, state } = await shift(context, earlier);
  assert.ok(await page.locator(".late").isHidden());
  await press(page, "More, chamber 1");
  await fill(page, "#end", { time: "10m later" });
  await shows(page, "#latest", "ended at");
  const [{ start, end }] = (await state()).started;
  assert.equal(Date.parse(end) - Date.parse(start), 30 * 60000);
});

test("no button of a dialog discards what was typed in it", async (context) => {
  const { page, state } = await shift(context, [{ ...here("Alba"), arrival: "+20" }]);
  const [before] = (await state()).ships;
  await press(page, "Edit Alba");
  await page.fill("#edit [name=name]", "Alba II");
  await press(page, "10 min");
  await shows(page, "#up li", "Alba II");
  assert.equal(Date.parse((await state()).ships[0].arrival) - Date.parse(before.arrival), 10 * 60000);
  await press(page, "Edit Alba II");
  await page.fill("#edit [name=arrival]", "+50");
  assert.equal(await page.locator("#later button[data-off=true]").count(), 3);
  await press(page, "Back");

  await press(page, "More, chamber 1");
  await page.fill("#close [name=until]", "+90");
  await press(page, "The water is high");
  await shows(page, "article .detail", "Water high");
  await press(page, "Close the chamber");
  await shows(page, "article .status", "Closed");
});

test("closing in mid-lockage asks what became of the ship", async (context) => {
  const { page, send, state } = await shift(context, [here("Alba"), { event: "start", chamber: "1", keys: ["Alba"] }]);
  await press(page, "More, chamber 1");
  await fill(page, "#close", {});
  await shows(page, "#question", "with Alba is under way");
  await press(page, "It gets through: close");
  await shows(page, "article .closures", "further notice");
  assert.deepEqual((await state()).chambers[0].under_way.keys, ["Alba"]);

  await send({ event: "undo" });
  await page.locator("article .closures", { hasText: "further notice" }).waitFor({ state: "detached" });
  await press(page, "More, chamber 1");
  await fill(page, "#close", {});
  await press(page, "It does not: abort it and close");
  await shows(page, "#up li", /Alba.*Fits no open chamber/s);
  assert.deepEqual((await state()).started, []);
});

test("a closure of 23 hours is asked about", async (context) => {
  const { page, state } = await shift(context);
  await press(page, "More, chamber 1");
  await fill(page, "#close", { from: "tomorrow 16:00", until: "15:00" });
  await shows(page, "#question", "23 hours after the start");
  await page.click("#question .back");
  assert.deepEqual((await state()).chambers[0].closures, []);
  await fill(page, "#close", { until: "1700h" });
  await shows(page, "article .closures", "tomorrow 16:00 until tomorrow 17:00");
});

test("a note outlasts the latest entries, and the log is paged back to it", async (context) => {
  const changes = Array.from({ length: 120 }, (_, minutes) => ({ ...here("Alba"), arrival: `+${90 + minutes}` }));
  const { page } = await shift(context, [{ event: "note", text: "<b>The gate sticks</b>" }, ...changes]);
  await press(page, "Log, 1 note");
  await shows(page, "#notes li", "<b>The gate sticks</b>");
  await press(page, "Earlier entries");
  await shows(page, "#entries li:nth-child(121)", "The gate sticks");
  assert.ok(await page.locator("#earlier").isHidden());
  await page.fill("#record [name=from]", "2020-01-01");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#record-log")]);
  assert.match(readFileSync(await download.path(), "utf8"), /The gate sticks<\/b>,true/);
  await page.locator("#notes button").click();
  await shows(page, "#open-log", "Log and notes");
  assert.equal(await page.locator("#entries li").count(), 122);
});

test("the page works where the browser blocks the site's data", async (context) => {
  const [{ url, send }, browser] = [await serve(context, "blocked", LOCK), await screen()];
  context.after(() => browser.close());
  await send(here("Alba"));
  await browser.addInitScript(() => {
    function deny() {
      throw new DOMException("Access is denied", "SecurityError");
    }
    Object.defineProperty(window, "localStorage", { get: deny });
    window.SharedWorker = deny;
  });
  const { page, errors } = await open(url.href, {}, browser);
  await page.fill("#by", "day shift");
  await press(page, "Cancel Alba");
  await shows(page, "#latest", "Alba cancelled (day shift)");
  assert.deepEqual(errors, []);
});

test("a change of token is named as the cause", async (context) => {
  const [first, second] = ["a", "b"].map((letter) => letter.repeat(16));
  const { server, url } = await serve(context, "token", `${LOCK} --token ${first}`);
  const { page } = await open(`${url.origin}/?token=${first}`);
  context.after(() => page.context().close());
  await shows(page, "article", "Chamber 1");
  server.kill("SIGKILL");
  await once(server, "exit");
  await shows(page, "#lost", "The server is not answering");
  await serve(context, "token", `${LOCK} --token ${second}`, url.host);
  await shows(page, "#lost", "token is missing or no longer valid");
});

test("the page waits for the server to name a journal that another program holds", async (context) => {
  const { page, journal } = await shift(context, [here("Alba")]);
  const hold = "import sqlite3, sys; held = sqlite3.connect(sys.argv[1]); held.execute('BEGIN EXCLUSIVE'); print(flush=True); input()";
  const holder = spawn("python3", ["-c", hold, journal]);
  context.after(() => holder.kill());
  await once(holder.stdout, "data");
  await press(page, "Cancel Alba");
  await shows(page, "#message", "held by another program");
});

test("a red bar says why nothing is proposed, until that is mended", async (context) => {
  const { server, send } = await serve(context, "unplanned", "--chambers 20m");
  for (const key of ["Alba", "Brisa", "Cora"]) await send({ event: "announce", key, arrival: "now", work: 1e9 });
  server.kill("SIGKILL");
  await once(server, "exit");
  const slower = await serve(context, "unplanned", "--chambers 30m");
  const { page, errors } = await open(slower.url.href);
  context.after(() => page.context().close());
  await shows(page, "#unplanned", 'No moves can be proposed, because with ship "Cora"');
  await slower.send({ event: "announce", key: "Alba", work: 1 });
  await page.locator("#unplanned").waitFor({ state: "hidden" });
  assert.deepEqual(errors, []);
});

test("a choice that strands a ship at a closure with no end says so", async (context) => {
  const { url, send } = await serve(context, "stranded", "--chambers 20m,20m");
  await send({ event: "announce", key: "Alba", arrival: "now" });
  await send({ event: "announce", key: "Brisa", arrival: "now", chamber: "1" });
  await send({ event: "close", chamber: "1", from: "+30" });
  const { page } = await open(url.href);
  context.after(() => page.context().close());
  await page.locator("article").first().getByRole("button", { name: "Other" }).click();
  await page.locator("#other-ships").getByLabel("Brisa").uncheck();
  await page.locator("#other-ships").getByLabel("Alba").check();
  await shows(page, "#cost", "Leaves a ship waiting for a chamber that is closed until further notice");
});
