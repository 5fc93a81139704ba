import { uniformSequence } from "../../src/script/random.ts";
import { EntryList } from "../../src/problem/entry-list.ts";

/** A polynomial is a list of terms [coefficient, power of x, power of y]. */
const times = (p, q) => p.flatMap(([a, i, j]) => q.map(([b, k, l]) => [a * b, i + k, j + l]));
const monomial = ([i, j]) => [[1, i, j]];

function powersUpTo(degree, isBivariate) {
  const powers = [];
  for (let i = 0; i <= degree; i++)
    for (let j = 0; j <= (isBivariate ? degree - i : 0); j++) powers.push([i, j]);
  return powers;
}

/**
 * A relaxation of min p, as a model, with its true value. p is that value, plus squares that vanish
 * at one point, plus perhaps a multiple of x − a where x ≥ a is active. So every order is exact.
 * Coefficients are small multiples of a quarter, which keeps the data free of rounding.
 */
export function relaxation(seed, highestOrder = 10) {
  const random = uniformSequence(seed);
  const integer = (low, high) => low + Math.floor(random() * (high - low + 1));
  for (let k = 0; k < 5; k++) random();

  const isBivariate = random() < 0.3;
  const half = integer(1, isBivariate ? 2 : 4);
  const order = integer(half, Math.max(half, isBivariate ? highestOrder / 2 : highestOrder));
  const [a, b, objective] = [integer(-6, 6) / 4, integer(-6, 6) / 4, integer(-8, 8) / 4];
  const bound = [
    [1, 1, 0],
    [-a, 0, 0],
  ];
  const p = [[objective, 0, 0]];
  for (let count = integer(1, 3); count > 0; count--) {
    const q = powersUpTo(half, isBivariate).map((powers) => [integer(-4, 4) / 4, ...powers]);
    q.push([-q.reduce((sum, [c, i, j]) => sum + c * a ** i * b ** j, 0), 0, 0]);
    p.push(...times(q, q));
  }
  const isBounded = random() < 0.5;
  if (isBounded) p.push(...times([[integer(1, 8) / 4, 0, 0]], bound));

  const all = powersUpTo(2 * order, isBivariate);
  const multipliers = [
    { g: monomial([0, 0]), basis: powersUpTo(order, isBivariate) },
    ...(isBounded ? [{ g: bound, basis: powersUpTo(order - 1, isBivariate) }] : []),
  ].map(({ g, basis }) =>
    basis.map((u) => basis.map((v) => times(times(monomial(u), monomial(v)), g))),
  );
  const isMoment = random() < 0.5;
  const text = (isMoment ? momentModel : gramModel)(p, all, multipliers);
  const name = `${isMoment ? "moment" : "squares"} ${isBivariate ? 2 : 1} ${order}`;
  return { name, text, status: "solved", objective };
}

function momentModel(p, all, multipliers) {
  const moment = (i, j) =>
    i + j === 0 ? 1 : `y(${all.findIndex(([k, l]) => k === i && l === j)})`;
  const mean = (q) => q.map(([c, i, j]) => `(${c})*${moment(i, j)}`).join("+");
  const matrices = multipliers.map(
    (M) => `[${M.map((row) => row.map(mean).join(", ")).join("; ")}] >= 0`,
  );
  return [`variable y(${all.length - 1})`, `minimize(${mean(p)})`, ...matrices].join("\n");
}

function gramModel(p, all, multipliers) {
  const coefficient = (q, [i, j]) =>
    q.reduce((sum, [c, k, l]) => sum + (k === i && l === j ? c : 0), 0);
  const equations = all.map((powers, index) => {
    const terms = multipliers.flatMap((M, m) =>
      M.flatMap((row, r) =>
        row.flatMap((q, c) =>
          coefficient(q, powers) ? `(${coefficient(q, powers)})*Q${m}(${r + 1},${c + 1})` : [],
        ),
      ),
    );
    return `${[...terms, ...(index === 0 ? ["t"] : [])].join("+")} == ${coefficient(p, powers)}`;
  });
  const grams = multipliers.map((M, m) => `variable Q${m}(${M.length},${M.length}) semidefinite`);
  return [...grams, "variable t", "maximize(t)", ...equations].join("\n");
}

/**
 * The moment relaxation of order 3 of min cᵀx on the unit sphere, whose value is −‖c‖. y holds the
 * moments, and the sphere's equation gives equalities on them. A monomial is a list of variables.
 */
export function sphereMoments(c) {
  const monomials = [[]];
  for (const u of monomials)
    if (u.length < 6) for (let i = u.at(-1) ?? 0; i < c.length; i++) monomials.push([...u, i]);
  const numbers = new Map(monomials.map((u, k) => [u.join(), k]));
  const list = new EntryList();
  const add = (u, block, i, j, value) =>
    list.add(numbers.get(u.toSorted().join()), block, i, j, u.length === 0 ? value : -value);
  const [basis, multipliers] = [3, 4].map((most) => monomials.filter((u) => u.length <= most));
  basis.forEach((u, i) => basis.forEach((v, j) => i <= j && add([...u, ...v], 0, i, j, 1)));
  multipliers.forEach((u, k) => {
    add(u, 1, k, k, -1);
    c.forEach((_, i) => add([...u, i, i], 1, k, k, 1));
  });
  return {
    blocks: [
      { kind: "semidefinite", order: basis.length },
      { kind: "free", order: multipliers.length },
    ],
    b: Float64Array.from(monomials.slice(1), (u) => (u.length === 1 ? -c[u[0]] : 0)),
    entries: list.toEntries(),
  };
}

/**
 * The least constant term with which a quartic in n variables is a sum of squares. Each of its other
 * terms is a coefficient and the variables that it multiplies, counted from 1.
 */
export function leastConstant(n, terms) {
  const basis = [];
  for (let i = 0; i <= n; i++) for (let j = i; j <= n; j++) basis.push([i, j]);
  const keyOf = (factors) => `${factors.filter(Boolean).sort((a, b) => a - b)}`;
  const [matrices, list] = [new Map([["", 0]]), new EntryList()];
  basis.forEach((left, i) =>
    basis.slice(i).forEach((right, k) => {
      const key = keyOf([...left, ...right]);
      if (!matrices.has(key)) matrices.set(key, matrices.size);
      list.add(matrices.get(key), 0, i, i + k, 1);
    }),
  );
  const b = new Float64Array(matrices.size - 1);
  for (const [coefficient, ...factors] of terms) b[matrices.get(keyOf(factors)) - 1] += coefficient;
  return { blocks: [{ kind: "semidefinite", order: basis.length }], b, entries: list.toEntries() };
}
