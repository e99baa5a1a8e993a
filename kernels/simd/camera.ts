// The camera likelihood, four parameter sets at a time.

import { groupedBy } from "../arrays.js";
import type { Increments, Likelihood, LikelihoodKind, Query } from "../backend.js";
import { MOVES_TAPE } from "../camera/moves.js";
import { keyOf } from "../camera/parameters.js";
import { both, programsBy } from "../camera/programs.js";
import { logLikelihoodFrom, type ParameterSet, readingOf, setOf, vouchedFor } from "../camera/sets.js";
import { blockOf, type Footage, footageOf, type Tape, tapeOf } from "../camera/tape.js";
import { LANES, SimdProgram } from "../program/webassembly.js";

const programsFor = programsBy({ precision: "single", inspected: false }, ({ total }) => total, both(SimdProgram));

/** A query's set, with its place in the batch. */
interface CameraSet {
  readonly set: ParameterSet;
  readonly query: Query;
  readonly place: number;
}

export class CameraLikelihood implements Likelihood {
  private readonly footages: Footage[];
  private readonly tapes: Tape<Float32Array>[];

  constructor(datasets: readonly Increments[], kind: LikelihoodKind) {
    this.footages = datasets.map((data) => footageOf(data, kind));
    this.tapes = this.footages.map((footage) => tapeOf(footage, Float32Array));
  }

  /** Leaves NaN where single precision cannot vouch for a value. */
  evaluate(queries: readonly Query[], out: Float64Array): undefined {
    const sets: CameraSet[] = [];
    for (const [place, query] of queries.entries()) {
      const set = setOf(query, this.footages[query.dataset]);
      if (set) sets.push({ set, query, place });
      else out[place] = -Infinity;
    }
    const company = ({ set, query }: CameraSet): string =>
      `${query.dataset} ${query.blocks?.length} ${keyOf(set.shape)}`;
    for (const group of groupedBy(sets, company).values()) {
      for (let first = 0; first < group.length; first += LANES) this.pass(group.slice(first, first + LANES), out);
    }
  }

  release(): void {}

  private pass(sets: readonly CameraSet[], out: Float64Array): void {
    const { moves, filter, places } = programsFor(sets[0].set.shape);
    const { inputs } = moves;
    for (let lane = 0; lane < LANES; lane++) {
      const values = (sets[lane] ?? sets[0]).set.inputs;
      for (let i = 0; i < values.length; i++) inputs[LANES * i + lane] = values[i];
    }
    moves.start();
    moves.run(MOVES_TAPE);
    filter.inputs.set(moves.finish());
    filter.start();
    const count = sets[0].query.blocks?.length ?? 1;
    const before = new Float64Array(LANES);
    for (let block = 0; block < count; block++) {
      filter.run(blockOf(this.tapes[sets[0].query.dataset].rows, block, count));
      const outputs = filter.finish();
      for (let lane = 0; lane < sets.length; lane++) {
        const total = logLikelihoodFrom(
          outputs[LANES * places.coarse + lane],
          outputs[LANES * places.fine + lane],
          sets[lane].set,
          0,
        );
        sets[lane].query.blocks?.fill(total - before[lane], block, block + 1);
        before[lane] = total;
      }
    }
    const outputs = filter.finish();
    for (const [lane, { set, query, place }] of sets.entries()) {
      const [coarse, fine, strain] = [places.coarse, places.fine, places.strain].map(
        (at) => outputs[LANES * at + lane],
      );
      out[place] = vouchedFor({ coarse, fine, strain }, readingOf(set, query.rough));
    }
  }
}
