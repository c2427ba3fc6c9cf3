// A console in a process of its own, and the operator's hands on its page.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { binary, scratch } from "./browser.mjs";

/** `folder` holds its journal. */
export async function serve(context, folder, flags, address = "127.0.0.1:0") {
  const server = spawn(binary, ["serve", "--lookahead", "1h", "--data", join(scratch, folder), "--listen", address, ...flags.split(" ")]);
  context.after(() => server.kill("SIGKILL"));
  const [line] = await once(server.stdout, "data");
  const url = new URL(String(line).match(/http\S+/)[0]);
  const send = async (event) => {
    const answer = await (await fetch(`${url}api/events`, { method: "POST", body: JSON.stringify(event) })).json();
    if (answer.error) throw new Error(answer.error);
  };
  const state = async () => (await fetch(`${url}api/state`)).json();
  return { server, url, send, state, journal: join(scratch, folder, "journal.sqlite") };
}

export async function fill(page, form, fields) {
  for (const [name, value] of Object.entries(fields)) {
    const field = page.locator(`${form} [name=${name}]`);
    await (["direction", "class", "chamber"].includes(name) ? field.selectOption(value) : field.fill(value));
  }
  await page.locator(`${form} button`).first().click();
}

export async function announce(page, fields) {
  await fill(page, "#announce", fields);
  await page.waitForFunction(() => document.querySelector("#announce [name=name]").value === "");
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
