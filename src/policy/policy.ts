import type { Attempt, Budget, Next, Question, Settings } from "./attempt.ts";
import { agree, believed, isSolution } from "./belief.ts";
import { isAffordable, plainPrecision } from "./budget.ts";
import { FALLBACKS } from "./fallbacks.ts";
import { type Doubt, INQUIRIES } from "./questions.ts";

export interface Conclusion {
  answer: Attempt;
  /** The series that the user saw last. A second opinion may have improved on its best point. */
  shown: Attempt[];
  doubts: Doubt[];
  /** What each second opinion found, or else the answer that it overturned. */
  others: Partial<Record<Question, Attempt>>;
  /** What the problem without its faces gave, if the answer is at odds with it. */
  dissent?: Attempt["reduced"];
}

/**
 * What to try next, or else the conclusion. It depends on its arguments alone.
 *
 * A series of attempts goes on while a fallback applies to its last one. Its answer is then put to
 * each second opinion that applies, which is a series too. One that overturns it is repeated in sight.
 */
export function decide(all: readonly Attempt[][], budget: Budget): Next | Conclusion {
  const series = all[all.length - 1];
  const last = series[series.length - 1];
  const isOver = budget.isSpent || last.stop === "interrupted";
  for (const fallback of isOver ? [] : FALLBACKS) {
    const next = fallback(last, budget, series);
    if (next) return next;
  }

  const rest = all.slice(1);
  let [shown, answer] = [all[0], believed(all[0])];
  const [doubts, others]: [Doubt[], Conclusion["others"]] = [[], {}];
  for (const question of Object.keys(INQUIRIES) as Question[]) {
    if (!INQUIRIES[question].applies(answer, budget, shown)) continue;
    const hidden = rest[0]?.[0].settings.question === question ? rest.shift() : undefined;
    const isOpen = rest.length === 0 && !isOver;
    const settings = isOpen && !hidden && inquire(question, answer, shown[0].settings, budget);
    if (settings) return { settings, event: "" };

    const opinion = hidden && opinionOf(hidden);
    const { overturns, adopts, doubt } = INQUIRIES[question].rule(answer, opinion, budget, shown);
    if (doubt) doubts.push(doubt);
    others[question] = overturns ? answer : opinion;
    if (opinion && (adopts || overturns)) answer = opinion;
    if (overturns && hidden && isOpen) {
      const again = { ...hidden[0].settings, question: undefined };
      return { settings: again, event: `restarted in ${again.precision}, ${overturns}` };
    }
    if (overturns && rest.length > 0) answer = believed((shown = rest.splice(0, 1)[0]));
  }
  if (isSolution(answer) && answer.hasLeft) doubts.push("unsettled");
  // Removing faces is exact, so a point that disagrees owes its objective to its errors.
  const exact = shown.findLast((one) => one.presolved.removedFaces && one.reduced.holds)?.reduced;
  const isWhole = answer.kind === "solution" && !answer.presolved.removedFaces;
  const dissent = isWhole && exact && !agree(answer, exact) ? exact : undefined;
  return { answer, shown, doubts, others, dissent };
}

/** The settings of a second opinion, if one is affordable. */
function inquire(question: Question, answer: Attempt, first: Settings, budget: Budget) {
  const { options } = budget;
  const { noise, dropsLooseBounds, presolve, model } =
    question === "noise" ? first : answer.settings;
  for (const [changes, work] of INQUIRIES[question].ways(answer, budget)) {
    const settings: Settings = {
      ...{ question, noise, dropsLooseBounds, presolve, precision: plainPrecision(options) },
      ...{ method: "long-steps", model: question === "noise" ? model : "homogeneous", ...changes },
      ...(!options.presolve && { presolve: "none" }),
    };
    const isAllowed = options.precision === "auto" || options.precision === settings.precision;
    if (isAllowed && isAffordable(settings, budget, work)) return settings;
  }
  return undefined;
}

/** That a series went past a ray to a solution counts, even if rounding is all that admits it. */
function opinionOf(series: Attempt[]): Attempt {
  const [best, last] = [believed(series), series[series.length - 1]];
  return isSolution(last) && best.kind !== "solution" ? last : best;
}
