import { existsSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname } from "node:path";
import { writeAtomically } from "../../src/formats/files.ts";
import type { Report } from "../../src/report/report.ts";
import { faultOf } from "../../src/worker/messages.ts";
import type { Drafts } from "./drafts.ts";
import type { Job, Jobs } from "./jobs.ts";
import type { Emit, FileState } from "./protocol.ts";
import { LONGEST_MODEL } from "./requests.ts";
import { decodeKeepingUtf8 } from "./text.ts";
import type { Inspection } from "./worker/inspect.ts";
import type { Source } from "./worker/source.ts";

/** How long typing must pause before the text is checked, in milliseconds. */
const TYPING_PAUSE = 300;

/** One tab: a problem, a model that is being edited, or a reopened report. */
export class OpenFile {
  report?: Report;
  /** What the runs solved, which for an edited model is no longer what `source` holds. */
  solved?: { source: Source; problem: NonNullable<FileState["problem"]> };
  private saved = "";
  private job?: Job<Inspection>;
  private pause?: NodeJS.Timeout;
  private reading = Promise.resolve();

  constructor(
    readonly state: FileState,
    public source: Source,
    private readonly services: { jobs: Jobs; drafts: Drafts; emit: Emit },
  ) {}

  /** Never rejects: what goes wrong becomes the tab's fault. */
  read(original?: string): Promise<void> {
    this.interrupt();
    const job = (this.job = this.services.jobs.start("inspect", { source: this.source, original }));
    this.update({ reading: true });
    this.reading = job.done
      .catch((error: unknown): Inspection => ({ fault: faultOf(error) }))
      .then((inspection) => void (job === this.job && this.accept(inspection)));
    return this.reading;
  }

  /** Unless the text changes again, or the tab closes, before then. */
  readSoon(): void {
    this.interrupt();
    this.pause = setTimeout(() => void this.read(), TYPING_PAUSE);
  }

  /** Resolves when the state is that of the latest text. */
  async settled(): Promise<void> {
    while (this.state.reading && (this.job || this.pause))
      await (this.pause ? this.read() : this.reading);
  }

  /** Makes this a model whose text is not, or not yet, in any file. */
  restore(text: string, saved: string): void {
    this.saved = saved;
    this.edit(text);
  }

  edit(text: string): void {
    this.readSoon();
    this.source = { ...this.source, content: { text } };
    this.update({ reading: true, model: this.modelState(text) });
    const { id, name, path } = this.state;
    try {
      if (text === this.saved) this.services.drafts.discard(id);
      else this.services.drafts.keep(id, { name, path, text, saved: this.saved });
    } catch (error) {
      // The edit itself stands, so that it can still be run and saved elsewhere.
      this.update({ model: { ...this.state.model!, draftFailure: faultOf(error).reason } });
    }
  }

  addData(files: Source["dataFiles"]): void {
    this.source = { ...this.source, dataFiles: [...new Map([...this.source.dataFiles, ...files])] };
    if (this.state.model) this.update({ model: this.modelState(this.state.model.text) });
    void this.read();
  }

  /** Whether saving in place would overwrite nothing but what this tab last saw there. */
  ownsItsPath(): boolean {
    const { path } = this.state;
    if (!this.state.model || path === null || !existsSync(path)) return false;
    return decodeKeepingUtf8(readFileSync(path)) === this.saved;
  }

  /** A download is a copy, which does not become the model's home. */
  save(path: string, isDownload: boolean): void {
    const { model } = this.state;
    if (!model) throw new Error("only a model can be saved");
    writeAtomically(path, [model.text]);
    this.saved = model.text;
    if (!isDownload) {
      this.source = { ...this.source, name: basename(path), folder: dirname(path) };
      Object.assign(this.state, { name: basename(path), path });
    }
    this.edit(model.text);
  }

  /** Stops reading, and lets go of the private copy. */
  dispose(): void {
    this.interrupt();
    if ("copy" in this.source.content) rmSync(this.source.content.copy, { force: true });
  }

  update(change: Partial<FileState>): void {
    Object.assign(this.state, change);
    this.services.emit({ type: "file", file: this.state });
  }

  private interrupt(): void {
    clearTimeout(this.pause);
    this.job?.stop();
    this.job = this.pause = undefined;
  }

  private accept({ problem, memory, fault, report, text }: Inspection): void {
    this.report = report;
    if (!this.state.model && text !== undefined && text.length <= LONGEST_MODEL) {
      this.saved = text;
      this.state.model = this.modelState(text);
    }
    const outdated = this.solved && this.solved.problem.sha256 !== problem?.sha256;
    const found = { problem: problem ?? report?.problem, memory, fault, isReport: Boolean(report) };
    this.update({ reading: false, outdated, ...found });
  }

  private modelState(text: string): FileState["model"] {
    const dataFiles = this.source.dataFiles.map(([name]) => name);
    return { text, unsaved: text !== this.saved, dataFiles };
  }
}
