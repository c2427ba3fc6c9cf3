// Chromium from the PATH (or CHROMIUM), the debug build of lockmaster (or LOCKMASTER), and a scratch folder.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const binary = process.env.LOCKMASTER ?? join(process.env.CARGO_TARGET_DIR ?? "target", "debug/lockmaster");
export const scratch = mkdtempSync(join(tmpdir(), "lockmaster-"));

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** A browser with connections and cookies of its own. */
export const screen = (options) => browser.newContext(options);

/** Opens `url`, by default on a screen of its own, and collects its errors and its further requests. */
export async function open(url, options = {}, context = null) {
  const page = await (context ?? (await screen(options))).newPage();
  page.setDefaultTimeout(20000);
  const [errors, requests] = [[], []];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => request.url() === url || requests.push(request.url()));
  await page.goto(url);
  return { page, errors, requests };
}

/** Waits until `selector` shows `text`. */
export const shows = (page, selector, text) =>
  page.locator(selector, { hasText: text }).first().waitFor().catch(async (cause) => {
    throw new Error(`${selector} shows ${await page.locator(selector).allTextContents()}, not ${text}`, { cause });
  });
