import type { Document, Part } from "../content/document.ts";
import { lineStyle } from "../content/run-identity.ts";
import type { Table, TableRow } from "../content/tables.ts";
import { barsSvg } from "../figures/bars-svg.ts";
import type { Figure } from "../figures/figure.ts";
import { figureSvg, swatchSvg } from "../figures/svg.ts";
import STYLE from "./html.css?raw";
import { escapeMarkup } from "./markup.ts";

/** One file that loads nothing and runs nothing. */
export function documentHtml({ title, subtitle, parts }: Document): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
${tag("title", title)}
<style>${STYLE}</style>
</head>
<body>
<main>
${tag("h1", title)}
${tag("p", subtitle, "subtitle")}
${parts.map(partHtml).join("\n")}
</main>
</body>
</html>
`;
}

function tag(name: string, text: string, className?: string | false): string {
  return `<${name}${className ? ` class="${className}"` : ""}>${escapeMarkup(text)}</${name}>`;
}

export function partHtml(part: Part): string {
  switch (part.kind) {
    case "heading":
      return tag("h2", part.text);
    case "subheading":
      return tag("h3", part.text);
    case "paragraph":
      return tag("p", part.text);
    case "warning":
      return tag("p", `Warning: ${part.text}`, "warning");
    case "code":
      return `<pre>${part.text.split("\n").map(escapeMarkup).join("\n")}</pre>`;
    case "list":
      return `<ul>${part.items.map((item) => tag("li", item)).join("")}</ul>`;
    case "facts":
      return `<dl>${part.facts.map(([term, text]) => tag("dt", term) + tag("dd", text)).join("")}</dl>`;
    case "table":
      return tableHtml(part.table);
    case "bars":
      return `<figure>${barsSvg(part.bars).svg}${tag("figcaption", part.bars.caption)}</figure>`;
    case "figures":
      return `<div class="figures">${part.figures.map(figureHtml).join("\n")}</div>`;
  }
}

function figureHtml(figure: Figure): string {
  return `<figure>${figureSvg(figure).svg}${tag("figcaption", figure.caption)}</figure>`;
}

function tableHtml({ columns, rows }: Table): string {
  const rowHtml = ({ cells, note, style }: TableRow) => {
    const data = cells.map((cell, k) =>
      k === 0 && style !== undefined
        ? `<td>${swatchSvg(lineStyle(style))} ${escapeMarkup(cell)}</td>`
        : tag("td", cell, columns[k].numeric && "number"),
    );
    const remark =
      note && `<td class="note" colspan="${columns.length}">${escapeMarkup(note)}</td>`;
    return `${remark ? `<tr>${remark}</tr>` : ""}<tr>${data.join("")}</tr>`;
  };
  const head = columns.map(({ title, numeric }) => tag("th", title, numeric && "number")).join("");
  return `<table><thead><tr>${head}</tr></thead><tbody>\n${rows.map(rowHtml).join("\n")}\n</tbody></table>`;
}
