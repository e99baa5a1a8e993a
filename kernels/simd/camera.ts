// The camera likelihood, four parameter sets at a time.

import type { Increments, Likelihood, LikelihoodKind, Query } from "../backend.js";
import { isSafeInSingle } from "../camera/guard.js";
import { MOVES_TAPE } from "../camera/moves.js";
import { keyOf } from "../camera/parameters.js";
import { type CameraSet, cameraSet, logLikelihoodFrom, programsBy } from "../camera/programs.js";
import { type Footage, footageOf, type Tape, tapeOf } from "../camera/tape.js";
import { LANES, SimdProgram } from "../program/webassembly.js";
import { cameraLogLikelihood } from "../reference/camera.js";

const programsFor = programsBy(
  { precision: "single", inspected: false },
  ({ total }) => total,
  (program) => new SimdProgram(program),
);
const INSTANTS_TAPE = Float32Array.from(MOVES_TAPE);

/** A query's place in its batch, and its parameters. */
type Lane = readonly [place: number, set: CameraSet];

export class CameraLikelihood implements Likelihood {
  private readonly footages: Footage[];
  private readonly tapes: Tape<Float32Array>[];

  constructor(
    private readonly backend: { handedOver: number },
    datasets: readonly Increments[],
    private readonly kind: LikelihoodKind,
  ) {
    this.footages = datasets.map((data) => footageOf(data, kind));
    this.tapes = this.footages.map((footage) => tapeOf(footage, Float32Array));
  }

  evaluate(queries: readonly Query[], out: Float64Array): undefined {
    const groups = new Map<string, Lane[]>();
    for (const [i, query] of queries.entries()) {
      const footage = this.footages[query.dataset];
      const set = cameraSet(query, footage);
      out[i] = set ? Number.NaN : -Infinity;
      if (!set || !isSafeInSingle(set, footage, query)) continue;
      const key = `${query.dataset} ${keyOf(set.shape)}`;
      const group = groups.get(key) ?? [];
      groups.set(key, group);
      group.push([i, set]);
    }
    for (const group of groups.values()) {
      const { dataset } = queries[group[0][0]];
      for (let first = 0; first < group.length; first += LANES)
        this.pass(group.slice(first, first + LANES), dataset, out);
    }
    for (const [i, { motion, dataset, family }] of queries.entries()) {
      if (!Number.isNaN(out[i])) continue;
      this.backend.handedOver++;
      out[i] = cameraLogLikelihood(motion, this.footages[dataset].data, this.kind, family);
    }
  }

  release(): void {}

  private pass(lanes: readonly Lane[], dataset: number, out: Float64Array): void {
    const footage = this.footages[dataset];
    const { moves, filter, places } = programsFor(lanes[0][1].shape);
    const { inputs } = moves;
    for (let lane = 0; lane < LANES; lane++) {
      const values = (lanes[lane] ?? lanes[0])[1].inputs;
      for (let i = 0; i < values.length; i++) inputs[LANES * i + lane] = values[i];
    }
    moves.start();
    moves.run(INSTANTS_TAPE);
    filter.inputs.set(moves.finish());
    filter.start();
    filter.run(this.tapes[dataset].rows);
    const outputs = filter.finish();
    for (const [lane, [i, { parameters }]] of lanes.entries()) {
      const [coarse, fine] = [outputs[LANES * places.coarse + lane], outputs[LANES * places.fine + lane]];
      out[i] = logLikelihoodFrom(coarse, fine, footage.data.increments.length, parameters.outliers, footage);
    }
  }
}
