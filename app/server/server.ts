// The browser host: the backend and the page, on loopback, behind a random token.
import type { IncomingMessage, ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import type { StartServer } from "../../src/cli/serve-window.ts";
import { Backend } from "../backend/backend.ts";
import { offerOf } from "../backend/offers.ts";
import { pageFile, SECURITY_HEADERS } from "../backend/page.ts";
import type { Reply } from "../backend/protocol.ts";
import { replyTo } from "../backend/reply.ts";
import { Refusal, requireLength } from "./guard.ts";
import { listen } from "./listen.ts";
import { receiveWatched } from "./receive-watched.ts";
import { openUploadsSchema, Transfers } from "./transfers.ts";

const LONGEST_REQUEST = 32 * 2 ** 20;

export const startServer: StartServer = async ({ files, port, onUnseen }) => {
  const backend = new Backend((name) => Promise.resolve(transfers.reserve(name)));
  const transfers: Transfers = new Transfers(backend.session.folder);
  let [pages, lastUse] = [0, process.uptime()];

  async function post(route: string, request: IncomingMessage): Promise<Reply> {
    if (route === "upload") return { answer: await transfers.receive(request) };
    requireLength(request, LONGEST_REQUEST);
    const payload = await json(request).catch(() =>
      Promise.reject(new Refusal(400, "That is not JSON.")),
    );
    if (route.startsWith("request/"))
      return backend.handle(route.slice("request/".length), payload);
    if (route !== "open") throw new Refusal(404, "There is nothing here.");
    return replyTo(() => {
      const { uploads, purpose, folder } = openUploadsSchema.parse(payload);
      backend.open(
        uploads.map((upload) => transfers.claim(upload)),
        purpose,
        folder,
      );
    });
  }

  async function get(route: string, response: ServerResponse): Promise<void> {
    if (route.startsWith("download/"))
      return transfers.send(route.slice("download/".length), response);
    if (route === "events") {
      response.writeHead(200, { ...SECURITY_HEADERS, "Content-Type": "text/event-stream" });
      const unsubscribe = backend.subscribe((event) =>
        response.write(`data: ${JSON.stringify(event)}\n\n`),
      );
      response.on("close", unsubscribe);
      return;
    }
    const file = pageFile(route);
    if (!file) throw new Refusal(404, "There is nothing here.");
    response.writeHead(200, file.headers).end(file.body);
  }

  async function respond(route: string, request: IncomingMessage, response: ServerResponse) {
    const isPage = route === "events";
    pages += Number(isPage);
    response.on("close", () => ([pages, lastUse] = [pages - Number(isPage), process.uptime()]));
    if (request.method === "GET") return get(route, response);
    if (request.method !== "POST") throw new Refusal(405, "Only GET and POST are served.");
    if (route === "watch")
      return receiveWatched(backend.watched, request, response, () => pages > 0 || onUnseen());
    const reply = JSON.stringify(await post(route, request));
    response.writeHead(200, { ...SECURITY_HEADERS, "Content-Type": "application/json" }).end(reply);
  }

  const server = await listen({ port, hasPage: true }, respond).catch((error: unknown) => {
    backend.dispose();
    throw error;
  });
  try {
    backend.open(files.map(offerOf));
  } catch (error) {
    backend.dispose();
    await server.close();
    throw error;
  }
  return {
    url: server.url,
    idleSeconds: () => (pages > 0 || backend.isRunning ? 0 : process.uptime() - lastUse),
    close() {
      backend.dispose();
      return server.close();
    },
  };
};
