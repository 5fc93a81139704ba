import { isDefinite, type Result, stepCount, worstError } from "../../problem/result.ts";
import { brief, exponential } from "./numbers.ts";

export type LabelledRun = Result & { label: string; style: number };

/** Times that differ by a smaller factor are noise: among repeats, and between single runs. */
const TIME_NOISE = { repeated: 1.1, single: 1.3 };
/** An error depends on where the last step happens to land. */
const ERROR_NOISE = 10;

const listed = (runs: LabelledRun[]) =>
  new Intl.ListFormat("en-GB").format(runs.map((run) => run.label));

export function iterationsOf({ iterations, auxiliary }: Result): number {
  return stepCount(iterations) + stepCount(auxiliary?.iterations);
}

function isSlower(run: Result, best: Result): boolean {
  const isRepeated = [run, best].every(({ timing }) => timing && timing.repeats > 1);
  const noise = isRepeated ? TIME_NOISE.repeated : TIME_NOISE.single;
  return run.seconds > noise * best.seconds && (run.timing?.least ?? Infinity) > best.seconds;
}

const CONTESTS = {
  iterations: { of: iterationsOf, loses: (run, best) => iterationsOf(run) > iterationsOf(best) },
  time: { of: (run) => run.seconds, loses: isSlower },
  accuracy: {
    of: worstError,
    loses: (run, best) => worstError(run) > ERROR_NOISE * worstError(best),
  },
} satisfies Record<string, { of(run: Result): number; loses(run: Result, best: Result): boolean }>;

export type Contest = keyof typeof CONTESTS;

/** Of the runs with an answer: the fewest that each beat all the others beyond the noise, and the best of those. */
export function standings(runs: LabelledRun[], contest: Contest) {
  const { of, loses } = CONTESTS[contest];
  // A log's times are from another machine or moment, and its errors are measured otherwise.
  const entrants = runs.filter(({ imported }) => !imported || contest === "iterations");
  const ranked = entrants.filter(({ status }) => isDefinite(status)).sort((a, b) => of(a) - of(b));
  const isClearCut = (count: number) =>
    ranked
      .slice(0, count)
      .every((winner) => ranked.slice(count).every((run) => loses(run, winner)));
  const count = ranked.findIndex((_, k) => k > 0 && isClearCut(k));
  return count < 0
    ? { winners: ranked, next: undefined }
    : { winners: ranked.slice(0, count), next: ranked[count] };
}

/** One sentence on which run won. */
export function conclusionOf(runs: LabelledRun[]): string {
  const unanswered = runs.filter(({ status }) => !isDefinite(status));
  const answered = runs.filter((run) => !unanswered.includes(run));
  if (answered.length === 0) return "No run reached an answer.";
  if (answered.length === 1) return `Only ${listed(answered)} reached an answer.`;
  const clause = (
    contest: Contest,
    draw: string,
    win: (best: Result, next: LabelledRun) => string,
  ) => {
    const { winners, next } = standings(runs, contest);
    // The lead that is quoted holds for every winner.
    return next ? `${listed(winners)} ${win(winners[winners.length - 1], next)}` : draw;
  };
  const own = answered.filter(({ imported }) => !imported);
  const tie = (what: string) =>
    own.length > 2
      ? `no run is clear of the next in ${what}`
      : `the difference in ${what} is within the noise`;
  const clauses = [
    clause(
      "iterations",
      `Each run took ${iterationsOf(answered[0])} iterations`,
      (best, next) => `won on iterations (${iterationsOf(best)} against ${iterationsOf(next)})`,
    ),
    clause(
      "time",
      tie("time"),
      (best, next) =>
        `won on time (${brief(next.seconds / best.seconds, 2)} times as fast as ${next.label})`,
    ),
    clause(
      "accuracy",
      tie("accuracy"),
      (best, next) =>
        `won on accuracy (${exponential(worstError(best))} against ${exponential(worstError(next))})`,
    ),
  ].slice(0, own.length > 1 ? undefined : 1);
  const remarks = [
    ...(own.length < answered.length ? ["imported runs are not ranked on time or accuracy"] : []),
    ...(unanswered.length > 0 ? [`${listed(unanswered)} reached no answer`] : []),
  ];
  return `${[...clauses, ...remarks].join("; ")}.`;
}
