import type { IncomingMessage, ServerResponse } from "node:http";
import { z } from "zod";
import type { Arrival, News } from "../../src/watch/messages.ts";
import { frameReader } from "../../src/worker/frames.ts";
import type { Watched } from "../backend/watched.ts";
import { Refusal } from "./guard.ts";

const bytes = z.instanceof(Uint8Array);
const arrivalSchema = z.looseObject({
  problem: z.looseObject({ name: z.string().max(1000) }),
  bytes,
  siblings: z.array(z.tuple([z.string(), bytes])),
  options: z.looseObject({}),
});

/** Shows the run in a request's body as it comes. src/watch/messages.ts describes it. */
export async function receiveWatched(
  watched: Watched,
  request: IncomingMessage,
  response: ServerResponse,
  onArrival: () => void,
): Promise<void> {
  let tell: ((news?: News) => void) | undefined;
  const read = frameReader((message) => {
    if (tell) return tell(message as News);
    if (!arrivalSchema.safeParse(message).success)
      throw new Refusal(400, "That is not a problem to watch.");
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
