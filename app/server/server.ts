// The browser host: the backend and the page, on loopback, behind a random token.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import type { StartServer } from "../../src/cli/serve-window.ts";
import { Backend } from "../backend/backend.ts";
import { offerOf } from "../backend/files.ts";
import { pageFile, SECURITY_HEADERS } from "../backend/page.ts";
import type { Reply } from "../backend/protocol.ts";
import { replyTo } from "../backend/reply.ts";
import { admit, Refusal, requireLength } from "./guard.ts";
import { openUploadsSchema, Transfers } from "./transfers.ts";

const LONGEST_REQUEST = 32 * 2 ** 20;

export const startServer: StartServer = async ({ files, port }) => {
  const server = createServer({ requestTimeout: 0 }).listen(port, "127.0.0.1");
  await once(server, "listening");

  const token = randomBytes(24).toString("base64url");
  const backend = new Backend((name) => Promise.resolve(transfers.reserve(name)));
  const transfers: Transfers = new Transfers(backend.scratch);
  backend.files.open(files.map(offerOf));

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
      const { uploads, dataFor } = openUploadsSchema.parse(payload);
      backend.files.open(
        uploads.map((upload) => transfers.claim(upload)),
        dataFor,
      );
    });
  }

  async function get(route: string, response: ServerResponse): Promise<void> {
    if (route.startsWith("download/"))
      return transfers.send(route.slice("download/".length), response);
    if (route === "events") {
      response.writeHead(200, { ...SECURITY_HEADERS, "Content-Type": "text/event-stream" });
      response.on(
        "close",
        backend.subscribe((event) => response.write(`data: ${JSON.stringify(event)}\n\n`)),
      );
      return;
    }
    const file = pageFile(route);
    if (!file) throw new Refusal(404, "There is nothing here.");
    response.writeHead(200, file.headers).end(file.body);
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const route = admit(request, token);
    if (request.method === "GET") return get(route, response);
    if (request.method !== "POST") throw new Refusal(405, "Only GET and POST are served.");
    const reply = JSON.stringify(await post(route, request));
    response.writeHead(200, { ...SECURITY_HEADERS, "Content-Type": "application/json" }).end(reply);
  }

  server.on("request", (request: IncomingMessage, response: ServerResponse) => {
    respond(request, response).catch((error: Error) => {
      if (response.headersSent) return void response.destroy();
      const headers = {
        ...SECURITY_HEADERS,
        "Content-Type": "text/plain; charset=utf-8",
        Connection: "close",
      };
      response.writeHead(error instanceof Refusal ? error.status : 500, headers).end(error.message);
    });
  });

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      backend.dispose();
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
};
