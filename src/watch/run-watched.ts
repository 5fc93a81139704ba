import { once } from "node:events";
import { type ClientRequest, type IncomingMessage, request } from "node:http";
import { convert } from "../formats/convert.ts";
import type { Options } from "../problem/options.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import { SDLCP_FORMAT } from "../problem/sdlcp.ts";
import { recordProblem } from "../report/build.ts";
import { run } from "../run.ts";
import { encodeFrame } from "../worker/frames.ts";
import type { Arrival, News, Shown } from "./messages.ts";
import { findOrStartWindow } from "./windows.ts";

/** How long a window has to answer. */
const PATIENCE_MILLISECONDS = 10_000;

let lastNotice: string | undefined;

/** Runs here, and draws the run in a window. Whatever becomes of that never costs the answer. */
export async function runWatched(
  shown: Shown,
  options: Options,
  controls: RunControls,
  notify: (notice: string) => void,
): Promise<Outcome> {
  const link = await connect(shown, options).catch((error: Error) => ({
    notice: `This solve cannot be watched: ${error.message}.`,
  }));
  // A loop of solves says it once.
  if (link.notice !== lastNotice) notify((lastNotice = link.notice));
  if (!("stream" in link)) return run(shown.file, options, controls);

  const { stream, response } = link;
  let isCancelled = false;
  response.on("data", () => (isCancelled = true));
  try {
    const outcome = await run(shown.file, options, {
      ...controls,
      signal: {
        get aborted() {
          return isCancelled || controls.signal?.aborted === true;
        },
      },
      onActivity(activity) {
        send(stream, { activity });
        controls.onActivity?.(activity);
      },
      onIteration(row, readPoint) {
        send(stream, { row });
        controls.onIteration?.(row, readPoint);
      },
    });
    send(stream, { result: outcome.result });
    stream.end();
    if (!response.closed) await soon(response, "close").catch(() => {});
    return outcome;
  } finally {
    stream.destroy();
  }
}

async function connect(shown: Shown, options: Options) {
  const arrival = arrivalOf(shown, options);
  const { url, hasPage } = await findOrStartWindow();
  const stream = request(`${url}watch`, {
    method: "POST",
    headers: { Origin: new URL(url).origin },
    agent: false,
  });
  stream.on("error", () => {}).setNoDelay();
  try {
    send(stream, arrival);
    const [response] = (await soon(stream, "response")) as [IncomingMessage];
    if (response.statusCode !== 200)
      throw new Error(`the window answered with status ${response.statusCode}`);
    return {
      stream,
      response: response.on("error", () => {}),
      notice: hasPage ? `Watch at ${url}` : "Watch in Conewalk's window.",
    };
  } catch (error) {
    stream.destroy();
    throw error;
  }
}

/** A problem that has no file goes as CBF, which keeps its cones, signs and digits. */
function arrivalOf({ name, file, bytes, siblings }: Shown, options: Options): Arrival {
  if (!bytes && file.format === SDLCP_FORMAT)
    throw new Error("the window takes an SDLCP only from a file");
  const input = bytes
    ? { name, bytes }
    : {
        name: `${name}.cbf`,
        bytes: Buffer.concat(
          Array.from(convert(file, "cbf").chunks, (chunk) => Buffer.from(chunk)),
        ),
      };
  return { problem: recordProblem(input, file), bytes: input.bytes, siblings, options };
}

function send(stream: ClientRequest, message: Arrival | News): void {
  for (const piece of encodeFrame(message)) stream.write(piece);
}

const soon = (emitter: ClientRequest | IncomingMessage, event: string) =>
  once(emitter, event, { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) });
