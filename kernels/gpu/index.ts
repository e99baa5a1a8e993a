import {
  ALLOWANCES,
  type Backend,
  type Increments,
  type Likelihood,
  type LikelihoodKind,
  type Query,
} from "../backend.js";
import type { Motion } from "../motion.js";
import { withFallback } from "../single/fallback.js";
import { isGood, ROUGH_TOLERANCE } from "../single/guard.js";
import { GpuCameraLikelihood } from "./camera.js";
import type { Device } from "./device.js";
import { Packer, type Sums } from "./host/packer.js";
import { Pages } from "./host/pages.js";
import { type Placement, placeIn } from "./host/placement.js";
import type { Shape } from "./shaders/layout.js";

/**
 * GPU.js in its `webgpu` mode. The host sends parameter sets, on any number of datasets, and reads back
 * log-likelihoods.
 */
export class GpuBackend<Own extends Device = Device> implements Backend {
  readonly name = "gpu";
  readonly device: string;
  handedOver = 0;

  /** @param fallback takes the rare parameter sets that the shaders cannot vouch for. They are counted. */
  constructor(
    readonly gpu: Own,
    readonly fallback: Backend,
    readonly limits = gpu.limits,
  ) {
    this.device = gpu.description;
  }

  load(datasets: readonly Increments[], kind: LikelihoodKind): Likelihood {
    return withFallback(this.onDevice(datasets, kind), () => this.fallback.load(datasets, kind), this);
  }

  private onDevice(datasets: readonly Increments[], kind: LikelihoodKind): Likelihood {
    switch (kind.likelihood) {
      case "track":
      case "marginal":
        return new GpuLikelihood(this, datasets, kind, kind.switches);
      case "positions":
        return new GpuLikelihood(this, datasets, kind, "positions");
      case "camera":
        return new GpuCameraLikelihood(this.gpu, this.limits, datasets, kind);
    }
  }
}

/** Leaves NaN where the shaders cannot vouch for a value. */
class GpuLikelihood implements Likelihood {
  private readonly placements: Placement[];
  private readonly pages: Pages;

  constructor(
    private readonly backend: GpuBackend,
    datasets: readonly Increments[],
    private readonly kind: LikelihoodKind,
    private readonly method: Shape["method"],
  ) {
    this.pages = new Pages(backend.gpu, backend.limits.floats);
    this.placements = datasets.map((data) => placeIn(this.pages, data, kind));
  }

  async evaluate(queries: readonly Query[], out: Float64Array): Promise<void> {
    const sums = { values: out.fill(0, 0, queries.length), errors: new Float64Array(queries.length) };
    for (const packer of this.pack(queries, sums))
      packer.read(await this.pages.evaluate(packer.page, packer.batch()), sums);

    const allowance = ALLOWANCES[this.kind.likelihood];
    for (const [i, { dataset, rough }] of queries.entries()) {
      const error = sums.errors[i] / (rough ? ROUGH_TOLERANCE * allowance : allowance);
      if (!isGood(out[i], error, this.placements[dataset].data.increments.length)) out[i] = Number.NaN;
    }
  }

  release(): void {
    this.pages.release();
  }

  /**
   * A query is one set for each σ among its tracks. A batch ends where it is full, or the page or the shape changes.
   */
  private *pack(queries: readonly Query[], { errors }: Sums): Generator<Packer> {
    const { placements } = this;
    let left = queries.reduce((sum, { dataset }) => sum + placements[dataset].groups.length, 0);
    let packer: Packer | undefined;
    for (let i = 0; i < queries.length; i++) {
      const query = queries[i];
      const { dataset, motion } = query;
      const place = placements[dataset];
      for (let g = 0; g < place.groups.length; g++, left--) {
        const group = place.groups[g];
        let outcome =
          packer?.page === place.page && hasShape(motion, packer.shape) ? packer.add(i, query, place, group) : "full";
        if (outcome === "full") {
          if (packer && !packer.isEmpty) yield packer;
          packer = new Packer(shapeOf(motion, this.method), place.page, this.backend.limits, left);
          outcome = packer.add(i, query, place, group);
        }
        if (outcome !== "added") errors[i] = Infinity;
      }
    }
    if (packer && !packer.isEmpty) yield packer;
  }
}

function shapeOf({ rates }: Motion, method: Shape["method"]): Shape {
  return { method, states: rates.length, switching: [...rates.keys()].filter((s) => rates[s] > 0) };
}

function hasShape({ rates }: Motion, { switching }: Shape): boolean {
  let next = 0;
  for (let s = 0; s < rates.length; s++) if (rates[s] > 0 && switching[next++] !== s) return false;
  return next === switching.length;
}
