import {
  agrees,
  type Backend,
  DeviceError,
  type Increments,
  type Likelihood,
  type LikelihoodKind,
  type Query,
} from "../backend.js";
import { logLikelihood } from "../reference/likelihood.js";
import { withFallback } from "../single/fallback.js";
import type { Device } from "./device.js";
import { CameraLikelihood } from "./host/camera.js";
import { Outbox } from "./host/outbox.js";
import { TableLikelihood } from "./host/tables.js";
import { Queue } from "./queue.js";

/** GPU.js in its `webgpu` mode. The host writes parameter sets to an outbox, and reads log-likelihoods from it. */
export class GpuBackend implements Backend {
  readonly name = "gpu";
  handedOver = 0;

  /** @param fallback takes the rare parameter sets that the shaders cannot vouch for. They are counted. */
  constructor(
    readonly device: string,
    private readonly outbox: Outbox,
    private readonly fallback: Backend,
  ) {}

  load(datasets: readonly Increments[], kind: LikelihoodKind): Likelihood {
    const onDevice = this.onDevice(datasets, kind);
    const verify = async (queries: readonly Query[], known: readonly number[] = []): Promise<void> => {
      const values = new Float64Array(queries.length);
      await onDevice.evaluate(queries, values);
      for (const [i, value] of values.entries()) {
        const { motion, dataset, family } = queries[i];
        const data = datasets[dataset];
        // A value that the device does not vouch for is never used.
        if (Number.isNaN(value) || agrees(value, known[i], kind, data)) continue;
        const exact = logLikelihood(motion, data, kind, { family });
        // The reference gives NaN where σ is too small for it.
        if (agrees(value, exact, kind, data) || Number.isNaN(exact)) continue;
        const [given, wanted] = [value, exact].map((one) => one.toFixed(3));
        throw new DeviceError(
          `the GPU failed its check: ${this.device} gave a log-likelihood of ${given}, where reference gives ${wanted}`,
        );
      }
    };
    return { verify, ...withFallback(onDevice, () => this.fallback.load(datasets, kind), this) };
  }

  private onDevice(datasets: readonly Increments[], kind: LikelihoodKind): Likelihood {
    switch (kind.likelihood) {
      case "track":
      case "marginal":
        return new TableLikelihood(this.outbox, datasets, kind, kind.switches);
      case "positions":
        return new TableLikelihood(this.outbox, datasets, kind, "positions");
      case "camera":
        return new CameraLikelihood(this.outbox, datasets, kind);
    }
  }
}

/** The back end of the thread that holds the device. What is asked of it at one moment makes one round trip. */
export function directBackend(device: Device, fallback: Backend): GpuBackend {
  const queue = new Queue(device);
  const datasets = new Map<number, Float32Array>();
  function send(): void {
    const { order, answer, fail } = outbox.take();
    queue.evaluate([{ order, datasets }]).then(([totals]) => answer(totals), fail);
  }
  const outbox = new Outbox(device.limits.floats, () => outbox.waiting === 1 && queueMicrotask(send));
  return new GpuBackend(device.description, outbox, fallback);
}
