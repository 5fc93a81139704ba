import { rmSync } from "node:fs";
import { writeAtomically } from "../../../src/formats/files.ts";
import { packagePath } from "../../../src/package-root.ts";
import { completeOptions } from "../../../src/problem/check-options.ts";
import type { Figure } from "../../../src/report/figures/figure.ts";
import { reportChunks } from "../../../src/report/save.ts";
import { provenanceOf } from "../../../src/report/study/document.ts";
import type { StudyFile } from "../../../src/report/study/record.ts";
import { batchOf, suggestedName } from "../exports.ts";
import type { Jobs } from "../jobs.ts";
import { offerOf, sortOffers } from "../offers.ts";
import type { Handlers, SaveAs } from "../protocol.ts";
import type { Recent } from "../recent.ts";
import { settingsFrom } from "./document.ts";
import { openRun, type TabServices } from "./run-tab.ts";
import type { Studies } from "./studies.ts";

const EXAMPLE_STUDY = "examples/studies/superlinear.json";

type Services = TabServices & { studies: Studies; jobs: Jobs; recent: Recent; saveAs: SaveAs };

/** The requests about studies. `runSet` and `saveSummary` are for programs that knew only sets. */
export function studyHandlers(services: Services) {
  const { studies, jobs, recent, session, saveAs } = services;
  return {
    newStudy: () => studies.create(),
    openExampleStudy: () => studies.open(offerOf(packagePath(EXAMPLE_STUDY)), sortOffers([]), true),
    editStudy: ({ setId, study }) =>
      studies.get(setId).edit({ study: study as unknown as StudyFile }),
    runStudy: ({ setId, fresh }) => void studies.run(setId, fresh),
    runSet: ({ setId, runs }) => {
      const open = studies.get(setId);
      void open.edit({
        study: { ...open.document.study, ...settingsFrom(runs.map((run) => completeOptions(run))) },
      });
      void studies.run(setId);
    },
    openRun: ({ setId, index }) => openRun(studies.get(setId), index, services),
    closeSet: ({ setId }) => studies.close(setId),
    saveStudy: async ({ setId, ask }) => {
      const open = studies.get(setId);
      const { name, path } = open.document;
      if (!ask && open.ownsItsPath()) return open.save(path!, false).then(() => ({ name }));
      return saveAs(suggestedName({ name }, "", "json"), async (chosen, isDownload) => {
        await open.save(chosen, isDownload);
        if (!isDownload) recent.add(offerOf(chosen));
      });
    },
    exportStudy: ({ setId, format }) => {
      const open = studies.get(setId);
      const report = open.report();
      return saveAs(suggestedName(open.document, "report", format), async (path) => {
        // A large report crosses to a worker much faster as a file.
        const saved = format === "json" ? path : session.pathOf();
        writeAtomically(saved, reportChunks(report));
        if (format === "json") return;
        await jobs.do("renderReport", { saved, format, path }).done.finally(() => rmSync(saved));
      });
    },
    saveFigure: ({ setId, figure, format }) => {
      const open = studies.get(setId);
      const job = {
        figure: figure as unknown as Figure,
        format,
        origin: provenanceOf(open.report()),
      };
      const write = (path: string) => jobs.do("saveFigure", { ...job, path }).done;
      return saveAs(suggestedName(open.document, figure.id, format), write);
    },
    saveSummary: ({ setId, format }) => {
      const open = studies.get(setId);
      const summary = batchOf(open.report());
      const [extension, detail = "summary"] = format.split(".").reverse();
      const write = (path: string) =>
        jobs.do("saveSummary", { ...summary, setId, format, path }).done;
      return saveAs(suggestedName(open.document, detail, extension), write);
    },
  } satisfies Partial<Handlers>;
}
