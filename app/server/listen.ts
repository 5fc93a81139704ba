import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { publishWindow } from "../../src/watch/windows.ts";
import { SECURITY_HEADERS } from "../backend/page.ts";
import { admit, Refusal } from "./guard.ts";

type Respond = (route: string, request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** Serves on loopback, behind a random token, and lets this user's programs find the address. */
export async function listen(
  { port, hasPage }: { port: number; hasPage: boolean },
  respond: Respond,
) {
  const token = randomBytes(24).toString("base64url");
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    const answer = async () => respond(admit(request, token), request, response);
    answer().catch((error: Error) => {
      if (response.headersSent) return void response.destroy();
      const headers = {
        ...SECURITY_HEADERS,
        "Content-Type": "text/plain; charset=utf-8",
        Connection: "close",
      };
      response.writeHead(error instanceof Refusal ? error.status : 500, headers).end(error.message);
    });
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`;
  const withdraw = publishWindow({ url, hasPage });
  return {
    url,
    async close() {
      withdraw();
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
