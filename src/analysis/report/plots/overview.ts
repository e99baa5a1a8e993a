// Many tracks of each example at once, coloured by state.

import * as Plot from "@observablehq/plot";
import { atMost } from "../../../report/format.js";
import type { Markup } from "../../../report/html.js";
import { colour, label, type Panel, sheet, WIDTH } from "../../../report/plots/sheet.js";
import { unitOf, withUnit } from "../../../report/units.js";
import { type Sighting, wholeTracks } from "../../ends.js";
import type { Spell } from "../../runs.js";
import type { Example } from "../examples.js";
import { stateNames } from "../labels.js";
import type { AnalysisReport } from "../report.js";

export const MOST_TRACKS = 40;
/** In a panel. Long tracks are drawn from every few positions. */
const MOST_POINTS = 6000;
const GAP = [Number.NaN, Number.NaN];
const MARGINS = { marginLeft: 52, marginRight: 20, marginTop: 28, marginBottom: 40 };

/** On a line, a kymograph: position across, and time down. In the plane, y goes down, on the scale of x. */
export function overviewPlot({ analysis, examples, spells }: AnalysisReport): Markup {
  const [states, { isPlanar }] = [stateNames(analysis), examples[0].fit];
  const [length, time] = (["length", "time"] as const).map((dimension) => unitOf(dimension, analysis.units));
  const drawn = examples.map((example) => linesOf(example, spells.get(example.replicate) ?? [], states.length));
  const boxes = drawn.map((lines) => [0, 1].map((k) => extentOf(lines.flat().map((point) => point[k]))));
  // All panels have one scale, so that slopes and lengths compare.
  const [wide, tall] = [0, 1].map((k) => Math.max(...boxes.map((box) => box[k][1] - box[k][0])));
  const columns = isPlanar && examples.length > 1 ? 2 : 1;
  const width = Math.floor(WIDTH / columns) - MARGINS.marginLeft - MARGINS.marginRight;
  const height = isPlanar ? Math.round(Math.min(Math.max((width * tall) / wide || 0, 160), 1.25 * width, 600)) : 252;
  const pixel = 1.04 * Math.max(wide / width, tall / height);
  const sizes = isPlanar ? [width * pixel, height * pixel] : [wide, tall];

  const panels = examples.map(({ subject, replicate }, i): Panel => {
    const title = subject.name === replicate.name ? replicate.name : `${subject.name}, ${replicate.name}`;
    const [across, down] = boxes[i].map(([least, most], k) =>
      isPlanar ? [(least + most - sizes[k]) / 2, (least + most + sizes[k]) / 2] : [least, least + sizes[k]],
    );
    const lines = drawn[i].map((points, s) =>
      Plot.line(points, { stroke: colour(states.indexOf(states[s])), strokeWidth: 1.4 }),
    );
    const downwards = isPlanar ? withUnit("y", length) : withUnit("time", time);
    return {
      ...MARGINS,
      height: height + MARGINS.marginTop + MARGINS.marginBottom,
      x: { domain: across, label: withUnit(isPlanar ? "x" : "position", length) },
      y: { domain: down, reverse: true, label: `${label(title, 80 / columns)}: ${downwards}` },
      // Runs go on top, but in the plane they would hide the pauses, which are mere dots.
      marks: isPlanar ? lines : lines.reverse(),
    };
  });
  const legend = [...new Set(states)].map((name) => ({ name, colour: colour(states.indexOf(name)) }));
  return sheet(panels, columns, legend);
}

function extentOf(values: readonly number[]): number[] {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return [sorted[0], sorted[sorted.length - 1]];
}

/** [states] The points of each state's spells, with gaps between. */
function linesOf({ replicate: { data, dt }, fit }: Example, spells: readonly Spell[], states: number): number[][][] {
  const [before, after] = (["next", "frame"] as const).map(
    (end) => new Set(fit.outliers.map((outlier) => `${outlier[end]} ${outlier.track}`)),
  );
  const tracks = new Map<string, Sighting[]>();
  for (const { name, seen } of atMost(wholeTracks(data), MOST_TRACKS)) {
    const isMislinked = ([frame]: Sighting, i: number): boolean =>
      (i === 0 || before.has(`${frame} ${name}`)) && (i === seen.length - 1 || after.has(`${frame} ${name}`));
    tracks.set(
      name,
      seen.filter((one, i) => !isMislinked(one, i)),
    );
  }
  const stride = Math.ceil([...tracks.values()].flat().length / MOST_POINTS);
  const lines = Array.from({ length: states }, (): number[][] => []);
  let [current, next] = ["", 0];
  for (const { track, state, firstFrame, lastFrame } of spells) {
    const seen = tracks.get(track);
    if (!seen) continue;
    if (track !== current) [current, next] = [track, 0];
    while (seen[next]?.[0] < firstFrame) next++;
    for (let i = next; seen[i]?.[0] <= lastFrame; i++) {
      const [frame, x, y] = seen[i];
      if (i === next || frame === lastFrame || i % stride === 0) lines[state].push([x, fit.isPlanar ? y : frame * dt]);
    }
    lines[state].push(GAP);
  }
  return lines;
}
