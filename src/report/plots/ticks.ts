// Tick labels in any units, and the room that they need.

import type * as Plot from "@observablehq/plot";

/** Pixels between a label and its neighbour, and between a label and its axis. */
const GAP = 8;
const TICK = 9;

/** The shortest exact form of a round number: 2500, 0.25 or 2.5e−7. */
export function tickLabel(value: number): string {
  const round = Number(value.toPrecision(10));
  const size = Math.abs(round);
  const text = size !== 0 && (size < 1e-3 || size >= 1e6) ? round.toExponential().replace("+", "") : String(round);
  return text.replaceAll("-", "−");
}

/** In pixels, at 12 px in the widest of the usual system fonts. No font is at hand to measure. */
export function textWidth(text: string): number {
  const widthOf = (sign: string): number => {
    if (/[ .,:;()/ijlft-]/.test(sign)) return 4.7;
    return /[MWmw%−+=…→\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/u.test(sign) ? 11.5 : 7.7;
  };
  return [...text].reduce((sum, sign) => sum + widthOf(sign), 0);
}

interface Label {
  readonly x: number;
  readonly width: number;
}

function labelsOf(svg: Element, axis: "x" | "y"): Label[] {
  return [...svg.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`)].map((text) => ({
    x: Number(/translate\(([^,]+)/.exec(text.getAttribute("transform") ?? "")?.[1]),
    width: textWidth(text.textContent ?? ""),
  }));
}

/** Options under which a drawn plot's labels would have room, or nothing if they have it already. */
export function withRoom(options: Plot.PlotOptions, svg: Element): Plot.PlotOptions | undefined {
  const { marginLeft = 0, marginRight = 0, width = 0 } = options;
  // Each facet repeats the axis, in coordinates of its own.
  const along = options.fx ? [] : labelsOf(svg, "x").sort((a, b) => a.x - b.x);
  const left = Math.max(
    0,
    ...labelsOf(svg, "y").map((one) => one.width + TICK + 2 - marginLeft),
    ...along.map((one) => one.width / 2 - one.x),
  );
  const right = Math.max(0, ...along.map((one) => one.x + one.width / 2 + 2 - width));
  const crowded = along.some((one, i) => i > 0 && one.x - along[i - 1].x < (one.width + along[i - 1].width) / 2 + GAP);
  if (left < 0.5 && right < 0.5 && !crowded) return undefined;
  return {
    ...options,
    marginLeft: marginLeft + Math.ceil(left),
    marginRight: marginRight + Math.ceil(right),
    x: crowded ? { ...options.x, ticks: fewer(options.x, along.length) } : options.x,
  };
}

function fewer(scale: Plot.ScaleOptions | undefined, drawn: number): Plot.ScaleOptions["ticks"] {
  const isOrdinal = scale?.type === "point" || scale?.type === "band";
  const ticks = scale?.ticks ?? (isOrdinal ? scale.domain : drawn);
  if (Array.isArray(ticks)) return ticks.filter((_, i) => i % 2 === 0);
  return Math.max(1, 0.6 * (typeof ticks === "number" ? ticks : drawn));
}
