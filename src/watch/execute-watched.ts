import { once } from "node:events";
import { type ClientRequest, type IncomingMessage, request as post } from "node:http";
import { convert } from "../formats/convert.ts";
import { SDLCP_FORMAT } from "../problem/sdlcp.ts";
import { recordProblem } from "../report/build.ts";
import { execute, type Listener } from "../run/execute.ts";
import { hashOf, type Opened, RecipeInput } from "../run/open-recipe.ts";
import type { Trial } from "../run/request.ts";
import { encodeFrame } from "../worker/frames.ts";
import type { Arrival } from "./messages.ts";
import { findOrStartWindow } from "./windows.ts";

/** How long a window has to answer. */
const PATIENCE_MILLISECONDS = 10_000;

let lastNotice: string | undefined;

/** Also sends each run's events to a window. Whatever becomes of that never costs the answer. */
export const executeWatched: typeof execute = (request, listener, signal) => {
  let [task, isCancelled] = [0, false];
  let link: Awaited<ReturnType<typeof connect>> | undefined;
  const begin = async (opened: Opened, trial: Trial) => {
    const text = await connect(opened, trial).then(
      (made) => ((link = made).response.on("data", () => (isCancelled = true)), made.notice),
      (error: Error) => `This solve cannot be watched: ${error.message}.`,
    );
    // A loop of solves says it once.
    if (text !== lastNotice) listener({ type: "notice", text: (lastNotice = text) }, { opened });
  };
  const end = async ({ stream, response }: NonNullable<typeof link>) => {
    stream.end();
    if (!response.closed) await soon(response, "close").catch(() => {});
    stream.destroy();
    [link, isCancelled] = [undefined, false];
  };
  const forward: Listener = (event, atHand) => {
    const passOn = () => listener(event, atHand);
    if (link) send(link.stream, event);
    if (event.type === "reading") task = event.task;
    if (event.type === "started")
      return begin(atHand.opened!, request.tasks[task].trials[event.trial]).then(passOn);
    const isEnd = event.type === "finished" || event.type === "failed";
    return link && isEnd ? end(link).then(passOn) : passOn();
  };
  return execute(request, forward, {
    get aborted() {
      return isCancelled || signal?.aborted === true;
    },
  });
};

async function connect(opened: Opened, trial: Trial) {
  const arrival = arrivalOf(opened, trial);
  const { url, hasPage } = await findOrStartWindow();
  const headers = { Origin: new URL(url).origin };
  const stream = post(`${url}watch`, { method: "POST", headers, agent: false });
  stream.on("error", () => {}).setNoDelay();
  try {
    send(stream, arrival);
    const [response] = (await soon(stream, "response")) as [IncomingMessage];
    if (response.statusCode !== 200)
      throw new Error(`the window answered with status ${response.statusCode}`);
    const notice = hasPage ? `Watch at ${url}` : "Watch in Conewalk's window.";
    return { stream, response: response.on("error", () => {}), notice };
  } catch (error) {
    stream.destroy();
    throw error;
  }
}

/** A problem that has no file goes as CBF, which keeps its cones, signs and digits. */
function arrivalOf({ name, file, input }: Opened, { options, initial }: Trial): Arrival {
  if (!input && file.format === SDLCP_FORMAT)
    throw new Error("the window takes an SDLCP only from a file");
  const sent = input ?? {
    name: `${name}.cbf`,
    bytes: Buffer.concat(Array.from(convert(file, "cbf").chunks, (chunk) => Buffer.from(chunk))),
  };
  const hashes = () => ({ sha256: hashOf([sent.bytes]), dataFiles: [] });
  return {
    ...{ problem: recordProblem({ name: sent.name, file, hashes }), bytes: sent.bytes, options },
    siblings: [...(input?.siblings ?? [])],
    initial: initial && { name: initial.name, bytes: new RecipeInput(initial).bytes },
  };
}

function send(stream: ClientRequest, message: object): void {
  for (const piece of encodeFrame(message)) stream.write(piece);
}

const soon = (emitter: ClientRequest | IncomingMessage, event: string) =>
  once(emitter, event, { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) });
