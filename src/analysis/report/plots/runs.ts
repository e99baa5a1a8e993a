import * as Plot from "@observablehq/plot";
import { quantile } from "../../../common/statistics.js";
import { atMost } from "../../../report/format.js";
import type { Markup } from "../../../report/html.js";
import { colour, dots, label, type Panel, sheet } from "../../../report/plots/sheet.js";
import { unitOf, withUnit } from "../../../report/units.js";
import { isSteady } from "../../candidates.js";
import { rolesOf } from "../../measures.js";
import { expectedSpells, type Spell } from "../../runs.js";
import { stateNames } from "../labels.js";
import type { AnalysisReport } from "../report.js";

/** The speed of a shorter run is mostly noise. */
export const FEWEST_STEPS = 3;
const [BINS, DURATIONS] = [24, 30];
/** The lowest percentage that a panel of durations shows. */
const LEAST = 1;

/** The spells of one state: those found in the data, and those found in tracks simulated from the fit. */
interface Series {
  readonly colour: string;
  readonly observed: readonly Spell[];
  readonly expected: readonly Spell[];
}

/** A row for each group that has runs: their speeds, their durations, and those of its pauses. */
export function runPlot({ analysis, examples, spells }: AnalysisReport): Markup | undefined {
  const names = stateNames(analysis);
  const { runs, rests } = rolesOf(analysis.replicates[0].success.model);
  const distinct = (states: readonly number[]): number[] => states.filter((s) => names.indexOf(names[s]) === s);
  if (runs.length === 0) return undefined;
  const rows = examples
    .filter(({ subject }) => subject.transports)
    .map(({ subject: { name, replicates: all } }) => {
      const replicates = all.filter(({ transports }) => transports);
      const observed = replicates.flatMap((one) => spells.get(one) ?? []);
      const expected = expectedSpells(replicates);
      const seriesOf = (s: number): Series => {
        const isOwn = ({ state }: Spell): boolean => names[state] === names[s];
        return { colour: colour(s), observed: observed.filter(isOwn), expected: expected.filter(isOwn) };
      };
      return { name, runs: distinct(runs).map(seriesOf), rests: rests.map(seriesOf) };
    });
  const [allRuns, allRests] = [rows.flatMap((row) => row.runs), rows.flatMap((row) => row.rests)];
  if (allRuns.every(({ observed }) => speedsOf(observed).length === 0)) return undefined;

  const [speed, time] = (["speed", "time"] as const).map((dimension) => unitOf(dimension, analysis.units));
  const fastest = 1.25 * farEnd(allRuns.flatMap(({ observed }) => speedsOf(observed)));
  const longest = (series: readonly Series[]): number =>
    farEnd(series.flatMap(({ observed }) => observed.map(({ duration }) => duration)));
  // Runs that never end last as long as their tracks.
  const hasEnds = !isSteady(analysis.model);
  const hasPauses = hasEnds && allRests.some(({ observed }) => observed.length > 0);
  const panels = rows.flatMap((row) => [
    speedPanel(row.runs, fastest, withUnit("speed", speed), `${label(row.name, 24)}: runs`),
    ...(hasEnds ? [durationPanel(row.runs, longest(allRuns), withUnit("run time", time))] : []),
    ...(hasPauses ? [durationPanel(row.rests, longest(allRests), withUnit("pause time", time))] : []),
  ]);
  const legend = [...distinct(runs), ...(hasPauses ? rests : [])].map((s) => ({ name: names[s], colour: colour(s) }));
  return sheet(panels, hasPauses ? 3 : 2, legend);
}

function speedsOf(spells: readonly Spell[]): number[] {
  return spells
    .filter(
      ({ firstFrame, lastFrame, distance }) => lastFrame - firstFrame >= FEWEST_STEPS && Number.isFinite(distance),
    )
    .map(({ distance, duration }) => Math.abs(distance) / duration);
}

function farEnd(values: readonly number[]): number {
  return quantile(Float64Array.from(values).sort(), 0.99);
}

function speedPanel(series: readonly Series[], fastest: number, xLabel: string, yLabel: string): Panel {
  const width = fastest / BINS;
  const countsOf = (speeds: readonly number[]): number[] =>
    Array.from({ length: BINS }, (_, bin) => speeds.filter((speed) => Math.floor(speed / width) === bin).length);
  const marks = series.flatMap((one) => {
    const [observed, expected] = [speedsOf(one.observed), speedsOf(one.expected)];
    const curve = countsOf(expected).map((count, bin) => [
      (bin + 0.5) * width,
      (count * observed.length) / expected.length,
    ]);
    const edges = { x1: (_: number, bin: number) => bin * width, x2: (_: number, bin: number) => (bin + 1) * width };
    return [
      Plot.rectY(countsOf(observed), { ...edges, y: (count) => count, fill: one.colour, fillOpacity: 0.35 }),
      Plot.line(curve, { stroke: one.colour, strokeWidth: 1.8, curve: "monotone-x" }),
    ];
  });
  return {
    height: 220,
    marginTop: 28,
    x: { domain: [0, fastest], label: xLabel },
    y: { label: yLabel, ticks: 4, nice: true },
    marks,
  };
}

/** On a log scale, times that end at a steady rate fall along a straight line. */
function durationPanel(series: readonly Series[], longest: number, xLabel: string): Panel {
  const marks = series.flatMap((one) => {
    const seen = [...new Set(one.observed.map(({ duration }) => duration))].filter((time) => time <= longest);
    const times = atMost(
      seen.sort((a, b) => a - b),
      DURATIONS,
    );
    const survival = (spells: readonly Spell[]): [number, number][] =>
      times
        .map((time): [number, number] => [
          time,
          (100 * spells.filter(({ duration }) => duration >= time).length) / spells.length,
        ])
        .filter(([, share]) => share >= LEAST);
    return [
      Plot.line(survival(one.expected), { stroke: one.colour, strokeWidth: 1.8 }),
      dots(survival(one.observed), { stroke: one.colour, strokeWidth: 5, strokeOpacity: 0.6 }),
    ];
  });
  const y: Panel["y"] = {
    type: "log",
    domain: [LEAST, 100],
    ticks: [1, 3, 10, 30, 100],
    label: "lasting this long (%)",
  };
  return { height: 220, marginTop: 28, x: { domain: [0, longest], label: xLabel }, y, marks };
}
