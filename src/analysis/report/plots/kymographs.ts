import * as Plot from "@observablehq/plot";
import { atMost } from "../../../report/format.js";
import type { Markup } from "../../../report/html.js";
import { colour, label, type Panel, sheet } from "../../../report/plots/sheet.js";
import { unitOf, withUnit } from "../../../report/units.js";
import type { Spell } from "../../runs.js";
import type { Example } from "../examples.js";
import { stateNames } from "../labels.js";
import type { AnalysisReport } from "../report.js";

export const MOST_TRACKS = 40;
/** In a panel. Long tracks are drawn from every few frames. */
const MOST_POINTS = 6000;
const GAP = [Number.NaN, Number.NaN];

/** A panel for each example: position across, and time down. */
export function kymographPlot({ analysis, examples, spells }: AnalysisReport): Markup {
  const { units } = analysis;
  const states = stateNames(analysis);
  const drawn = examples.map((example) => linesOf(example, spells.get(example.replicate) ?? [], states.length));
  const [across, down] = [0, 1].map((axis) =>
    equalDomains(drawn.map((lines) => lines.flat().map((point) => point[axis]))),
  );
  const panels = examples.map(({ subject, replicate }, i): Panel => {
    const title = subject.name === replicate.name ? replicate.name : `${subject.name}, ${replicate.name}`;
    return {
      height: 320,
      marginTop: 28,
      x: { domain: across[i], label: withUnit("position", unitOf("length", units)) },
      y: { domain: down[i], reverse: true, label: `${label(title, 70)}: ${withUnit("time", unitOf("time", units))}` },
      // Runs go on top.
      marks: drawn[i].map((points, s) => Plot.line(points, { stroke: colour(s), strokeWidth: 1.4 })).reverse(),
    };
  });
  return sheet(panels, 1, states);
}

/** A domain for each list of values, all of one length, so that slopes compare between panels. */
function equalDomains(lists: readonly (readonly number[])[]): number[][] {
  const ends = lists
    .map((values) => values.filter(Number.isFinite))
    .map((some) => [Math.min(...some), Math.max(...some)]);
  const span = Math.max(...ends.map(([least, most]) => most - least));
  return ends.map(([least]) => [least, least + span]);
}

/** [states] The [position, time] of each state's spells, with gaps between. */
function linesOf({ replicate: { data, dt }, fit }: Example, spells: readonly Spell[], states: number): number[][][] {
  const drawn = new Set(atMost([...new Set(data.tracks)], MOST_TRACKS));
  const outliers = new Set(fit.outliers.map(({ index }) => index));
  const steps = data.lengths.reduce((sum, length, stretch) => sum + (drawn.has(data.tracks[stretch]) ? length : 0), 0);
  const stride = Math.ceil(steps / MOST_POINTS);
  const lines = Array.from({ length: states }, (): number[][] => []);

  let [stretch, left, next, position] = [-1, 0, 0, 0];
  for (const { track, state, firstFrame, lastFrame } of spells) {
    if (left === 0) [left, position] = [data.lengths[++stretch], data.origins[stretch]];
    for (let frame = firstFrame; frame <= lastFrame; frame++) {
      if (frame > firstFrame) [position, left] = [position + data.increments[next++], left - 1];
      const isKept = frame === firstFrame || frame === lastFrame || frame % stride === 0;
      const isMislinked =
        (outliers.has(next - 1) || left === data.lengths[stretch]) && (outliers.has(next) || left === 0);
      if (drawn.has(track) && isKept && !isMislinked) lines[state].push([position, frame * dt]);
    }
    if (drawn.has(track)) lines[state].push(GAP);
  }
  return lines;
}
