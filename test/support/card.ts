import { LocalDevice } from "../../kernels/gpu/device/local.js";
import { parseSpec } from "../../src/spec/load.js";
import { executorsOf } from "../../src/study/card/choose.js";
import { CardWorker } from "../../src/study/card/worker.js";
import { MemoryStore } from "../../src/study/memory-store.js";
import { prepare } from "../../src/study/prepare.js";
import { fitStudy } from "../../src/study/run-study.js";
import { tasksOf } from "../../src/study/study.js";
import { inThreadExecutor } from "../../src/study/workspace.js";
import { BACKENDS } from "./backends.js";
import { card, cardWith } from "./gpu.js";
import { TWO_STATE_TRUTH } from "./specs.js";

/** Every model has one shape, since the software adapter takes most of a second to compile each. */
export const SMALL = {
  dt: 0.3,
  sweep: { size: [40, 150] },
  data: { truth: TWO_STATE_TRUTH, datasets: 3, increments: "$size" },
  models: {
    free: {
      states: { forward: { velocity: [0, 4000], rate: "fit" }, backward: { velocity: -1500, rate: 0.5 } },
      sigma: [0, 100],
    },
    fixed: { extends: "free", fix: { sigma: 50 } },
  },
  method: "optimize",
  optimize: { starts: 1 },
};

/** A worker on this thread. What it is sent and what it answers are copied, as between threads. */
export function lineOnThisThread() {
  const worker = new CardWorker(BACKENDS.simd);
  return {
    step: async (request, store) => structuredClone(await worker.step(structuredClone(request), store)),
    close: async () => {},
  };
}

/** Fits `SMALL` in memory, on a host whose adapter passes for hardware. */
export async function fitOnCard(choice, { set = [], store = new MemoryStore(), device = card, ...changes } = {}) {
  const host = {
    workers: 1,
    simd: BACKENDS.simd,
    processor: (name) => inThreadExecutor(BACKENDS[name]),
    mayHaveCard: () => true,
    openCard: async () => cardWith({ hardware: true }, device),
    startWorker: lineOnThisThread,
    ...changes,
  };
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const { close, ...executors } = executorsOf(host, choice, onWarning);
  const prepared = await prepare(parseSpec(JSON.stringify(SMALL), { set }));
  const progress = await fitStudy(prepared, { store, ...executors, onWarning }).finally(close);
  return { ...progress, warnings, store, records: Array.from(tasksOf(prepared.study), ({ key }) => store.record(key)) };
}

let faulty: LocalDevice | undefined;

/** The one adapter, with shaders of its own in which every logarithm is 1% too large. */
export function cardWithWrongLog() {
  const { compiler } = card.adapter;
  function createKernel(source, settings) {
    const functions = [...settings.functions, "function wrongLog(x) { return 1.01 * Math.log(x); }"];
    return compiler.createKernel(source.replaceAll("Math.log(", "wrongLog("), { ...settings, functions });
  }
  faulty ??= new LocalDevice({ ...card.adapter, compiler: { createKernel } });
  return faulty;
}
