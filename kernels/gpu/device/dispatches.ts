// The dispatches that turn a batch of parameter sets into log-likelihoods.

import { MOVES_TAPE } from "../../camera/moves.js";
import type { Batch, CameraBatch, TableBatch } from "../device.js";
import { cameraKernels } from "../shaders/camera.js";
import { kernelsFor } from "../shaders/kernels.js";
import { rowSize } from "../shaders/layout.js";
import type { Kernel } from "../shaders/source.js";
import type { Argument, Rows } from "./row-kernel.js";

type Dispatch = (kernel: Kernel, threads: number, args: Record<string, Argument>) => Promise<Rows>;

/** Queues them all, and returns the output of the last. */
export function dispatchAll(batch: Batch, data: Rows, dispatch: Dispatch): Promise<Rows> {
  return "camera" in batch ? dispatchCamera(batch, data, dispatch) : dispatchTables(batch, data, dispatch);
}

async function dispatchTables(batch: TableBatch, data: Rows, dispatch: Dispatch): Promise<Rows> {
  const { shape, threads, longest, steps } = batch;
  const { coefficients, table, pass, totals } = kernelsFor(shape);
  const args: Record<string, Argument> = {
    data,
    sets: batch.sets,
    ...(batch.tables && { nodes: batch.tables }),
    setCount: threads.sets,
    steps,
    rowSize: rowSize(shape.states),
    passWidth: pass.width,
  };
  args.sets = await dispatch(coefficients, threads.sets, args);
  if (table) {
    args.bands = await dispatch(table.bands, threads.bands, args);
    args.spectra = await dispatch(table.spectra, threads.frequencies, args);
    args.nodes = await dispatch(table.nodes, threads.nodes, args);
  }
  for (let done = 0; done === 0 || done < longest; done += steps) {
    args.resumed = Math.sign(done);
    args.passes = await dispatch(pass, threads.segments, args);
  }
  return dispatch(totals, threads.sets, args);
}

async function dispatchCamera(batch: CameraBatch, tape: Rows, dispatch: Dispatch): Promise<Rows> {
  const { sets, threads, longest, steps } = batch;
  const { moves, filter, totals } = cameraKernels(batch.camera);
  const inputs = await dispatch(moves, threads.sets, { inputs: sets, tape: MOVES_TAPE });
  const args: Record<string, Argument> = { inputs, tape, sets, setCount: threads.sets, steps };
  for (let done = 0; done < longest; done += steps)
    args.passes = await dispatch(filter, threads.segments, { ...args, done });
  return dispatch(totals, threads.sets, args);
}
