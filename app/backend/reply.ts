import { faultOf } from "../../src/worker/messages.ts";
import type { Reply } from "./protocol.ts";

export async function replyTo(work: () => unknown): Promise<Reply> {
  try {
    return { answer: await work() };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}
