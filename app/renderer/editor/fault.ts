import type { Fault } from "../../backend/protocol.ts";
import type { Tab } from "../state/tab.svelte.ts";

/** What is wrong with the text as it stands. Reading it stops at the first solve, so only a run finds later mistakes. */
export function faultOf({ file, selected }: Tab): Fault | undefined {
  const later = file.outdated ? undefined : selected?.fault;
  return file.fault ?? (later?.place && later);
}
