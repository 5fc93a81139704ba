import { Matrix, QR, solve } from "ml-matrix";
import { uniformSequence } from "../../src/script/random.ts";

const QUESTIONS = ["lyapunov", "discrete", "h2", "hinf", "feedback"];
const FORMS = ["cascade", "companion", "dense"];

const literal = (M) => `[${M.to2DArray().join("; ")}]`;

/**
 * A control problem in awkward units, with its true answer. The system is a chain of first-order
 * lags, ∏ pₖ / (s + pₖ), so its poles and its peak gain are known whatever its states are.
 */
export function controlProblem(seed, question = QUESTIONS[seed % QUESTIONS.length]) {
  const random = uniformSequence(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const decades = (low, high) => 10 ** (low + (high - low) * random());
  for (let k = 0; k < 5; k++) random();

  const n = pick([2, 3, 4, 5, 6, 7, 8]);
  const form = pick(FORMS);
  const poles = Array.from({ length: n }, () => decades(-0.5, 0.5));
  const isStable = question.startsWith("h") || random() < 0.6;
  if (!isStable) poles[pick([...poles.keys()])] *= -1;
  const plain = realise(poles, form, random);

  const [rate, gain] = [decades(-6, 9), decades(-6, 9)];
  const spread = pick([0, 3, 9]);
  const units = poles.map(() => decades(-spread, spread));
  const inUnits = (M) => M.clone().mulColumnVector(units).divRowVector(units);
  // Tustin's map takes the left half-plane to the unit disc.
  const I = Matrix.eye(n);
  const sampled = solve(I.clone().mul(5).sub(plain.A), I.clone().mul(5).add(plain.A));
  const A = question === "discrete" ? inUnits(sampled) : inUnits(plain.A).mul(rate);
  const B = plain.B.clone()
    .mulColumnVector(units)
    .mul(rate * gain);
  const C = plain.C.clone().divRowVector(units);
  const data = `A = ${literal(A)};\nB = ${literal(B)};\nC = ${literal(C)};\nvariable P(${n},${n}) symmetric`;

  const stability = { status: isStable ? "solved" : "primal_infeasible" };
  const [constraints, truth] = {
    lyapunov: ["P > 0\nA'*P + P*A < 0", stability],
    discrete: ["P > 0\nA'*P*A - P < 0", stability],
    h2: [
      "minimize(C*P*C')\nA*P + P*A' + B*B' <= 0",
      { status: "solved", objective: rate * gain ** 2 * squaredH2Norm(plain) },
    ],
    hinf: [
      "variable g\nminimize(g)\nP > 0\n[A'*P + P*A, P*B, C'; B'*P, -g, 0; C, 0, -g] < 0",
      { status: "solved", objective: gain },
    ],
    // The chain is controllable, so any decay rate can be reached.
    feedback: [
      `variable Y(1,${n})\nP > 0\nA*P + P*A' + B*Y + Y'*B' + ${2 * rate * decades(-1, 0.5)}*P < 0`,
      { status: "solved" },
    ],
  }[question];
  return { name: `${question} ${form} ${n}`, text: `${data}\n${constraints}\n`, ...truth };
}

function realise(poles, form, random) {
  const n = poles.length;
  const [A, B, C] = [Matrix.zeros(n, n), Matrix.zeros(n, 1), Matrix.zeros(1, n)];
  C.set(0, 0, 1);
  if (form === "companion") {
    let rising = [1];
    for (const p of poles) rising = [...rising, 0].map((a, k) => p * a + (rising[k - 1] ?? 0));
    for (let k = 0; k < n; k++) A.set(n - 1, k, -rising[k]);
    for (let k = 1; k < n; k++) A.set(k - 1, k, 1);
    return { A, B: B.set(n - 1, 0, rising[0]), C };
  }
  poles.forEach((p, k) => {
    A.set(k, k, -p);
    if (k < n - 1) A.set(k, k + 1, p);
    else B.set(k, 0, p);
  });
  if (form === "cascade") return { A, B, C };
  const Q = new QR(Matrix.rand(n, n, { random }).sub(0.5)).orthogonalMatrix;
  return { A: Q.mmul(A).mmul(Q.transpose()), B: Q.mmul(B), C: C.mmul(Q.transpose()) };
}

/** C W Cᵀ, where A W + W Aᵀ + B Bᵀ = 0. */
function squaredH2Norm({ A, B, C }) {
  const I = Matrix.eye(A.rows);
  const W = solve(A.kroneckerProduct(I).add(I.kroneckerProduct(A)), B.kroneckerProduct(B).neg());
  return C.kroneckerProduct(C).mmul(W).get(0, 0);
}
