// The three kernels of the camera likelihood: a thread for each set's moves, for each segment of its data, and for its sum.

import { MOVES_TAPE } from "../../camera/moves.js";
import { programsBy } from "../../camera/programs.js";
import { WIDTH } from "../../camera/tape.js";
import { shaderOf, workOfRow } from "../../program/shader.js";
import { places } from "./layout.js";
import { accumulate } from "./pass.js";
import { bisection, type Kernel } from "./source.js";

/** What leads a set's inputs: its first thread in the filter, and the address of its [segments + 1] addresses. */
export const PLACE = places("firstThread", "bounds", "segments");

export interface CameraKernels {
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
        ${bisection(setSize, PLACE.firstThread)}
        const first = ${first.width} * set;
        const resumed = done;
        const bound = sets[base + ${PLACE.bounds}] + own;
        let at = tape[bound] + ${WIDTH} * done;
        const stop = Math.min(tape[bound + 1], at + ${WIDTH} * steps);
        ${second.body}`,
      },
      totals: {
        buffers: ["sets", "passes"],
        numbers: [],
        width: 3,
        body: `
        const base = ${setSize} * this.thread.x;
        let at = ${second.width} * sets[base + ${PLACE.firstThread}];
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
