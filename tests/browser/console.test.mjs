import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { binary, open, scratch, shows } from "./browser.mjs";

async function serve(context, address, data = scratch) {
  const server = spawn(binary, ["serve", "--chambers", "20m,45m", "--lookahead", "1h", "--data", data, "--listen", address]);
  context.after(() => server.kill("SIGKILL"));
  const [line] = await once(server.stdout, "data");
  return { server, url: new URL(String(line).match(/http\S+/)[0]) };
}

test("a shift, with a second screen following", async (context) => {
  const { server, url } = await serve(context, "127.0.0.1:0");
  const [{ page, errors }, { page: second }] = [await open(url.href), await open(url.href, { viewport: { width: 768, height: 1024 } })];
  const announce = async (name, arrival, direction) => {
    await page.fill("[name=name]", name);
    await page.selectOption("[name=direction]", direction);
    await page.fill("[name=arrival]", arrival);
    await page.keyboard.press("Enter");
    await shows(second, `#${direction} li`, name);
    await page.waitForFunction(() => document.querySelector("[name=name]").value === "");
  };
  await announce("<b>Alba</b>", "now", "up");
  await announce("Brisa", "+3h", "down");
  await announce("Cora", "+50m", "up");
  await shows(second, "#move", "Chamber 1: <b>Alba</b>");

  await page.getByLabel("New estimate for Brisa").fill("+10m");
  await page.keyboard.press("Enter");
  await shows(second, "#down li", /chamber \d at/);
  await page.getByLabel("Cancel Cora").click();
  await second.locator("li", { hasText: "Cora" }).waitFor({ state: "detached" });

  await page.click("#choose");
  await page.getByRole("checkbox", { name: "Brisa" }).check();
  await shows(page, "#cost", "rule: arrival");
  await page.getByRole("checkbox", { name: "Brisa" }).uncheck();
  await page.selectOption("#other-chamber", "2");
  await shows(page, "#cost", "As good as any");
  await page.click("#start");
  await shows(second, "article:nth-child(2)", "<b>Alba</b>, until");
  await page.click("#undo");
  await shows(second, "#up li", "Alba");

  await page.locator("#confirm[aria-disabled=false]").press("Enter");
  await shows(second, "article", "<b>Alba</b>, until");
  assert.deepEqual(errors.filter((error) => !error.includes("409")), []);

  server.kill("SIGKILL");
  await second.locator("#lost").waitFor();
  await serve(context, url.host);
  await second.locator("#lost").waitFor({ state: "hidden" });
  await shows(second, "article", "<b>Alba</b>, until");
  await shows(second, "#move", "Brisa");
  assert.equal(await second.locator("b").count(), 0);
});

test("a clock that was ahead is set back from the page", async (context) => {
  const data = join(scratch, "ahead");
  cpSync("tests/frozen-journals/1-clock-ahead", data, { recursive: true });
  const { page } = await open((await serve(context, "127.0.0.1:0", data)).url.href);
  await shows(page, "#ahead", "an entry of 2100-03-01");
  const isBlank = (button) => {
    const style = button.ownerDocument.defaultView.getComputedStyle(button);
    return style.color === style.backgroundColor;
  };
  for (const button of await page.locator("button").all()) assert.equal(await button.evaluate(isBlank), false, await button.textContent());
  await page.click("#set-back");
  await page.locator("#ahead").waitFor({ state: "hidden" });
  await shows(page, "article", "Alba, until");
  await shows(page, "#when", /in (29|30) min/);
});
