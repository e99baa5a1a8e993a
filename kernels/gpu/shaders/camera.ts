// The three kernels of the camera likelihood: a thread for each set's moves, for each segment of its data, and for its sum.

import { MOVES_TAPE } from "../../camera/moves.js";
import { programsBy } from "../../camera/programs.js";
import { WIDTH } from "../../camera/tape.js";
import { shaderOf, workOfRow } from "../../program/shader.js";
import { PLACE } from "./layout.js";
import { accumulate } from "./pass.js";
import { bisection, type Kernel } from "./source.js";

export interface CameraKernels {
  /** A set is its `PLACE`, and then the inputs of `moves`. */
  readonly setSize: number;
  readonly moves: Kernel;
  readonly filter: Kernel;
  /** Gives each set's `Total`. */
  readonly totals: Kernel;
  /** The operations of one set's moves, and of one row of the data. */
  readonly work: Readonly<Record<"moves" | "row", number>>;
}

export const cameraKernels = programsBy(
  { precision: "single", inspected: false },
  ({ total }) => total,
  ({ moves, filter, places }): CameraKernels => {
    const [first, second] = [shaderOf(moves), shaderOf(filter)];
    const setSize = PLACE.size + moves.inputs;
    return {
      setSize,
      moves: {
        buffers: ["inputs", "tape"],
        numbers: [],
        width: first.width,
        body: `
        const first = ${setSize} * this.thread.x + ${PLACE.size};
        const resumed = 0;
        const stop = ${MOVES_TAPE.length};
        let at = 0;
        ${first.body}`,
      },
      filter: {
        buffers: ["inputs", "tape", "sets"],
        numbers: ["setCount", "done", "steps"],
        width: second.width,
        body: `
        ${bisection(setSize, PLACE.firstSegment)}
        const first = ${first.width} * set;
        const resumed = done;
        const bounds = sets[base + ${PLACE.bounds}];
        let at = bounds + tape[bounds + own] + ${WIDTH} * done;
        const stop = Math.min(bounds + tape[bounds + own + 1], at + ${WIDTH} * steps);
        ${second.body}`,
      },
      totals: {
        buffers: ["sets", "passes"],
        numbers: [],
        width: 3,
        body: `
        const base = ${setSize} * this.thread.x;
        let at = ${second.width} * sets[base + ${PLACE.firstSegment}];
        const end = at + ${second.width} * sets[base + ${PLACE.segments}];
        let coarse = 0;
        let fine = 0;
        let strain = 0;
        while (at < end) {
          coarse += passes[at + ${places.coarse}];
          ${accumulate(`passes[at + ${places.fine}]`)}
          strain += passes[at + ${places.strain}];
          at += ${second.width};
        }
        keep(0, coarse);
        keep(1, fine);
        keep(2, strain);`,
      },
      work: {
        moves: (workOfRow(moves) * MOVES_TAPE.length) / moves.width + moves.finish.length,
        row: workOfRow(filter),
      },
    };
  },
);
