import { isBreakdown } from "../../native/workspace.ts";
import type { Attempt, Budget, Settings } from "../../policy/attempt.ts";
import { agree, believed, isRival, isSolution, owesToRounding } from "../../policy/belief.ts";
import { morePrecise, mostIterations } from "../../policy/budget.ts";
import { type Conclusion, decide } from "../../policy/policy.ts";
import { REACH } from "../../policy/thresholds.ts";
import type { Options, Precision } from "../../problem/options.ts";
import { ruledOut } from "../../verify/rays.ts";
import { exposureToRival } from "../../verify/survival.ts";
import type { Answer } from "../answer.ts";
import { budgetOf } from "./budget.ts";
import { secondsPerFactorisation } from "./cost.ts";
import { defaultStart } from "./default-start.ts";
import { findingsOf } from "./findings.ts";
import { follow } from "./follow.ts";
import type { Journal } from "../journal.ts";
import { Finish } from "./methods/finish.ts";
import { longSteps } from "./methods/mehrotra.ts";
import { withinBound } from "./paper/bounded.ts";
import type { Preparation } from "../preparation.ts";
import { chargedToChecks } from "../profile.ts";
import type { Ending, Setup } from "./setup.ts";

/** For each second opinion, which has no row in the table to count against the user's limit. */
const MOST_HIDDEN_ITERATIONS = 200;

/** Makes the attempts that the policy asks for, until it concludes. */
export class Attempts {
  private readonly series: Attempt[][] = [];
  private readonly budget: Budget;
  private readonly endings = new Map<Attempt, Ending>();
  private hidden?: Journal;
  /** The latest answer that a solution would have to overrule. */
  private rival?: Answer & { attempt: Attempt };

  constructor(
    private readonly preparation: Preparation,
    private readonly first: Setup,
    private readonly options: Options,
    private readonly journal: Journal,
  ) {
    this.budget = budgetOf(preparation);
  }

  /** The ending has the answer's point, and the reason for which the run stopped. */
  async run(): Promise<{ conclusion: Conclusion; end: Ending; precision: Precision }> {
    const { budget } = this;
    const { limits } = this.journal;
    // Counting work means ordering the Newton system, which may be what the limit has just cut short.
    budget.isSpent = (await limits.reached()) !== undefined;
    await this.attempt(this.first);
    for (let stop: Ending["stop"]; ;) {
      const next = decide(this.series, budget);
      if ("answer" in next) {
        const last = this.endingOf(next.shown.at(-1));
        const { answer } = this.endingOf(next.answer);
        const end = { ...this.endingOf(believed(next.shown)), answer, stop: stop ?? last.stop };
        return { conclusion: next, end, precision: last.setup.settings.precision };
      }
      try {
        if (!next.settings.question) this.journal.resume(next.event);
        const attempt = async () =>
          this.attempt(await limits.watch(() => this.setUp(next.settings)));
        await (next.settings.question ? chargedToChecks(attempt) : attempt());
      } catch (error) {
        const cause = await limits.causeOf(error);
        budget.isSpent = true;
        if (!next.settings.question) stop = cause;
      }
    }
  }

  private endingOf(attempt: Attempt | undefined): Ending {
    return (attempt && this.endings.get(attempt)) as Ending;
  }

  private setUp(settings: Settings): Setup {
    const { setup: before, resume } = this.endingOf(this.series.at(-1)?.at(-1));
    const { presolved: whole } = settings.goesOn ? before : this.preparation.prepare(settings);
    const onwards = settings.goesOn ? resume : undefined;
    const bounded =
      !onwards && settings.boundsLeft !== undefined && withinBound(whole, settings.boundsLeft);
    const { presolved, start } = bounded || {
      presolved: whole,
      start: onwards?.start ?? defaultStart(whole),
    };
    const own = { settings, presolved, start, history: onwards?.history };
    if (settings.method === "paper") return { ...this.first, ...own };
    if (settings.method === "long-steps")
      return { ...own, method: longSteps(presolved.problem, settings.model) };
    if (before.settings.method === "finish") return { ...before, ...own };
    return { ...own, method: new Finish(this.options), handedOverAfter: onwards?.history.length };
  }

  private async attempt(plain: Setup): Promise<void> {
    const { series, budget, options } = this;
    const { settings, presolved } = plain;
    const hasSuccessor = !budget.isSpent && morePrecise(settings, budget) !== undefined;
    const isNew = series.length === 0 || settings.question !== series.at(-1)?.[0].settings.question;
    if (isNew) this.hidden = settings.question && this.journal.aside(MOST_HIDDEN_ITERATIONS);
    const journal = this.hidden ?? this.journal;
    const rowsBefore = journal.rows.length;
    const end = await this.follow(
      { ...plain, hasSuccessor, mostIterations: mostIterations(settings, budget) },
      journal,
    );
    if (!budget.isSpent)
      budget.done +=
        (journal.rows.length - rowsBefore) *
        secondsPerFactorisation(presolved.problem, options.direction, settings.precision);

    if (isNew) series.push([]);
    for (const found of [end.passed, end])
      if (found) series[series.length - 1].push(this.note(found));
    // Points are large, so only those that can still be asked for are kept.
    const wanted = series.flatMap((attempts) => [believed(attempts), attempts.at(-1)]);
    for (const old of this.endings.keys()) if (!wanted.includes(old)) this.endings.delete(old);
  }

  private note(asRead: Ending): Attempt {
    const { preparation, options } = this;
    const { settings } = asRead.setup;
    const answer = preparation.onOriginal(asRead.answer, settings);
    const end = { ...asRead, answer, passed: undefined };
    const { suspects } = preparation.read(settings);
    const findings = findingsOf(end, preparation.file.problem, suspects, options.tolerance);
    const attempt: Attempt = { ...findings, holdsAsRead: asRead.answer.holds };
    attempt.exposureToRival = this.exposureToRival(attempt, answer);
    if (isRival(attempt) && !owesToRounding(attempt)) this.rival = { ...answer, attempt };
    this.endings.set(attempt, end);
    return attempt;
  }

  private exposureToRival(attempt: Attempt, { point }: Answer): number {
    const { rival } = this;
    if (!rival || !isSolution(attempt) || agree(attempt, rival.attempt)) return 0;
    // Whoever asks for more digits than a double has wants the optimum of the numbers as written.
    if (rival.kind === "solution" && this.options.tolerance < REACH.double) return 0;
    const { problem, convention } = this.preparation.file;
    // Where the optimal set is unbounded, a ray can get its share from its own bulk along that.
    const isUnbounded = rival.kind !== "solution" && ruledOut(rival.kind) !== convention.primal;
    return (
      (isUnbounded ? Math.min(1, rival.attempt.gain) : 1) * exposureToRival(problem, point, rival)
    );
  }

  private async follow(setup: Setup, journal: Journal): Promise<Ending> {
    const { settings, presolved } = setup;
    const certificate = presolved.contradiction && this.preparation.prepare(settings).certificate;
    if (certificate) journal.endAtStart();
    try {
      const end = await follow(setup, this.options, journal);
      return certificate ? { ...end, answer: certificate, stop: undefined } : end;
    } catch (error) {
      // More digits can show that the iterate to go on from was not quite inside the cones.
      if (!isBreakdown(error) || !setup.history) throw error;
      const start = defaultStart(presolved);
      if (settings.method !== "finish")
        return this.follow({ ...setup, start, history: undefined }, journal);
      const method = longSteps(presolved.problem, "fixed-tau");
      const plain: Settings = { ...settings, method: "long-steps", model: "fixed-tau" };
      return this.follow({ ...setup, settings: plain, method, start, history: undefined }, journal);
    }
  }
}
