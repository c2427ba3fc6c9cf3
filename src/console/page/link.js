// The page's link to the server: states come in, and events go out.
import { capitalized, find, setText } from "./dom.js";

/** The server waits five seconds for a journal that another program holds, and an event may queue behind another. */
const PATIENCE_MS = 12000;
/** A state that takes this long counts as a lost server. */
const STATE_PATIENCE_MS = 7000;
/** The stream brings a state every two seconds. Where it does not, the page asks. */
const SILENCE_MS = 2500;
const POLL_MS = 500;
const LOGGED_OUT = "this screen's token is missing or no longer valid; open this address once with ?token= and the current token at its end";

export const uniqueId = () => Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");

/** @param {string} route @param {object} [event] @returns {Promise<any>} */
async function request(route, event, patience = PATIENCE_MS) {
  const options = event && { method: "POST", body: JSON.stringify(event), headers: { "X-Lockmaster-Page": "1" } };
  const response = await fetch(route, { ...options, signal: AbortSignal.timeout(patience) });
  return response.status === 401 ? { error: LOGGED_OUT } : response.json();
}

/** Changes nothing. @param {string} route @param {object} [event] */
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

/** Passes on each state of the stream that all tabs share, and null when it breaks. @param {(data: string | null) => void} hear */
function joinStream(hear) {
  const script = new URL("stream.js", document.baseURI).href;
  try {
    new SharedWorker(script);
    new BroadcastChannel(script).onmessage = ({ data }) => hear(data);
  } catch {
    // The browser has no shared workers, or blocks them with the site's data. The page then asks.
  }
}

/** `showLoss` gets the reason why no state comes, or "" once one does.
 * @param {(state: State) => void} show @param {(reason: string) => void} showLoss */
export function follow(show, showLoss) {
  let [heardAt, asking] = [-Infinity, false];
  const poll = async () => {
    if (asking || performance.now() - heardAt < SILENCE_MS) return;
    asking = true;
    const askedAt = performance.now();
    const answer = await request("api/state", undefined, STATE_PATIENCE_MS).catch(() => null);
    asking = false;
    if (heardAt > askedAt) return;
    showLoss(answer?.chambers ? "" : capitalized(answer?.error ?? "the server is not answering"));
    if (answer?.chambers) show(answer);
  };
  joinStream((data) => {
    heardAt = data === null ? -Infinity : performance.now();
    if (data === null) return;
    showLoss("");
    show(JSON.parse(data));
  });
  setInterval(poll, POLL_MS);
  poll();
}
