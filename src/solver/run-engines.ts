import { AugmentedLagrangian } from "../engines/augmented-lagrangian/engine.ts";
import type { Engine, Finding, HasFallenBehind, Task } from "../engines/engine.ts";
import { InteriorPoint } from "../engines/interior/engine.ts";
import { engineOf, type Saved } from "../engines/journal.ts";
import { LowRank } from "../engines/low-rank/engine.ts";
import { Shortage } from "../engines/shortage.ts";
import { hasRanks } from "../native/analysis.ts";
import { memoryLimit } from "../native/resources.ts";
import {
  type Bid,
  cheapest,
  type Estimate,
  goesStraightOn,
  isBehind,
  isWorthFollowing,
  isFinal,
  isOpenChoice,
  mayGoBlind,
  stakeOf,
  isWorthTrying,
  inOrderOfPromise,
} from "../policy/engine-choice.ts";
import { choiceText, stoppedText } from "../policy/verdict.ts";
import { InputError } from "../problem/input-error.ts";

/** The engines besides interior point. */
const OTHERS: (new (task: Task) => Engine)[] = [LowRank, AugmentedLagrangian];

const NEVER = () => false;

/** Runs the engine that was asked for, or those that the policy picks, until one has an answer. */
export async function runEngines(task: Task): Promise<Finding> {
  const [interior, others]: [InteriorPoint, Engine[]] = [
    new InteriorPoint(task),
    OTHERS.map((Other) => new Other(task)),
  ];
  const { options, controls } = task;
  const saved = controls.keeper?.saved as Saved | undefined;
  const named = others.find(({ name }) => name === (saved ? engineOf(saved) : options.method));
  const isOpen = isOpenChoice(options, { hasStart: !!controls.initial, isDistributed: hasRanks() });
  if (named && !isOpen) {
    const support = named.supports();
    if (support !== true) throw new InputError(`the ${named.name} method cannot take ${support}`);
    return named.run(NEVER);
  }
  if (!isOpen || (saved && !named))
    return interior.run().catch((error: unknown) => {
      const fits = (engine: Engine) =>
        engine.supports() === true && engine.estimate("close").seconds < Infinity;
      const other = error instanceof Shortage && others.find(fits);
      throw other ? new Shortage(`${error.message}; the ${other.name} method would fit`) : error;
    });

  const rough = interior.estimate("rough");
  if (!named && goesStraightOn(rough, options)) return interior.run();
  const bids = (named ? [named] : others)
    .filter((engine) => engine.supports() === true)
    .map((engine) => ({ engine, name: engine.name, ...engine.estimate("close") }));
  return runInTurn(task, named ? bids : inOrderOfPromise(bids), interior, rough, !!named);
}

async function runInTurn(
  { journal }: Task,
  bids: (Bid & { engine: Engine })[],
  interior: InteriorPoint,
  rough: Estimate,
  isResumed: boolean,
): Promise<Finding> {
  const { limits } = journal;
  let close: Estimate | undefined;
  // This can take longer than another engine's whole run, so it waits until that has cost as much.
  const closeEstimate = () => (close ??= interior.estimate("close"));
  let last: { bid: Bid; finding: Finding } | undefined;
  const inTurn = async (engine: Engine, hasFallenBehind: HasFallenBehind) => {
    if (!last) return engine.run(hasFallenBehind);
    const { answer, report } = last.finding;
    journal.resume(`handed over to ${engine.name}`);
    return engine.run(hasFallenBehind).catch(async (error: unknown): Promise<Finding> => {
      const { status, reason } = await limits.causeOf(error);
      const verdict = stoppedText(reason, answer.error);
      return { answer, report: { ...report, status, verdict, warnings: [] } };
    });
  };

  for (const [k, bid] of bids.entries()) {
    const nextAfter = (own: Estimate) => cheapest([own, ...bids.slice(k + 1)]);
    const isWorthIt = () => isWorthTrying(bid, nextAfter(closeEstimate()));
    const isBlind = isResumed || mayGoBlind(bid, rough, memoryLimit());
    if (!isBlind && !(await limits.watchOr(isWorthIt, NEVER))) continue;
    const unwatched = Math.max(bid.seconds, close ? 0 : interior.secondsToEstimate());
    const grace = Math.min(unwatched, stakeOf(bid, rough));
    const finding = await inTurn(bid.engine, (work) =>
      isBehind(work, bid, nextAfter(work.spent > grace ? closeEstimate() : rough)),
    );
    finding.report.methodReason = choiceText(bid, close ?? rough);
    if (isFinal(finding.report)) return finding;
    last = { bid, finding };
  }
  if (last) {
    const { bid, finding } = last;
    const isWorth = (seconds: number) => isWorthFollowing(finding.report.status, bid, seconds);
    const isLeft = () =>
      !(isWorth(interior.secondsToEstimate()) && isWorth(closeEstimate().seconds));
    if (await limits.watchOr(isLeft, NEVER)) return finding;
  }
  const finding = await inTurn(interior, NEVER);
  if (last && finding.answer !== last.finding.answer)
    finding.report.methodReason = `The ${last.bid.name} method was expected to be quicker, but fell behind or left a doubt, and handed over.`;
  return finding;
}
