import type { IncomingMessage, ServerResponse } from "node:http";
import { z } from "zod";
import type { Iteration, Result } from "../../src/problem/result.ts";
import type { RunEvent } from "../../src/run/request.ts";
import type { Arrival } from "../../src/watch/messages.ts";
import { frameReader } from "../../src/worker/frames.ts";
import type { Watched } from "../backend/watched.ts";
import { Refusal } from "./guard.ts";

const bytes = z.instanceof(Uint8Array);
const arrivalSchema = z.looseObject({
  problem: z.looseObject({ name: z.string().max(1000) }),
  bytes,
  siblings: z.array(z.tuple([z.string(), bytes])),
  options: z.looseObject({}),
  initial: z.object({ name: z.string(), bytes }).optional(),
});

/** Shows the run in a request's body as it comes. src/watch/messages.ts describes it. */
export async function receiveWatched(
  watched: Watched,
  request: IncomingMessage,
  response: ServerResponse,
  onArrival: () => void,
): Promise<void> {
  let tell: ((event?: RunEvent) => void) | undefined;
  let asEvent: ReturnType<typeof upgrader>;
  const read = frameReader((message) => {
    if (tell) return tell(asEvent(message as Parameters<typeof asEvent>[0]));
    if (!arrivalSchema.safeParse(message).success)
      throw new Refusal(400, "That is not a problem to watch.");
    asEvent = upgrader(message as Arrival);
    tell = watched.add(message as Arrival, () => response.write("\n"));
    response.writeHead(200).flushHeaders();
    onArrival();
  });
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) read(chunk as Buffer);
  } finally {
    tell?.();
  }
  response.end();
}

/** A program may have an older Conewalk than the window, which sends these in place of events. */
type News = { activity: string } | { row: Iteration } | { result: Result };

function upgrader({ problem: { sha256 }, options }: Arrival) {
  let index = 0;
  return (news: RunEvent | News): RunEvent => {
    if ("type" in news) return news;
    if ("activity" in news) return { type: "activity", text: news.activity };
    if ("row" in news) return { type: "row", index: index++, row: news.row };
    const { result } = news;
    const [median, rowSeconds] = [result.seconds, result.iterations.map((row) => row.seconds)];
    const timing = { median, least: median, most: median, repeats: 1, phases: [] };
    const run = { id: "", input: { sha256, dataFiles: [] }, options, result };
    return { type: "finished", trial: 0, run, times: { timing, rowSeconds } };
  };
}
