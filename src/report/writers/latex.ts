import type { Document, Part } from "../content/document.ts";
import type { Table } from "../content/tables.ts";
import { escapeLatex, latexNumber } from "./latex-text.ts";
import { barsTikz, figurePgfplots } from "./pgfplots.ts";

/** A whole document for pdfLaTeX, whose tables and pictures can each be pasted into a paper. */
export function documentLatex({ title, subtitle, parts }: Document): string {
  return String.raw`% To use a table or a picture elsewhere, copy it and load booktabs and pgfplots.
\documentclass[a4paper,10pt]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,array,booktabs,pgfplots}
\usepackage[margin=18mm]{geometry}
\pgfplotsset{compat=1.16}
\setlength{\parindent}{0pt}
\setlength{\parskip}{5pt}
\begin{document}
\raggedright
{\LARGE\bfseries ${escapeLatex(title)}\par}
${escapeLatex(subtitle)}

${parts.map(partLatex).join("\n\n")}
\end{document}
`;
}

function partLatex(part: Part): string {
  switch (part.kind) {
    case "heading":
      return `\\section*{${escapeLatex(part.text)}}`;
    case "subheading":
      return `\\subsubsection*{${escapeLatex(part.text)}}`;
    case "paragraph":
      return escapeLatex(part.text);
    case "warning":
      return `\\textbf{Warning:} ${escapeLatex(part.text)}`;
    case "code":
      return `{\\small\\ttfamily ${part.text.split("\n").map(codeLine).join("\\newline\n")}\\par}`;
    case "list":
      return environment(
        "itemize",
        "",
        part.items.map((item) => `\\item ${escapeLatex(item)}`),
      );
    case "facts":
      return environment(
        "tabular",
        "{@{}p{32mm}>{\\raggedright\\arraybackslash}p{\\dimexpr\\linewidth-37mm}@{}}",
        part.facts.map((fact) => `${fact.map(escapeLatex).join(" & ")} \\\\`),
      );
    case "table":
      return tableLatex(part.table);
    case "bars":
      return `${fitted(barsTikz(part.bars))}\\par{\\footnotesize ${escapeLatex(part.bars.caption)}}\\par\\bigskip`;
    case "figures":
      return part.figures
        .map((figure, k) => {
          const caption = `\\par\\footnotesize ${escapeLatex(figure.caption)}`;
          const box = environment("minipage", "[t]{0.48\\linewidth}", [
            fitted(figurePgfplots(figure)),
            caption,
          ]);
          return box + (k % 2 ? "\\par\\bigskip" : "\\hfill");
        })
        .join("\n");
  }
}

function environment(name: string, parameters: string, lines: string[]): string {
  return [`\\begin{${name}}${parameters}`, ...lines, `\\end{${name}}`].join("\n");
}

function tableLatex({ columns, rows }: Table): string {
  const WRAPS_AT = 28;
  const PIECE = 30;
  const alignment = columns.map(({ numeric }, k) => {
    if (numeric) return "r";
    return rows.some((row) => row.cells[k].length > WRAPS_AT) ? "p{45mm}" : "l";
  });
  const body = rows.flatMap(({ cells, note }) => [
    ...(note
      ? [
          `\\multicolumn{${columns.length}}{@{}p{0.7\\linewidth}@{}}{\\itshape ${escapeLatex(note)}} \\\\`,
        ]
      : []),
    `${cells.map((cell, k) => (columns[k].numeric ? latexNumber : escapeLatex)(cell)).join(" & ")} \\\\`,
  ]);
  const head = `\\toprule\n${columns.map(({ title }) => escapeLatex(title)).join(" & ")} \\\\\n\\midrule`;
  const shape = `{@{}${alignment.join("")}@{}}`;
  const size = columns.length > 8 ? "\\scriptsize\\setlength{\\tabcolsep}{3.5pt}" : "";
  // In pieces, as a longtable would need a second pass to line up with its head.
  const pieces = Array.from({ length: Math.ceil(body.length / PIECE) }, (_, k) =>
    environment("tabular", shape, [
      head,
      ...body.slice(k * PIECE, (k + 1) * PIECE),
      "\\bottomrule",
    ]),
  );
  return pieces
    .map((piece) => `{${size}\\renewcommand{\\arraystretch}{1.2}%\n${fitted(piece)}}\\par\\medskip`)
    .join("\n");
}

/** Shrunk if it is wider than the line, or taller than the page. The pgfplots package loads graphicx. */
function fitted(box: string): string {
  const narrowed = `\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n${box}}`;
  return `\\resizebox*{!}{\\ifdim\\totalheight>.95\\textheight.95\\textheight\\else\\totalheight\\fi}{${narrowed}}`;
}

/** Runs of spaces are kept, since they line up columns. */
function codeLine(line: string): string {
  return `\\mbox{}${line
    .split(/^ | (?= )/)
    .map(escapeLatex)
    .join("~")}`;
}
