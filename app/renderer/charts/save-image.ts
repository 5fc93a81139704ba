import type { Figure } from "../../../src/report/figures/figure.ts";
import { figureSvg } from "../../../src/report/figures/svg.ts";
import { deliver, request } from "../state/host.ts";

const PIXELS_PER_UNIT = 3;

/** Both formats are the reports' drawing, on white, whatever the window's theme. */
export async function saveImage(
  fileId: string,
  figure: Figure,
  peers: Figure[],
  format: "png" | "svg",
) {
  const { svg, width, height } = figureSvg(figure, 600, 380, peers);
  // A panel is named after its run as well, or all of a row would have one name.
  const run = peers.length > 1 ? (figure.lines[0]?.label ?? "") : "";
  const chart = [figure.id, ...(run.toLowerCase().match(/[\p{L}\d]+/gu) ?? [])]
    .join("-")
    .slice(0, 60);
  const bytes = Array.from(new TextEncoder().encode(svg), (byte) => String.fromCharCode(byte));
  let url = `data:image/svg+xml;base64,${btoa(bytes.join(""))}`;
  if (format === "png") {
    const image = Object.assign(new Image(), { src: url });
    await image.decode();
    const canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [PIXELS_PER_UNIT * width, PIXELS_PER_UNIT * height];
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    url = canvas.toDataURL("image/png");
  }
  deliver(await request("saveImage", { fileId, chart, format, base64: url.split(",")[1] }));
}
