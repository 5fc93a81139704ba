import { LIMITS, MOST_FILES } from "../../../src/problem/limits.ts";
import { byteSize } from "../../../src/report/content/numbers.ts";
import type { BackendEvent, Bridge, Purpose, Reply } from "../../backend/protocol.ts";

async function post(route: string, body: BodyInit): Promise<Reply> {
  try {
    const response = await fetch(route, { method: "POST", body });
    return response.ok
      ? ((await response.json()) as Reply)
      : { fault: { reason: await response.text() } };
  } catch {
    return { fault: { reason: "Conewalk's server cannot be reached, or a file cannot be read" } };
  }
}

async function openFiles(files: File[], purpose?: Purpose, folder?: string): Promise<Reply> {
  if (files.length > MOST_FILES)
    return { fault: { reason: `that is more than the limit of ${MOST_FILES} files` } };
  const uploads = [];
  let refusal: Reply | undefined;
  for (const file of files) {
    const reason = `the file has ${byteSize(file.size)}; the limit is ${byteSize(LIMITS.fileBytes)}`;
    const reply = file.size > LIMITS.fileBytes ? { fault: { reason } } : await post("upload", file);
    if ("fault" in reply) refusal = { fault: { ...reply.fault, file: file.name } };
    else uploads.push({ id: reply.answer, name: file.name });
  }
  const reply = await post("open", JSON.stringify({ uploads, purpose, folder }));
  return refusal ?? reply;
}

/** Addresses are relative, and so carry the token that is in the page's own. */
export const browserBridge: Bridge = {
  kind: "browser",
  request: (name, payload) => post(`request/${name}`, JSON.stringify(payload)),
  subscribe(listener, onLost) {
    const events = new EventSource("events");
    events.onmessage = ({ data }) => listener(JSON.parse(data as string) as BackendEvent);
    events.onerror = onLost;
  },
  openFiles,
  chooseFiles: (purpose) =>
    new Promise((resolve) => {
      const input = Object.assign(document.createElement("input"), {
        type: "file",
        multiple: true,
      });
      input.onchange = () => resolve(openFiles([...(input.files ?? [])], purpose));
      input.oncancel = () => resolve({});
      input.click();
    }),
};
