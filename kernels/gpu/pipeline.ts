// For each shape, the dispatches that turn a batch of parameter sets into log-likelihoods, and what they cost.

import { joined } from "../arrays.js";
import { MOVES_TAPE } from "../camera/moves.js";
import { type CameraShape, keyOf } from "../camera/parameters.js";
import type { Argument, Rows } from "./device/row-kernel.js";
import type { Batch, Sets } from "./device.js";
import { cameraKernels } from "./shaders/camera.js";
import { kernelsFor } from "./shaders/kernels.js";
import { HEADER, PLACE, type Shape, setSize } from "./shaders/layout.js";
import type { Kernel } from "./shaders/source.js";
import { workOfFrequency, workOfStep, workOfTerm } from "./shaders/work.js";

type Dispatch = (kernel: Kernel, threads: number, args: Record<string, Argument>) => Promise<Rows>;

/** The floats that one thread of a kernel writes, and its operations. */
export interface Cost {
  readonly floats: number;
  readonly work: number;
}

export interface Pipeline {
  /** The floats of a set, and of its totals. */
  readonly setSize: number;
  readonly totalSize: number;
  /** Of the first kernel, which has a thread for each set. */
  readonly ofSet: Cost;
  /** Of the others, each with the column in which a set has its first thread. */
  readonly ofThreads: readonly (Cost & { readonly column: number })[];
  /** The operations for one increment of the filter. */
  readonly stepWork: number;
  /** Queues every dispatch of a batch of `count` sets, and returns the output of the last. */
  dispatch(batch: Batch, count: number, data: Rows, dispatch: Dispatch): Promise<Rows>;
}

const known = new Map<string, Pipeline>();

/** Equal shapes give the same object. */
export function pipelineOf(shape: Sets["shape"]): Pipeline {
  const key = "known" in shape ? keyOf(shape) : `${shape.method} ${shape.states} ${shape.switching}`;
  const pipeline = known.get(key) ?? ("known" in shape ? cameraPipeline(shape) : tablePipeline(shape));
  known.set(key, pipeline);
  return pipeline;
}

export function setsIn({ shape, values }: Sets): number {
  return values.length / pipelineOf(shape).setSize;
}

function tablePipeline(shape: Shape): Pipeline {
  const { coefficients, table, pass, totals } = kernelsFor(shape);
  return {
    setSize: setSize(shape.states),
    totalSize: totals.width,
    ofSet: { floats: coefficients.width, work: 0 },
    ofThreads: [
      { column: HEADER.firstSegment, floats: pass.width, work: workOfStep(shape) },
      { column: HEADER.firstBand, floats: table?.bands.width ?? 0, work: 0 },
      { column: HEADER.firstFrequency, floats: table?.spectra.width ?? 0, work: workOfFrequency(shape) },
      { column: HEADER.firstNode, floats: table?.nodes.width ?? 1, work: 0 },
      { column: HEADER.firstTerm, floats: 0, work: workOfTerm(shape) },
    ],
    stepWork: workOfStep(shape),
    async dispatch({ values, tables, threads, longest, steps }, setCount, data, dispatch) {
      const args: Record<string, Argument> = { data, setCount, steps, nodes: joined(Float32Array, tables) };
      args.sets = await dispatch(coefficients, setCount, { sets: values });
      if (table) {
        args.bands = await dispatch(table.bands, threads[HEADER.firstBand], args);
        args.spectra = await dispatch(table.spectra, threads[HEADER.firstFrequency], args);
        args.nodes = await dispatch(table.nodes, threads[HEADER.firstNode], args);
      }
      for (let done = 0; done === 0 || done < longest; done += steps)
        args.passes = await dispatch(pass, threads[HEADER.firstSegment], { ...args, resumed: Math.sign(done) });
      return dispatch(totals, setCount, args);
    },
  };
}

/** A batch is kept narrow enough for a dispatch of the camera's filter to take this many rows. */
const LEAST_STEPS = 16;

function cameraPipeline(shape: CameraShape): Pipeline {
  const { setSize, moves, filter, totals, work } = cameraKernels(shape);
  return {
    setSize,
    totalSize: totals.width,
    ofSet: { floats: moves.width, work: work.moves },
    ofThreads: [{ column: PLACE.firstSegment, floats: filter.width, work: LEAST_STEPS * work.row }],
    stepWork: work.row,
    async dispatch({ values: sets, threads, longest, steps }, setCount, tape, dispatch) {
      const inputs = await dispatch(moves, setCount, { inputs: sets, tape: MOVES_TAPE });
      const args: Record<string, Argument> = { inputs, tape, sets, setCount, steps };
      for (let done = 0; done < longest; done += steps)
        args.passes = await dispatch(filter, threads[PLACE.firstSegment], { ...args, done });
      return dispatch(totals, setCount, args);
    },
  };
}
