import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import type { Document, Part } from "../content/document.ts";
import type { Fact } from "../content/facts.ts";
import { inert } from "../content/words.ts";
import { barsSvg } from "../figures/bars-svg.ts";
import type { Figure } from "../figures/figure.ts";
import { figureSvg } from "../figures/svg.ts";
import { INK, makeRoom, MARGIN, MUTED, type Pdf, textWidth } from "./pdf-page.ts";
import { drawTable } from "./pdf-table.ts";

// PDF's own fonts have no Greek, subscripts or relations such as ⪰.
const FONTS = { regular: "DejaVuSans", bold: "DejaVuSans-Bold", mono: "DejaVuSansMono" };
const BODY_SIZE = 8.5;
const FIGURE_SIZE = [370, 235] as const;
/** Makes a figure of its own as wide as a column of a paper. */
const FIGURE_SCALE = 0.66;

function newPdf(options: PDFKit.PDFDocumentOptions): Pdf {
  const pdf = new PDFDocument({ ...options, info: { ...options.info, Creator: "Conewalk" } });
  const { resolve } = createRequire(import.meta.url);
  for (const [name, file] of Object.entries(FONTS))
    pdf.registerFont(name, resolve(`dejavu-fonts-ttf/ttf/${file}.ttf`));
  return pdf;
}

/** A page of the figure's own size, for a paper to include. `about` goes in the file's properties. */
export function figurePdf(figure: Figure, about: string[]): Promise<Buffer> {
  const { svg, width, height } = figureSvg(figure, ...FIGURE_SIZE);
  const size = [FIGURE_SCALE * width, FIGURE_SCALE * height];
  const info = { Title: inert(figure.title), Subject: about.join("\n") };
  const pdf = newPdf({ size, margin: 0, info });
  place(pdf, svg, 0, 0, size[0], size[1]);
  pdf.end();
  return buffer(pdf);
}

export function documentPdf({ title, subtitle, parts }: Document): Promise<Buffer> {
  const info = { Title: inert(title) };
  const pdf = newPdf({ size: "A4", margin: MARGIN, bufferPages: true, info });
  write(pdf, title, { font: "bold", size: 18, after: 2 });
  write(pdf, subtitle, { colour: MUTED, after: 10 });
  for (const part of parts) drawPart(pdf, part);
  numberPages(pdf);
  pdf.end();
  return buffer(pdf);
}

function write(
  pdf: Pdf,
  text: string,
  { font = "regular", size = BODY_SIZE, colour = INK, indent = 0, after = 5 } = {},
): void {
  pdf.font(font).fontSize(size).fillColor(colour);
  const shown = font === "mono" ? text.split("\n").map(inert).join("\n") : inert(text);
  pdf.text(shown, MARGIN + indent, pdf.y, { width: textWidth(pdf) - indent, lineGap: 1.5 });
  pdf.y += after;
}

function drawPart(pdf: Pdf, part: Part): void {
  switch (part.kind) {
    case "heading":
      pdf.y += 14;
      makeRoom(pdf, 120);
      return write(pdf, part.text, { font: "bold", size: 13 });
    case "subheading":
      pdf.y += 6;
      makeRoom(pdf, 64);
      return write(pdf, part.text, { font: "bold", size: 9.5 });
    case "paragraph":
      return write(pdf, part.text);
    case "warning":
      return write(pdf, `Warning: ${part.text}`, { colour: "#8a5300" });
    case "code":
      return write(pdf, part.text, { font: "mono", size: 8 });
    case "list":
      return drawFacts(
        pdf,
        part.items.map((item): Fact => ["•", item]),
        12,
      );
    case "facts":
      return drawFacts(pdf, part.facts, 96);
    case "table":
      return drawTable(pdf, part.table);
    case "bars":
      return drawPictures(
        pdf,
        [{ ...barsSvg(part.bars), caption: part.bars.caption }],
        textWidth(pdf),
        0,
      );
    case "figures":
      for (let k = 0; k < part.figures.length; k += 2)
        drawFigures(pdf, part.figures.slice(k, k + 2));
  }
}

function drawFacts(pdf: Pdf, facts: Fact[], indent: number): void {
  for (const [label, text] of facts) {
    makeRoom(pdf, 26);
    const top = pdf.y;
    write(pdf, label, { colour: MUTED });
    pdf.y = top;
    write(pdf, text, { indent, after: 1.5 });
  }
  pdf.y += 5;
}

const GAP = 12;

function drawFigures(pdf: Pdf, figures: Figure[]): void {
  const drawings = figures.map((figure) => ({
    ...figureSvg(figure, ...FIGURE_SIZE),
    caption: figure.caption,
  }));
  drawPictures(pdf, drawings, (textWidth(pdf) - GAP) / 2, 47);
}

type Drawing = ReturnType<typeof figureSvg> & { caption: string };

/** One row of them, as vectors, each with its caption indented. */
function drawPictures(pdf: Pdf, drawings: Drawing[], width: number, indent: number): void {
  const height = Math.max(...drawings.map((drawing) => (drawing.height * width) / drawing.width));
  const caption = { width: width - indent };
  pdf.font("regular").fontSize(6.5);
  const captionHeight = Math.max(...drawings.map((f) => pdf.heightOfString(f.caption, caption)));
  makeRoom(pdf, height + captionHeight + 4);
  const top = pdf.y + 4;
  drawings.forEach(({ svg }, k) => {
    const left = MARGIN + k * (width + GAP);
    place(pdf, svg, left, top, width, height);
    pdf.font("regular").fontSize(6.5).fillColor(MUTED);
    pdf.text(inert(drawings[k].caption), left + indent, top + height, caption);
  });
  pdf.y = top + height + captionHeight + 8;
}

function place(pdf: Pdf, svg: string, left: number, top: number, width: number, height: number) {
  // Without a size of its own, the drawing fills the box that it is given.
  drawSvg(pdf, svg.replace(/ width="\d+" height="\d+"/, ""), left, top, {
    ...{ width, height, preserveAspectRatio: "xMinYMin meet" },
    fontCallback: (_family, bold) => (bold ? "bold" : "regular"),
  });
}

function numberPages(pdf: Pdf): void {
  const { count } = pdf.bufferedPageRange();
  for (let page = 0; page < count; page++) {
    pdf.switchToPage(page);
    // Text below the margin would otherwise start a new page.
    pdf.page.margins.bottom = 0;
    pdf.font("regular").fontSize(7).fillColor(MUTED);
    const footer = { width: textWidth(pdf), align: "center" } as const;
    pdf.text(`${page + 1} of ${count}`, MARGIN, pdf.page.height - 32, footer);
  }
}
