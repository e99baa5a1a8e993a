// The rows of an analysis's CSV tables, header first. Scripts rely on these columns and their order.

import type { Cell } from "../../common/csv.js";
import { IMITATIONS } from "../../findings/sentences.js";
import type { Analysis, FittedReplicate } from "../analysis.js";
import { runStatesOf } from "../candidates.js";
import { rangeOf, wholeTracks } from "../ends.js";
import { MEASURES, type Measure } from "../measures.js";
import type { Spell } from "../runs.js";
import { stateNames, toDigits, unitFor, withRefinements } from "./labels.js";

type Rows = Generator<readonly Cell[]>;

/** A row of motion.csv. */
export interface MotionRow {
  readonly dataset: string;
  readonly group: string;
  readonly model: string;
  readonly measure: Measure;
  /** The posterior median, and the 95% interval. All are NaN where the value means nothing. */
  readonly estimate: number;
  readonly low: number;
  readonly high: number;
  readonly unit: string;
  /** Why it means nothing, or what a model that fits alike makes of it. */
  readonly note?: string;
}

export function motionOf({ replicates, model, units }: Analysis): MotionRow[] {
  return replicates.flatMap(({ name: dataset, group, measures }) =>
    MEASURES.flatMap((measure) => {
      if (!measures[measure]) return [];
      const { rival, ...interval } = measures[measure];
      const note = rival && `${withRefinements(rival)} fits about as well, and gives ${toDigits(rival.estimate, 3)}`;
      return {
        dataset,
        group,
        model,
        measure,
        ...interval,
        unit: unitFor(measure, units, "fraction"),
        ...(note && { note }),
      };
    }),
  );
}

export function* motionRows(analysis: Analysis): Rows {
  const columns = ["dataset", "group", "model", "measure", "estimate", "low", "high", "unit", "note"] as const;
  yield columns;
  for (const row of motionOf(analysis)) yield columns.map((column) => row[column] ?? null);
}

export function* runRows(analysis: Analysis, spells: ReadonlyMap<FittedReplicate, readonly Spell[]>): Rows {
  const states = stateNames(analysis);
  const runStates = runStatesOf(analysis.model);
  yield "dataset,track,state,first_frame,last_frame,duration,distance,speed,complete,note".split(",");
  for (const [{ name, measures, lacks }, some] of spells) {
    for (const { track, state, firstFrame, lastFrame, duration, distance, complete } of some) {
      const isRun = state < runStates.length && (!lacks || runStates[state] === lacks);
      const note = (isRun && measures.speed?.note) || null;
      const values = [duration, analysis.directed ? distance : Math.abs(distance), Math.abs(distance) / duration];
      const shown = values.map((value) => (note ? null : value));
      yield [name, track, states[state], firstFrame, lastFrame, ...shown, String(complete), note];
    }
  }
}

export function* trackRows(analysis: Analysis, spells: ReadonlyMap<FittedReplicate, readonly Spell[]>): Rows {
  yield "dataset,track,frames,duration,net_displacement,range,moving".split(",");
  for (const [{ name, data, dt, transports, lacks }, some] of spells) {
    const runs = runStatesOf(analysis.model).flatMap((state, s) => (transports && state !== lacks ? s : []));
    const running = new Map<string, number>();
    for (const { track, frames } of some)
      running.set(
        track,
        runs.reduce((sum, s) => sum + frames[s], running.get(track) ?? 0),
      );
    for (const track of wholeTracks(data)) {
      const { seen, span, net } = track;
      const values = [span * dt, analysis.directed ? net : Math.abs(net), rangeOf(track)];
      const moving = Math.min(Number(running.get(track.name)) / span, 1);
      yield [name, track.name, seen.length, ...[...values, moving].map((value) => Number(value.toPrecision(10)))];
    }
  }
}

export function* comparisonRows({ comparisons }: Analysis): Rows {
  yield "measure,group,reference,replicates,reference_replicates,ratio,low,high,p_value,p_adjusted,note".split(",");
  for (const { measure, group, reference, replicates, referenceReplicates, ...test } of comparisons) {
    const { ratio, low, high, pValue, pAdjusted, note = null } = test;
    yield [measure, group, reference, replicates, referenceReplicates, ratio, low, high, pValue, pAdjusted, note];
  }
}

export function* modelRows({ trials }: Analysis): Rows {
  yield ["model", "verdict", "k", "BIC", "cause", "with"];
  for (const { model, verdict, k = null, bic = null, cause = null, imitation, with: refinements } of trials) {
    yield [model, verdict, k, bic, imitation ? `its ${IMITATIONS[imitation]}` : cause, refinements?.join(" ") || null];
  }
}
