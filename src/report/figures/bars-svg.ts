import type { Bars } from "./phase-bars.ts";
import { CHARACTER_WIDTH, element, INK, picture, text } from "./svg-elements.ts";

const WIDTH = 752;
const ROW = 22;
const KEYS_IN_A_ROW = 4;
const LONGEST_LABEL = 40;

export function barsSvg({ title, keys, rows }: Bars) {
  const labels = rows.map(({ label }) =>
    label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label,
  );
  const left = 14 + CHARACTER_WIDTH * Math.max(...labels.map((label) => label.length));
  const span = WIDTH - left - 70;
  const bars = rows.flatMap(({ parts, total }, i) => {
    const y = 30 + ROW * i;
    let x = left;
    const boxes = parts.map(({ share }, k) => {
      const box = { x, y, width: span * share, height: ROW - 6, fill: keys[k].colour };
      x += box.width;
      return element("rect", box);
    });
    return [text(0, y + 12, labels[i], { fill: INK }), ...boxes, text(x + 6, y + 12, total)];
  });
  const top = 38 + ROW * rows.length;
  const legend = keys.flatMap(({ name, colour }, k) => {
    const x = (WIDTH / KEYS_IN_A_ROW) * (k % KEYS_IN_A_ROW);
    const y = top + 17 * Math.floor(k / KEYS_IN_A_ROW);
    return [
      element("rect", { x, y, width: 10, height: 10, fill: colour }),
      text(x + 15, y + 9, name),
    ];
  });
  const heading = text(0, 18, title, { fill: INK, "font-size": 13, "font-weight": "bold" });
  const height = top + 17 * Math.ceil(keys.length / KEYS_IN_A_ROW);
  return picture(title, WIDTH, height, [heading, ...bars, ...legend]);
}
