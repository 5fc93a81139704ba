// Draws the gallery's pictures from real runs. `node scripts/draw-gallery.js` starts it.
import { writeFileSync } from "node:fs";
import { inputAt, open } from "../../../src/open.ts";
import { packagePath } from "../../../src/package-root.ts";
import { completeOptions } from "../../../src/problem/check-options.ts";
import { bisectionFigure } from "../../../src/report/figures/bisection-figure.ts";
import { type Figure, segmentsOf, type XY } from "../../../src/report/figures/figure.ts";
import { iterationFigure } from "../../../src/report/figures/iteration-figures.ts";
import { pathFigure } from "../../../src/report/figures/path-figure.ts";
import { position, scalesOf } from "../../../src/report/figures/scales.ts";
import { spectrumFigure } from "../../../src/report/figures/spectrum-figure.ts";
import type { Glimpse } from "../../../src/report/report.ts";
import { run } from "../../../src/run/answer.ts";
import { loadGallery } from "../gallery.ts";
import type { Example, Picture } from "../protocol.ts";
import { glimpser } from "./glimpse.ts";
import { shadowOf } from "./shadow.ts";

const [WIDTH, HEIGHT] = [120, 56];

async function figureOf({
  path,
  view,
  runs: choices,
}: Example & { path: string }): Promise<Figure> {
  const file = await open(inputAt(path));
  const runs = [];
  for (const [style, choice] of choices.entries()) {
    const options = completeOptions(choice);
    const glimpses: Glimpse[] = [];
    const { result } = await run(file, options, {
      onIteration(_, readPoint, index) {
        glimpses.splice(index, Infinity, glimpser(file.problem, false)?.(readPoint()) ?? {});
      },
    });
    runs.push({ ...result, label: "", style, options, glimpses });
  }
  const [first] = runs;
  if (first.bisection) return bisectionFigure(first.bisection, 0);
  if (view === "model" || view === "eigenvalues") return spectrumFigure("Y", [first], "iteration");
  if (view === "path") {
    const side: XY = [-4, 4];
    const shadow = await shadowOf(file.problem, [0, 1], [side, side]);
    return pathFigure(runs, [0, 1], file, shadow);
  }
  return iterationFigure(view === "steps" ? "tau" : "mu", runs, "iteration");
}

function pictureOf(figure: Figure): Picture {
  const scales = scalesOf([{ ...figure, levels: [] }]);
  const share = (axis: "x" | "y", value: number) =>
    (position(figure[axis], value) - scales[axis].min) / (scales[axis].max - scales[axis].min);
  const place = ([x, y]: XY) =>
    [WIDTH * share("x", x), HEIGHT * (1 - share("y", y))].map((at) => +at.toFixed(1)).join(" ");
  const through = (points: XY[]) => `M${points.map(place).join("L")}`;
  const lines = figure.lines.map((line) => ({
    path: segmentsOf(line, figure.y).map(through).join(""),
    colour: line.colour,
    isFaint: line.faint,
  }));
  return [
    ...figure.areas.map(({ colour, points }) => ({
      path: `${through(points)}Z`,
      colour,
      isFilled: true,
    })),
    ...lines.filter(({ path }) => path),
  ];
}

const pictures: Record<string, Picture> = {};
for (const example of loadGallery()) pictures[example.id] = pictureOf(await figureOf(example));
writeFileSync(packagePath("examples/pictures.json"), `${JSON.stringify(pictures)}\n`);
