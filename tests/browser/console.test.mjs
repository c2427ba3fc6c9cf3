import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { open, scratch, screen, shows } from "./browser.mjs";
import { announce, fill, press, serve } from "./serving.mjs";

const LOCK = "--lock tests/browser/shift.toml";
const [NORTH, SOUTH] = ["article:nth-child(1)", "article:nth-child(2)"];
const row = (name) => `main li:has-text("${name}")`;

test("a whole shift on two screens, with a kill in the middle", async (context) => {
  const { server, url } = await serve(context, "shift", LOCK);
  const [{ page, errors }, { page: second }] = [await open(url.href), await open(url.href, { viewport: { width: 1024, height: 768 } })];
  await page.fill("#by", "day shift");

  // The day begins with the water high.
  await press(page, "More, chamber north");
  await press(page, "The water is high");
  await shows(second, NORTH, "Water high");

  // Neither a direction nor a size is assumed.
  await fill(page, "#announce", { name: "<b>Alba</b>", arrival: "-20" });
  assert.deepEqual(await page.locator("#announce :invalid").evaluateAll((all) => all.map((it) => it.name)), ["direction", "size"]);
  await announce(page, { direction: "up", size: "110" });
  await press(page, "Edit <b>Alba</b>");
  await fill(page, "#edit form", { direction: "down" });
  await shows(second, "#down li", /<b>Alba<\/b>.*Here since.*size 110/s);

  await announce(page, { name: "Brisa", arrival: "+20", direction: "down", size: "150" });
  await fill(page, "#announce", { name: "brisa", arrival: "+25", direction: "down", size: "150" });
  await shows(page, "#announce .warning", "waiting already");
  const due = async () => (await (await fetch(`${url}api/state`)).json()).ships.map((it) => Date.parse(it.arrival)).at(-1);
  const before = await due();
  await press(page, "Edit Brisa");
  await press(page, "10 min");
  await shows(second, "#latest", "Brisa changed");
  assert.equal((await due()) - before, 600000);

  // A start is logged ten minutes late, and then a gate fails.
  await press(page, "Other, chamber north");
  await page.getByRole("checkbox", { name: "Brisa" }).check();
  await shows(page, "#room", "size 60 too much");
  await shows(page, "#cost", '"Brisa" has not arrived');
  await page.getByRole("checkbox", { name: "Brisa" }).uncheck();
  await shows(page, "#room", "Room left: 2 ships, size 90.");
  await page.fill("#other-time", "-10");
  await page.click("#start");
  await shows(second, NORTH, "15 min left");
  await press(second, "More, chamber north");
  await press(second, "Abort the lockage");
  await shows(page, row("Alba"), "Here since");
  await press(page, "More, chamber north");
  await fill(page, "#close", {});
  await shows(second, row("Alba"), "Fits no open chamber");
  await shows(second, NORTH, /Closed.*Until further notice/s);

  // A fire boat goes first.
  await announce(page, { name: "Cora", arrival: "now", direction: "up", class: "yacht", size: "" });
  await announce(page, { name: "Fire boat", arrival: "now", direction: "up", size: "20" });
  await press(page, "Other, chamber south");
  await page.getByRole("checkbox", { name: "Cora" }).uncheck();
  await page.getByRole("checkbox", { name: "Fire boat" }).check();
  await shows(page, "#cost", '"Cora" came first');
  await page.check("#force");
  await page.click("#start");
  await shows(second, SOUTH, "Fire boat (forced)");
  assert.deepEqual(errors.filter((error) => !/40[09]/.test(error)), []);

  server.kill("SIGKILL");
  await once(server, "exit");
  await second.locator("#lost").waitFor();
  await serve(context, "shift", LOCK, url.host);
  for (const it of [page, second]) await it.locator("#lost").waitFor({ state: "hidden" });
  await shows(second, SOUTH, "Fire boat (forced)");

  // Divers come today and tomorrow.
  await press(page, "Reopen, chamber north");
  for (const [from, until] of [["+5", "+2h"], ["tomorrow 14.00", "1600"]]) {
    await press(page, "More, chamber north");
    await fill(page, "#close", { from, until });
  }
  await shows(second, `${NORTH} .closures`, "tomorrow 14:00 until tomorrow 16:00");
  await shows(second, row("Alba"), "chamber closed until");
  await second.locator(".bar.closed").waitFor();

  // A ship never turns up.
  await announce(page, { name: "Ghost", arrival: "+1s", direction: "up", class: "yacht", size: "" });
  await shows(second, row("Ghost"), /Overdue since.*Out of the plan/s);

  // The shift changes, and the divers of today call off.
  await page.click("#open-log");
  await fill(page, "#note", { text: "The north gate sticks" });
  await second.fill("#by", "night shift");
  await press(second, "Log, 1 note");
  await shows(second, "#entries li", /The north gate sticks.*day shift/);
  await second.locator("#entries li", { hasText: "closes from" }).last().getByRole("button").click();
  await shows(page, "#entries li.undone", "undone by night shift");
  const [download] = await Promise.all([second.waitForEvent("download"), second.click("#record-ships")]);
  assert.match(download.suggestedFilename(), /^record-\d{4}-\d\d-\d\d\.csv$/);
  assert.match(readFileSync(await download.path(), "utf8"), /Fire boat.*south.*forced.*Ghost.*overdue/s);
  await press(second, "Back");
  await press(second, "Start, chamber north");
  await shows(page, NORTH, "25 min left");
  assert.equal(await second.locator("b").count(), 0);
});

test("all is on one screen, and a second click on Cancel removes no second ship", async (context) => {
  const { url, send } = await serve(context, "full", LOCK);
  for (let key = 0; key < 18; key++) {
    await send({ event: "announce", key, name: `Ship ${key}`, arrival: `+${4 * key}`, direction: key % 2 ? "up" : "down", size: 50 });
  }
  await send({ event: "close", chamber: "south", from: "+30", until: "+90" });
  for (const width of [1366, 1024]) {
    const { page } = await open(url.href, { viewport: { width, height: 768 } });
    await shows(page, "li", "Ship 17");
    const isInView = (element) => new Promise((done) => new IntersectionObserver(([it]) => done(it.intersectionRatio > 0.99)).observe(element));
    for (const selector of ["#up li:nth-child(8)", "#down li:nth-child(8)", SOUTH, "#announce", "#timeline", "#undo"]) {
      assert.ok(await page.locator(selector).evaluate(isInView), `${selector} at ${width}`);
    }
    assert.deepEqual(await page.evaluate(() => [document.body.scrollWidth, document.body.scrollHeight]), [width, 768]);
    await page.close();
  }

  const { page } = await open(url.href);
  const { x, y } = await page.getByLabel("Cancel Ship 0").boundingBox();
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 1000);
  await page.mouse.click(x + 9, y + 9);
  await page.locator(row("Ship 0")).waitFor({ state: "detached" });
  await page.clock.runFor(250);
  await page.mouse.click(x + 9, y + 9);
  await page.clock.resume();
  await page.click("#undo");
  await shows(page, "#down-title", "(9)");
  await shows(page, "#down li", "Ship 0");
});

test("ten tabs work in one browser, and so does one with no shared worker", async (context) => {
  const [{ url }, browser, tabs] = [await serve(context, "tabs", "--chambers 20m"), await screen(), []];
  for (let count = 0; count < 10; count++) tabs.push((await open(url.href, {}, browser)).page);
  await browser.addInitScript(() => delete window.SharedWorker);
  tabs.push((await open(url.href, {}, browser)).page);
  await announce(tabs[9], { name: "Alba", arrival: "now", direction: "none" });
  for (const tab of tabs) await shows(tab, "main.one-way li", "Alba");
  await browser.close();
});

test("a clock that was ahead is set back from the page", async (context) => {
  cpSync("tests/frozen-journals/1-clock-ahead", join(scratch, "ahead"), { recursive: true });
  const { page } = await open((await serve(context, "ahead", "--chambers 20m,45m")).url.href);
  await shows(page, "#ahead", "an entry of 2100-03-01");
  const isBlank = (button) => getComputedStyle(button).color === getComputedStyle(button).backgroundColor;
  for (const button of await page.locator("button").all()) assert.equal(await button.evaluate(isBlank), false, await button.textContent());
  await page.click("#set-back");
  await page.locator("#ahead").waitFor({ state: "hidden" });
  await shows(page, "article .detail", "Alba");
});

test("the drawing of the chamber follows the operator's choice", async (context) => {
  const { url, send } = await serve(context, "places", "--lock examples/ship-canal.toml");
  for (const [key, kind] of [["Alba", "push convoy"], ["Brisa", "push convoy"], ["Cora", "large Rhine"]]) {
    await send({ event: "announce", key, arrival: "now", direction: "up", class: kind });
  }
  const { page, errors } = await open(url.href);
  await shows(page, "article .basin", "1 Alba");
  await shows(page, "article .move", /1\sAlba/);
  await press(page, "Other, chamber north");
  for (const name of ["Alba", "Brisa"]) await page.getByRole("checkbox", { name }).check();
  await shows(page, "#room", "do not fit");
  await page.getByRole("checkbox", { name: "Brisa" }).uncheck();
  await page.getByRole("checkbox", { name: "Cora" }).check();
  await shows(page, "#other .basin", /^1 Alba2 Cora$/);
  assert.deepEqual(errors.filter((error) => !error.includes("409")), []);
});
