import { escapeMarkup } from "../writers/markup.ts";

export const [INK, MUTED, GRID] = ["#1c2330", "#566070", "#e3e6eb"];
/** Generous, as the reader's font is unknown. */
export const CHARACTER_WIDTH = 6.6;

export type Attributes = Record<string, string | number | undefined>;

export function element(name: string, attributes: Attributes, content = ""): string {
  const pairs = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? rounded(value) : value}"`);
  return `<${name}${pairs.join("")}>${content}</${name}>`;
}

export const rounded = (value: number) => Number(value.toFixed(2));
export const text = (x: number, y: number, words: string, more: Attributes = {}) =>
  element("text", { x, y, fill: MUTED, ...more }, escapeMarkup(words));

/** A whole picture, on white. */
export function picture(title: string, width: number, height: number, content: string[]) {
  const attributes = {
    ...{ xmlns: "http://www.w3.org/2000/svg", role: "img" },
    ...{ width, height, viewBox: `0 0 ${width} ${height}` },
    ...{ "font-family": "Inter, Helvetica, Arial, sans-serif", "font-size": 11 },
  };
  const ground = [
    element("title", {}, escapeMarkup(title)),
    element("rect", { width, height, fill: "#fff" }),
  ];
  return { svg: element("svg", attributes, [...ground, ...content].join("\n")), width, height };
}
