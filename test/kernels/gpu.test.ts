import { describe, expect, it } from "vitest";
import { DeviceError, tolerance } from "../../kernels/backend.js";
import { GpuBackend } from "../../kernels/gpu/index.js";
import { motionOf } from "../../kernels/motion.js";
import { logLikelihood } from "../../kernels/reference/likelihood.js";
import { BACKENDS, gpu } from "../support/backends.js";
import { simulated, THREE_STATES } from "../support/motions.js";

const TRACK = { likelihood: "track", switches: 1 };
const DATASETS = [simulated(THREE_STATES, 1500), simulated(THREE_STATES, 7), simulated(THREE_STATES, 40, 1, 30)];
const QUERIES = DATASETS.flatMap((_, dataset) =>
  Array.from({ length: 50 }, (_, i) => ({ dataset, motion: motionOf({ ...THREE_STATES, sigma: 45 + i / 5 }) })),
);

async function valuesOf(likelihood, queries) {
  const out = new Float64Array(queries.length);
  await likelihood.evaluate(queries, out);
  return [...out];
}

describe.skipIf(!gpu)("the GPU back end", () => {
  it("takes one dispatch and one read-back for tracks of any lengths, and uploads and compiles once", async () => {
    const backend = await GpuBackend.open(BACKENDS.simd);
    const likelihood = backend.load(DATASETS, TRACK);
    const values = await valuesOf(likelihood, QUERIES);
    for (let i = 0; i < QUERIES.length; i += 25) {
      const wanted = logLikelihood(QUERIES[i].motion, DATASETS[QUERIES[i].dataset], TRACK);
      expect(Math.abs(values[i] - wanted)).toBeLessThan(tolerance(wanted, 7));
    }
    expect(await valuesOf(likelihood, QUERIES.slice(40, 60))).toEqual(values.slice(40, 60));
    expect(backend.kernels.traffic).toMatchObject({ dispatches: 2, readBacks: 2, uploads: 1, compilations: 2 });

    await valuesOf(backend.load([simulated(THREE_STATES, 333)], TRACK), QUERIES.slice(0, 3));
    expect(backend.kernels.traffic).toMatchObject({ uploads: 2, compilations: 2 });
    expect(backend.handedOver).toBe(0);
  });

  it("splits data and batches that overflow a buffer, and gets the same values", async () => {
    const small = await GpuBackend.open(BACKENDS.simd, 4600);
    const queries = [...QUERIES, ...QUERIES];
    expect(await valuesOf(small.load(DATASETS, TRACK), queries)).toEqual(
      await valuesOf(gpu.load(DATASETS, TRACK), queries),
    );
    expect(small.kernels.traffic).toMatchObject({ uploads: 2, dispatches: 3 });
    expect(() => small.load([simulated(THREE_STATES, 2000)], TRACK)).toThrow(/does not fit one buffer/);
  });

  it("refuses a kernel that GPU.js runs on the CPU", async () => {
    const backend = await GpuBackend.open(BACKENDS.simd);
    backend.adapter.gpu = new backend.adapter.gpu.constructor({ mode: "cpu" });
    await expect(valuesOf(backend.load(DATASETS, TRACK), QUERIES)).rejects.toThrow(DeviceError);
  });

  it("fails, and returns no old numbers, once its device is lost", async () => {
    const backend = await GpuBackend.open(BACKENDS.simd);
    const likelihood = backend.load(DATASETS, TRACK);
    await valuesOf(likelihood, QUERIES);
    backend.adapter.device.destroy();
    await expect(valuesOf(likelihood, QUERIES)).rejects.toThrow(DeviceError);
  });
});
