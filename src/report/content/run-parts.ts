import type { ExactMatrix, Result } from "../../problem/result.ts";
import { type Part, section } from "./document.ts";
import { type Fact, proofFacts } from "./facts.ts";
import { whyNotSuperlinear } from "./slowness.ts";
import { type Column, tabulate } from "./tables.ts";
import { capitalised, COVERAGE, HYPOTHESIS_NAMES } from "./words.ts";

export function proofParts({ proof }: Result): Part[] {
  if (!proof) return [];
  return section(
    "Proof",
    { kind: "facts", facts: proofFacts(proof) },
    { kind: "list", items: proof.statements },
    ...(proof.matrices ?? []).flatMap(exactParts),
  );
}

function exactParts({ name, entries, L, D }: ExactMatrix): Part[] {
  const shown = (text: string, rows: string[][]): Part[] => {
    const columns = rows[0].map((_, j): Column<string[]> => [
      String(j + 1),
      (row) => row[j].replace("-", "−"),
    ]);
    return [
      { kind: "paragraph", text },
      { kind: "table", table: tabulate(columns, rows, 0) },
    ];
  };
  if (entries.flat().length === 1)
    return [{ kind: "paragraph", text: `${name} = ${entries[0][0].replace("-", "−")}` }];
  if (!L || !D) return shown(`${name}, exactly:`, entries);
  return [
    ...shown(`${name}, exactly:`, entries),
    ...shown(`${name} = L D Lᵀ, with D = diag(${D.join(", ")}) and this L:`, L),
  ];
}

export function theoremParts(run: Result): Part[] {
  const { theorem } = run;
  const slowness = whyNotSuperlinear(run);
  if (!theorem) return [];
  const facts = theorem.hypotheses.map(({ status, statement, evidence }): Fact => [
    HYPOTHESIS_NAMES[status],
    `${capitalised(statement).replace(/\.$/, "")}. ${capitalised(evidence)}`,
  ]);
  return section(
    "The theorem",
    { kind: "paragraph", text: [COVERAGE[theorem.status], slowness].filter(Boolean).join(" ") },
    { kind: "facts", facts },
  );
}

export function presolveParts({ presolve }: Result): Part[] {
  return section("Presolve", { kind: "list", items: presolve });
}
