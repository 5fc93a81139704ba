import { readCertificate } from "../formats/certificate.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { checkExactly } from "../verify/proof/exact-check.ts";
import { asSdpa } from "./certify.ts";

/** The judgement of a certificate, in the terms of its SDPA problem. */
export interface CertificateCheck {
  status: "proven" | "rejected";
  verdict: string;
  /** Exact, and null where unproven. */
  lower: string | null;
  upper: string | null;
  statements: string[];
  warnings: string[];
}

const CLAIMS = {
  Y: "Y is feasible, so the optimum is at least",
  x: "x is feasible, so the optimum is at most",
  YRay: "no x is feasible",
  xRay: "no Y is feasible",
};

/** Trusts nothing in the certificate, and solves nothing. */
export function checkCertificate(file: ProblemFile, name: string, bytes: Buffer): CertificateCheck {
  const { problem, notes: warnings, sdpa } = asSdpa(file, name);
  const bounds: Pick<CertificateCheck, "lower" | "upper"> = { lower: null, upper: null };
  const rejected = (why: string): CertificateCheck => ({
    ...{ status: "rejected", verdict: `Rejected: ${why}.`, lower: null, upper: null },
    ...{ statements: [], warnings },
  });
  const statements: string[] = [];
  for (const { key, side, isRay, point, claim } of readCertificate(name, bytes, problem, sdpa)) {
    const found = checkExactly(problem, side, isRay, point);
    if (typeof found === "string") return rejected(`${key} ${found}`);
    const bound = found.negated().toFraction();
    if (claim && claim.toFraction() !== bound)
      return rejected(`${key} gives ${bound}, and not the bound that is stated`);
    if (!isRay) bounds[side === "X" ? "lower" : "upper"] = bound;
    const decimal = bound.includes("/")
      ? `, which is about ${Number(found.negated().toString(15))}`
      : "";
    statements.push(`Proven: ${CLAIMS[key]}${isRay ? "" : ` ${bound}${decimal}`}.`);
  }
  if (statements.length === 0) return rejected("the certificate holds no point");
  const isExact = bounds.lower !== null && bounds.lower === bounds.upper;
  const verdict = `The certificate holds${isExact ? `: the optimum is exactly ${bounds.lower}` : ""}.`;
  return { status: "proven", verdict, ...bounds, statements, warnings };
}
