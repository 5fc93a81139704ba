import type { Result } from "../../problem/result.ts";
import { type Part, section } from "./document.ts";
import { type Fact, proofFacts } from "./facts.ts";
import { capitalised, COVERAGE, HYPOTHESIS_NAMES } from "./words.ts";

export function proofParts({ proof }: Result): Part[] {
  if (!proof) return [];
  return section(
    "Proof",
    { kind: "facts", facts: proofFacts(proof) },
    { kind: "list", items: proof.statements },
  );
}

export function theoremParts({ theorem }: Result): Part[] {
  if (!theorem) return [];
  const facts = theorem.hypotheses.map(({ status, statement, evidence }): Fact => [
    HYPOTHESIS_NAMES[status],
    `${capitalised(statement).replace(/\.$/, "")}. ${capitalised(evidence)}`,
  ]);
  return section(
    "The theorem",
    { kind: "paragraph", text: COVERAGE[theorem.status] },
    { kind: "facts", facts },
  );
}

export function presolveParts({ presolve }: Result): Part[] {
  return section("Presolve", { kind: "list", items: presolve });
}
