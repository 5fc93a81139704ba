import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { dirname } from "node:path";
import { readInputFile } from "../../../src/formats/files.ts";
import { InputError } from "../../../src/problem/input-error.ts";
import type { Options } from "../../../src/problem/options.ts";
import type { StudyFile, StudyReport } from "../../../src/report/study/record.ts";
import { planOfFile } from "../../../src/study/file.ts";
import type { Files } from "../files.ts";
import type { Handful, Offer } from "../offers.ts";
import { pathOfEntry, settingsFrom, type StudyDocument, textOf } from "./document.ts";
import { OpenStudy, type StudyServices } from "./open-study.ts";

const NEW_STUDY: StudyFile = {
  formatVersion: 1,
  problems: [{ generate: { kind: "face", order: 8, constraints: 10 }, seeds: { from: 1, to: 20 } }],
  options: { method: "superlinear", tolerance: 1e-30 },
  vary: { direction: ["hkm", "nt"], step: ["safe", "longest"] },
};

const { compare } = new Intl.Collator("en", { numeric: true });
const namesOf = (offers: Offer[]) => offers.map(({ name }) => name).sort(compare);

/** The open studies. They run one at a time, and give way to the runs of any tab. */
export class Studies {
  private readonly studies = new Map<string, OpenStudy>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly files: Files,
    private readonly services: StudyServices,
  ) {
    for (const document of services.session.all<StudyDocument>("study")) {
      this.studies.set(document.id, new OpenStudy(document, services));
      files.focus = document.id;
    }
  }

  all(): OpenStudy[] {
    return [...this.studies.values()];
  }

  find(id: string | undefined): OpenStudy | undefined {
    return this.studies.get(id ?? "");
  }

  get(id: string): OpenStudy {
    const study = this.find(id);
    if (!study) throw new Error("that study has been closed");
    return study;
  }

  /** The study whose problem would have this tab, and that problem's first run. */
  ownerOf(fileId: string | null): [OpenStudy, number] | [] {
    for (const open of this.all()) {
      const { problems = [], settings = [] } = open.layout ?? {};
      const k = problems.findIndex(
        (problem) => !problem.recipe && open.tabIdOf(problem.name) === fileId,
      );
      if (k >= 0) return [open, k * settings.length];
    }
    return [];
  }

  create(): void {
    this.add({ name: "untitled.json", study: NEW_STUDY });
  }

  /** A study's file or its report, with the files that came with it. An example is not saved in place. */
  open(
    { name, path, isUpload }: Offer,
    { problems: given, dataFiles }: Handful,
    isExample = false,
  ): void {
    const { plan, earlier } = planOfFile(name, readInputFile(path), (own) => ({ name: own }));
    const known = this.all().find((open) => open.document.path === path && open.ownsItsPath());
    if (known) return void this.files.show(known.document.id);
    const named = plan.study.problems.flatMap((entry) => pathOfEntry(entry) ?? []);
    const place = isUpload
      ? {}
      : { path: isExample || earlier ? null : path, folder: dirname(path) };
    this.add({ name, study: plan.study, given, dataFiles, named, ...place }, earlier);
  }

  /** Dropped problems are compared at once, with fair times. */
  compare({ problems, dataFiles, folder }: Handful, runs: Options[]): void {
    const study = {
      formatVersion: 1,
      problems: namesOf(problems),
      ...settingsFrom(runs),
      timed: true,
    } as const;
    const name = folder ?? `${problems.length} problems`;
    const twin = study.problems.find((each, k) => each === study.problems[k - 1]);
    if (twin) throw new InputError("two of the files have this name", twin);
    void this.run(this.add({ name, study, given: problems, dataFiles }).document.id);
  }

  /** A file that the study names already takes that place. */
  addFiles(id: string, { problems, dataFiles }: Handful): void {
    const open = this.get(id);
    const { study, given, dataFiles: data } = open.document;
    const known = study.problems.map((entry) => pathOfEntry(entry)?.replace(/^.*[/\\]/, ""));
    const names = namesOf(problems);
    void open.edit({
      study: {
        ...study,
        problems: [...study.problems, ...names.filter((name) => !known.includes(name))],
      },
      given: [...given.filter(({ name }) => !names.includes(name)), ...problems],
      dataFiles: [...new Map([...data, ...dataFiles])],
    });
  }

  run(id: string, isFresh = false): Promise<void> {
    const done = this.get(id).run(isFresh, this.turn);
    this.turn = Promise.all([this.turn, done]);
    return done;
  }

  close(id: string): void {
    const { session, emit } = this.services;
    this.get(id).close();
    this.studies.delete(id);
    for (const { state } of this.files.all())
      if (state.setId === id && !state.model?.unsaved) this.files.close(state.id);
    session.drop("study", id);
    rmSync(session.pathOf(`${id}.runs`), { force: true });
    if (this.files.focus === id) this.files.focus = null;
    emit({ type: "closed", fileId: id });
  }

  private add(
    own: Pick<StudyDocument, "name" | "study"> & Partial<StudyDocument>,
    report?: StudyReport,
  ) {
    const blank = { id: randomUUID(), path: null, given: [], dataFiles: [], named: [] };
    const open = new OpenStudy(
      { ...blank, saved: textOf(own.study), ...own },
      this.services,
      report,
    );
    this.studies.set(blank.id, open);
    this.files.show(blank.id);
    return open;
  }
}
