import { setImmediate } from "node:timers/promises";
import { InputError } from "../problem/input-error.ts";
import { nonsymmetricPart } from "../cones/kinds.ts";
import { needsCones } from "../problem/options.ts";
import { readWithin } from "../formats/deadline.ts";
import { parseStart, posedForSolution } from "../formats/save-solution.ts";
import { keptToInterior } from "../problem/options.ts";
import type { AnyOutcome, StopSignal } from "../problem/outcome.ts";
import type { Point } from "../problem/point.ts";
import type { StepFacts } from "../problem/rule.ts";
import type { Saved } from "../engines/journal.ts";
import { profileOf } from "../engines/profile.ts";
import { failureOf } from "../worker/messages.ts";
import { type Entrant, repeatInTurn, timedRun, warmUp } from "./fair-times.ts";
import { ignoredOptions } from "./ignored-options.ts";
import { hashOf, type Opened, openRecipe, RecipeInput } from "./open-recipe.ts";
import type { Request, RunEvent, Trial } from "./request.ts";
import { keepWarmStart, takeWarmStart } from "./warm-starts.ts";

/** What is too large to send, and so is only for a listener in this process. */
export interface AtHand {
  /** From `opened` on. */
  opened?: Opened;
  /** With `choose` or a `row`, during the call. A row from before a checkpoint has none. */
  readPoint?: () => Point;
  /** With `finished`. */
  outcome?: AnyOutcome;
}

/** It is awaited, but for events from inside a solve. What it throws fails that run or task. */
export type Listener = (event: RunEvent, atHand: AtHand) => unknown;

/** Every run of every host is made here. An abort ends the current run, and skips the rest. */
export async function execute(request: Request, listener: Listener, signal?: StopSignal) {
  for (const [task, { problem, trials }] of request.tasks.entries()) {
    // Lets a Ctrl-C that came while files were being written arrive.
    if (task > 0 && (await setImmediate(), signal?.aborted)) return;
    let opened: Opened | undefined;
    const emit: Emit = (event, more) => listener(event, { opened, ...more });
    try {
      await emit({ type: "reading", task });
      const onOutput = (text: string) => void emit({ type: "output", text });
      const timeLimit = trials.at(0)?.options.timeLimit ?? null;
      const controls = { signal, timeLimit, onOutput };
      const asCones = trials.some(({ options, certifies }) => certifies || needsCones(options));
      opened = await readWithin(timeLimit, () => openRecipe(problem, controls, asCones));
      opened = await asCheckpointed(await asStarted(opened, trials), trials);
      await emit({ type: "opened", task, input: opened.hashes() });
      await runTrials(opened, trials, { ...request, emit, signal });
    } catch (error) {
      await emit({ type: "failed", ...failureOf(error) });
    }
    await emit({ type: "closed", task });
  }
}

/** A start is a point of the problem as it was posed when that was saved. */
async function asStarted(opened: Opened, trials: Trial[]): Promise<Opened> {
  const initial = trials.find((trial) => trial.initial)?.initial;
  if (!initial || !opened.file.withApproximateLogarithms) return opened;
  const { name, bytes } = new RecipeInput(initial);
  return { ...opened, file: await posedForSolution(name, bytes, opened.file) };
}

/** A checkpoint holds a point of the problem as it was posed then. */
async function asCheckpointed(opened: Opened, trials: Trial[]): Promise<Opened> {
  const { withBlocksAsGiven } = opened.file;
  const path = trials.find(({ checkpoint }) => checkpoint)?.checkpoint;
  if (!withBlocksAsGiven || !path) return opened;
  const { predatesHermitianBlocks } = await import("./checkpoint-file.ts");
  return predatesHermitianBlocks(path, opened.hashes())
    ? { ...opened, file: withBlocksAsGiven() }
    : opened;
}

type Emit = (event: RunEvent, more?: AtHand) => unknown;
type Context = Request & { emit: Emit; signal?: StopSignal };

async function runTrials(opened: Opened, trials: Trial[], context: Context): Promise<void> {
  const { compares, emit, signal } = context;
  if (compares) await warmUp(trials[0].options);
  // Running a script moves its file on to its later problems, and a start is for the first.
  const first = { ...opened.file };
  const entrants: (Entrant | undefined)[] = [];
  for (const [k, trial] of trials.entries()) {
    try {
      const input = trial.initial && new RecipeInput(trial.initial);
      const start = input && { input, point: parseStart(input.name, input.bytes, first) };
      const made = trial.earlier ?? (await runTrial(opened, k, trial, start, context));
      entrants[k] = made && { ...made, options: trial.options, start: start?.point };
    } catch (error) {
      if (!trial.earlier) await emit({ type: "failed", trial: k, ...failureOf(error) });
    }
    if (signal?.aborted) return;
  }
  for (const [trial, times] of compares ? await repeatInTurn(opened.file, entrants, signal) : [])
    await emit({ type: "timed", trial, times });
}

async function runTrial(
  { name, file, hashes }: Opened,
  trial: number,
  { options, rule, checkpoint, certifies, warm, threads = null }: Trial,
  start: { input: RecipeInput; point: Point } | undefined,
  { emit, signal, profiles }: Context,
) {
  const saying = (type: "activity" | "progress" | "output" | "notice") => (text: string) =>
    void emit({ type, text });
  const obstacle = certifies && nonsymmetricPart(file.problem.blocks);
  if (obstacle) throw new InputError(`certificates do not cover a problem with ${obstacle}`, name);
  const keeping = checkpoint ? await import("./checkpoint-file.ts") : undefined;
  const keeper = keeping?.keeperAt(checkpoint!, hashes(), file, saying("notice"));
  const resumedRows = (keeper?.saved as Saved | undefined)?.rows.length ?? 0;
  const choices: unknown[] = [];
  const choose = (facts: StepFacts, readPoint: () => Point) => {
    choices.push(emit({ type: "choose", rule: rule!, facts }, { readPoint }));
    return choices.at(-1);
  };
  const warmth = warm && { last: warm.after ? takeWarmStart(warm.after) : undefined };
  await emit({ type: "started", trial, options });
  const { outcome, times, phases } = await timedRun(
    file,
    { ...(certifies ? keptToInterior(options) : options), threads: options.threads ?? threads },
    {
      ...{
        initial: start?.point,
        signal,
        keeper,
        warmth,
        rule: rule === undefined ? undefined : { name: rule, choose },
      },
      ...{ onActivity: saying("activity"), onProgress: saying("progress") },
      onOutput: saying("output"),
      onIteration: (row, readPoint, index) =>
        void emit({ type: "row", index, row }, index < resumedRows ? {} : { readPoint }),
    },
  );
  const { result, fault } = outcome;
  result.warnings.push(...ignoredOptions(options, result, Boolean(start), keeper));
  if (rule !== undefined) result.rule = rule;
  if (profiles) result.profile = profileOf(phases);

  const controls = { signal, onActivity: saying("activity") };
  const certified = certifies
    ? await (await import("./certify.ts")).certify({ name, file }, outcome, options, controls)
    : undefined;
  if (certified) result.proof = certified.proof;

  const input = hashes();
  const initial = start && { name: start.input.name, sha256: start.input.hashes().sha256 };
  const question = [input, Object.entries(options).sort(), initial?.sha256, keeper?.savedHash];
  const after = result.start === "given" && warm?.after ? [warm.after] : [];
  const id = hashOf([JSON.stringify([...question, ...choices, ...after])]);
  const run = { id, input, options, initial, result };
  if (warmth?.last) keepWarmStart(id, warmth.last);
  await emit(
    {
      type: "finished",
      trial,
      run,
      times,
      ...(certified && { certificate: certified.certificate }),
    },
    { outcome },
  );
  if (fault) throw fault;
  return result.status === "cancelled" ? undefined : { ...times, choices };
}
