// The manual's set-up for nginx, against a real one.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { open, scratch, screen, shows } from "./browser.mjs";
import { announce, serve } from "./serving.mjs";

/** nginx cannot ask the system for a port, so it inherits a socket that has one. */
async function proxy(context, locations) {
  const socket = createServer().listen(0, "127.0.0.1");
  await once(socket, "listening");
  const address = `127.0.0.1:${socket.address().port}`;
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((it) => `${it}_temp_path ${scratch}/${it};`).join(" ");
  const settings = `daemon off; pid ${scratch}/pid; events {} http { access_log off; ${folders} server { listen ${address}; ${locations} } }`;
  writeFileSync(join(scratch, "nginx.conf"), settings);
  const options = { env: { NGINX: "3;", PATH: `${process.env.PATH}:/usr/sbin` }, stdio: ["ignore", "ignore", "inherit", socket._handle.fd] };
  const nginx = spawn("nginx", ["-e", "stderr", "-c", join(scratch, "nginx.conf")], options);
  context.after(() => nginx.kill());
  await once(nginx, "spawn");
  socket.close();
  return `http://${address}`;
}

test("two consoles behind one nginx keep their logins, and stream at once", async (context) => {
  const documented = readFileSync("docs/operators.md", "utf8").match(/```nginx\n(.*?)```/s)[1];
  const tokens = { east: "e".repeat(16), west: "w".repeat(16) };
  let locations = "";
  for (const [name, token] of Object.entries(tokens)) {
    const { url } = await serve(context, name, `--chambers 20m --token ${token}`);
    locations += documented.replace("/lock/", `/${name}/`).replace("127.0.0.1:8737", url.host);
  }
  const [site, browser, pages] = [await proxy(context, locations), await screen(), {}];
  for (const [name, token] of Object.entries(tokens)) pages[name] = (await open(`${site}/${name}/?token=${token}`, {}, browser)).page;
  for (const [name, page] of Object.entries(pages)) {
    assert.equal(page.url(), `${site}/${name}/`);
    await announce(page, { name: `From the ${name}`, arrival: "now", direction: "up" });
    await shows(page, "#up", new RegExp(`^\\s*From the ${name}`));
  }

  const stream = await fetch(`${site}/east/api/stream`, { headers: { authorization: `bearer ${tokens.east}` } });
  const [reader, timeout] = [stream.body.pipeThrough(new TextDecoderStream()).getReader(), sleep(20000, {}, { ref: false })];
  assert.match((await Promise.race([reader.read(), timeout])).value, /^retry: \d+\ndata: .*\n\n$/);
  await reader.cancel();
});
