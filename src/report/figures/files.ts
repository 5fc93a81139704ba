// Figures as files of their own, each of which says where it is from.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { checkWritable, writeAtomically } from "../../formats/files.ts";
import { inert } from "../content/words.ts";
import { csvText } from "../writers/csv.ts";
import { escapeMarkup } from "../writers/markup.ts";
import { figurePgfplots } from "../writers/pgfplots.ts";
import type { Figure, XY } from "./figure.ts";
import { figureSvg } from "./svg.ts";

const FIGURE_FORMATS = ["pdf", "svg", "tex", "csv"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

/** `origin` is lines of text, which go where the format keeps such things out of sight. */
export async function renderFigure(figure: Figure, format: FigureFormat, origin: string[]) {
  const lines = [figure.title, figure.caption, "", ...origin].map(inert);
  const comments = (mark: string) => lines.map((line) => `${`${mark} ${line}`.trim()}\n`).join("");
  if (format === "pdf") return (await import("../writers/pdf.ts")).figurePdf(figure, lines);
  if (format === "tex") return `${comments("%")}${figurePgfplots(figure)}\n`;
  if (format === "csv") return figureCsv(figure);
  const description = `<desc>${lines.map(escapeMarkup).join("\n")}</desc>`;
  return figureSvg(figure).svg.replace("</title>", () => `</title>\n${description}`);
}

/** All that is drawn, with every digit. */
function figureCsv({ lines, areas, cells = [], x, y }: Figure): string {
  const rows: { series?: string; part: string; at: XY; value?: string }[] = [
    ...lines.flatMap(({ label, dots, points }) =>
      points.map((at) => ({ series: label, part: dots === "only" ? "dot" : "line", at })),
    ),
    ...areas.flatMap(({ colour, points }, k) => {
      const series = lines.find((line) => line.colour === colour)?.label;
      return points.map((at) => ({ series, part: `area ${k + 1}`, at }));
    }),
    ...cells.map(({ at, text }) => ({
      series: y.categories?.[at[1]],
      part: "cell",
      at,
      value: text,
    })),
  ];
  return csvText<(typeof rows)[0]>(
    {
      ...{ series: ({ series }) => series, part: ({ part }) => part },
      ...{ x: ({ at }) => at[0], y: ({ at }) => at[1] },
      ...(x.categories && { category: ({ at }) => x.categories?.[Math.round(at[0])] }),
      ...(cells.length > 0 && { value: ({ value }) => value }),
    },
    rows.filter(({ at }) => Number.isFinite(at[1])),
  );
}

/** Makes the folder, so that a command can fail before its work rather than after it. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch {
    // The check below words the cause.
  }
  checkWritable(join(folder, "figure"));
}

export async function saveFigures(folder: string, figures: Figure[], origin: string[]) {
  prepareFolder(folder);
  for (const figure of figures)
    for (const format of FIGURE_FORMATS) {
      const name = `${figure.id.replace(/[^\p{L}\p{N}-]+/gu, "-")}.${format}`;
      writeAtomically(join(folder, name), [await renderFigure(figure, format, origin)]);
    }
}
