import type {
  Answer,
  Bridge,
  Fault,
  Payload,
  Purpose,
  Reply,
  RequestName,
  Saved,
} from "../../backend/protocol.ts";
import { browserBridge } from "./browser-bridge.ts";
import { notices } from "./notices.svelte.ts";

/** Electron's preload provides one; otherwise this page came from `conewalk ui`. */
export const bridge = (window as { conewalk?: Bridge }).conewalk ?? browserBridge;

export function faultText({ reason, file, place }: Fault): string {
  const where = [file, place && `line ${place.line}`].filter(Boolean).join(", ");
  return where ? `${where}: ${reason}` : sentence(reason);
}

/** Messages begin in lower case, to follow a file's name. A symbol or a variable keeps its case. */
export function sentence(reason: string): string {
  const text = reason.replace(/^(?:[a-z](?=[a-z]+[ ,:'])|a(?= ))/, (letter) =>
    letter.toUpperCase(),
  );
  return /[.?!]$/.test(text) ? text : `${text}.`;
}

/** Rejects with a readable message. */
export async function request<Name extends RequestName>(name: Name, payload: Payload<Name>) {
  return unwrap(await bridge.request(name, payload)) as Answer<Name>;
}

function unwrap(reply: Reply): unknown {
  if ("fault" in reply) throw new Error(faultText(reply.fault));
  return reply.answer;
}

/** Shows a failure to the user instead of rejecting. */
export function ask<Name extends RequestName>(name: Name, payload: Payload<Name>) {
  return request(name, payload).catch(notices.fail);
}

export function openFiles(files?: File[], purpose?: Purpose, folder?: string): void {
  const opening = files ? bridge.openFiles(files, purpose, folder) : bridge.chooseFiles(purpose);
  opening.then(unwrap).catch(notices.fail);
}

/** Tells the user where a file went, and says whether it went anywhere. */
export function deliver(saved: Saved | null | void): boolean {
  if (!saved) return false;
  if (saved.url)
    Object.assign(document.createElement("a"), { href: saved.url, download: saved.name }).click();
  notices.tell(`${saved.url ? "Downloaded" : "Saved"} ${saved.name}`);
  return true;
}

/** Needs no server. */
export function downloadText(name: string, text: string): boolean {
  return deliver({
    name,
    url: URL.createObjectURL(new Blob([text], { type: "application/octet-stream" })),
  });
}

export function copyText(text: string, what: string): void {
  navigator.clipboard.writeText(text).then(() => notices.tell(`Copied ${what}`), notices.fail);
}
