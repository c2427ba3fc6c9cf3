// The page's link to the server: states come in, and events go out.
import { find, setText } from "./dom.js";

/** A request that takes this long has failed. */
const PATIENCE_MS = 4000;
/** The stream brings a state every two seconds. Where it does not, the page asks. */
const SILENCE_MS = 2500;
const POLL_MS = 500;

export const uniqueId = () => Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");

/** @param {string} route @param {object} [event] @returns {Promise<any>} */
async function request(route, event) {
  const options = event && { method: "POST", body: JSON.stringify(event), headers: { "X-Lockmaster-Page": "1" } };
  return (await fetch(route, { ...options, signal: AbortSignal.timeout(PATIENCE_MS) })).json();
}

/** Changes nothing. @param {string} route @param {object} event */
export const ask = (route, event) => request(route, event).catch(() => ({ error: "the server did not answer" }));

/** Shows what went wrong, or else that nothing did, where the operator is looking. @param {string} [error] */
export function report(error) {
  const [inDialog, text] = [find("dialog[open] .error"), error ? `Not done: ${error}.` : ""];
  find("#message").hidden = !error || Boolean(inDialog);
  setText(inDialog ?? find("#message span"), text);
}

/** Sends an event, again if no answer comes; its id makes it count once. @param {object} event */
export async function send(event) {
  const once = { ...event, id: uniqueId(), by: find("#by").value.trim() || undefined };
  const unanswered = { error: "the server did not answer, so this may not be recorded; check the log once it is back" };
  const answer = await request("api/events", once).catch(() => request("api/events", once)).catch(() => unanswered);
  report(answer.error);
  return !answer.error;
}

/** @param {(state: State) => void} show @param {(lost: boolean) => void} setLost */
export function follow(show, setLost) {
  let [heardAt, asking] = [-Infinity, false];
  const poll = async () => {
    if (asking || performance.now() - heardAt < SILENCE_MS) return;
    asking = true;
    const askedAt = performance.now();
    const answer = await request("api/state").catch(() => null);
    asking = false;
    if (heardAt > askedAt) return;
    setLost(!answer?.chambers);
    if (answer?.chambers) show(answer);
  };
  if ("SharedWorker" in window) {
    const script = new URL("stream.js", document.baseURI).href;
    new SharedWorker(script);
    new BroadcastChannel(script).onmessage = ({ data }) => {
      heardAt = data === null ? -Infinity : performance.now();
      if (data === null) return;
      setLost(false);
      show(JSON.parse(data));
    };
  }
  setInterval(poll, POLL_MS);
  poll();
}
