import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { binary, open, scratch, shows } from "./browser.mjs";

const HOSTILE = "</script><img src=x onerror=alert(1)>";
const ships = join(scratch, "ships.csv");
writeFileSync(ships, `name,arrival\nAlba,0\n${HOSTILE},1\nCora,2\nDora,900\n`);

/** Runs lockmaster into a file, and returns that file's path. */
function made(command, name, status = 0) {
  const isFit = command.startsWith("fit");
  const run = spawnSync(binary, [...command.split(" "), ...(isFit ? ["--format", name.split(".")[1]] : ["-o", join(scratch, name)])], { encoding: "utf8" });
  assert.equal(run.status, status, run.stderr);
  if (isFit) writeFileSync(join(scratch, name), run.stdout);
  return join(scratch, name);
}

for (const [command, status] of [
  [`plan ${ships} --chambers 20,45`, 0],
  ["plan examples/tows.csv --lock examples/tows-closed.toml --policy fcfs", 0],
  ["plan examples/town.csv --lock examples/town.toml --colour-by class", 0],
  [`compare ${ships} --chambers 20,45 --chambers 20,30 --eta-error 5`, 0],
  ["capacity examples/tows.csv --lock examples/tows.toml --growth 1,2 --norm 30m", 0],
  ["fit examples/river-log.csv", 0],
  [`check ${ships} --chambers 20,45`, 1],
  ["adversary --chambers 20m,30m --lookahead 1h", 0],
]) {
  test(`${command.split(" --")[0]}: the page stands alone, in light and dark`, async () => {
    const backgrounds = new Set();
    for (const colorScheme of ["light", "dark"]) {
      const { page, errors, requests } = await open(pathToFileURL(made(command, "page.html", status)).href, { colorScheme });
      backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
      assert.ok(await page.locator("svg.picture").first().isVisible());
      assert.deepEqual([errors, requests, await page.locator("img").count()], [[], [], 0]);
    }
    assert.equal(backgrounds.size, 2);
    const { page } = await open(pathToFileURL(made(command, "picture.svg", status)).href);
    assert.deepEqual([await page.locator("parsererror").count(), await page.locator("svg.picture").count()], [0, 1]);
  });
}

test("the timeline finds a ship, and gives its reason by keyboard and by pointer", async () => {
  const { page, errors } = await open(pathToFileURL(made(`plan ${ships} --chambers 20,45`, "plan.html")).href);
  await page.fill("#search", "onerror");
  await page.press("#search", "Enter");
  await shows(page, "#details", `${HOSTILE} (#2) arrived 1`);
  await page.press("#timeline", "ArrowRight");
  await shows(page, "#details", /Cora.*waited 18: chamber busy.*\nReason: /);
  await page.click("#zoom-all");
  const { width } = await page.locator("#timeline").boundingBox();
  await page.hover("#timeline", { position: { x: width - 30, y: 40 } });
  await shows(page, "#details", "Dora");
  assert.deepEqual(errors, []);
});

test("the timeline colours by class, and names a ship's class and approach", async () => {
  const { page, errors } = await open(pathToFileURL(made("plan examples/town.csv --lock examples/town.toml", "plan.html")).href);
  const drawing = () => page.locator("#timeline").evaluate((canvas) => canvas.toDataURL());
  const byDirection = await drawing();
  await page.selectOption("#colour-by", "class");
  await shows(page, "#key-class:not(.folded)", "tanker");
  assert.notEqual(await drawing(), byDirection);
  await page.fill("#search", "Greta");
  await page.press("#search", "Enter");
  await shows(page, "#details", /Greta \(#8, tanker\) arrived .* 21:48, was ready .* 21:53 and waited 8h7m: chamber closed until 06:00/);
  assert.deepEqual(errors, []);
});

test("the axis shows the plan's own times", async () => {
  for (const [command, ticks] of [
    ["plan examples/morning.csv --chambers 20m,45m", ["08:00", "10:00"]],
    ["plan examples/tows.csv --chambers 20m,45m", ["2026-01-06", "2026-01-11"]],
    [`plan ${ships} --chambers 20,45`, ["0", "900"]],
  ]) {
    const { page } = await open(pathToFileURL(made(command, "plan.html")).href);
    await page.click("#zoom-all");
    const labels = await page.locator("#axis .tick").allTextContents();
    assert.deepEqual([labels[0], labels.at(-1)], ticks);
  }
});

test("times follow the wall clock across a clock change", async () => {
  const autumn = join(scratch, "autumn.csv");
  writeFileSync(autumn, "name,arrival\nAlba,2026-10-23 08:00\nBrisa,2026-10-28 08:00\n");
  const { page, errors } = await open(pathToFileURL(made(`plan ${autumn} --chambers 20m --time-zone Europe/Berlin`, "plan.html")).href);
  await shows(page, "#range", "2026-10-23 08:00 to 2026-10-28 08:20 (UTC+02:00 to UTC+01:00)");
  const labels = await page.locator("#axis .tick").allTextContents();
  assert.deepEqual(labels.filter((label) => label !== "12:00"), [24, 25, 26, 27, 28].map((day) => `2026-10-${day}`));
  await page.fill("#search", "Brisa");
  await page.press("#search", "Enter");
  await shows(page, "#details", "arrived 2026-10-28 08:00");
  assert.deepEqual(errors, []);
});

test("a year stays small, and zooms down to an hour", async () => {
  const year = made("generate --ships 100000 --rate 11.4/h --up-share 0.5", "year.csv");
  const file = made(`plan ${year} --lock examples/canal.toml --policy fcfs --lookahead 1h`, "year.html");
  assert.ok(statSync(file).size < 20e6);
  const { page, errors } = await open(pathToFileURL(file).href);
  const hours = async () => {
    const [from, until] = (await page.textContent("#range")).match(/\d{4}-\S+ [\d:]+/g).map((it) => Date.parse(`${it}Z`));
    return (until - from) / 3600e3;
  };
  assert.ok((await hours()) < 24);
  await page.click("#zoom-all");
  assert.ok((await hours()) > 360 * 24);
  for (let step = 0; step < 9; step++) await page.click("#zoom-in");
  assert.ok((await hours()) <= 1);
  await page.fill("#search", "77777");
  await page.press("#search", "Enter");
  await shows(page, "#details", "ship 77777");
  assert.deepEqual(errors, []);
});
