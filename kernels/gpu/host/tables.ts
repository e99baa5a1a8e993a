// The host's part in the likelihoods `track`, `marginal` and `positions`.

import { ALLOWANCES, type Increments, type Likelihood, type LikelihoodKind, type Query } from "../../backend.js";
import type { Motion } from "../../motion.js";
import { COARSE, isGood, ROUGH_TOLERANCE } from "../../single/guard.js";
import { stationary } from "../../stationary.js";
import { HEADER, HOPELESS, MAX_INDEX, type Shape, TOTAL } from "../shaders/layout.js";
import { HostRows } from "./host-rows.js";
import type { Outbox, Parcel } from "./outbox.js";
import { type Placement, placeIn } from "./placement.js";
import { SetWriter } from "./set-writer.js";

/** A set on its way. A query is one set for each σ among its tracks. */
interface Asked {
  readonly query: number;
  readonly parcel: Parcel;
  readonly set: number;
  /** Its increments, and what turns its log-likelihood into the data's own unit. */
  readonly count: number;
  readonly offset: number;
  readonly table: HostRows | undefined;
}

/** Leaves NaN where the shaders cannot vouch for a value. */
export class TableLikelihood implements Likelihood {
  private readonly placements: Placement[];
  private writer?: SetWriter;

  constructor(
    private readonly outbox: Outbox,
    datasets: readonly Increments[],
    private readonly kind: LikelihoodKind,
    private readonly method: Shape["method"],
  ) {
    this.placements = datasets.map((data) => placeIn(outbox, data, kind));
  }

  async evaluate(queries: readonly Query[], out: Float64Array): Promise<void> {
    const asked = this.write(queries, out);
    if (asked.length > 0) await this.outbox.answered();
    const allowance = ALLOWANCES[this.kind.likelihood];
    for (let k = 0, sumOfErrors = 0; k < asked.length; k++) {
      const { query, parcel, set, count, offset, table } = asked[k];
      const [{ totals }, at] = [parcel, set * TOTAL.size];
      const coarse = totals[at + TOTAL.coarse];
      const error = totals[at + TOTAL.error];
      const whole = totals[at + TOTAL.count] === count && Math.abs(coarse) < MAX_INDEX && error < HOPELESS;
      out[query] += COARSE * coarse + totals[at + TOTAL.fine] + offset;
      sumOfErrors += whole ? error + (table?.splineError(totals[at + TOTAL.risk], error) ?? 0) : Infinity;
      if (k + 1 < asked.length && asked[k + 1].query === query) continue;
      const { dataset, rough } = queries[query];
      const scaled = sumOfErrors / (rough ? ROUGH_TOLERANCE * allowance : allowance);
      if (!isGood(out[query], scaled, this.placements[dataset].data.increments.length)) out[query] = Number.NaN;
      sumOfErrors = 0;
    }
  }

  release(): void {
    for (const { id } of this.placements) this.outbox.drop(id);
  }

  /** Starts each sum in `out` at 0, or at NaN if the device cannot take the query. */
  private write(queries: readonly Query[], out: Float64Array): Asked[] {
    const asked: Asked[] = [];
    let parcel: Parcel | undefined;
    for (let i = 0; i < queries.length; i++) {
      const query = queries[i];
      const { motion } = query;
      const place = this.placements[query.dataset];
      if (!this.writer || !hasShape(motion, this.writer.shape)) {
        this.writer = new SetWriter(shapeOf(motion, this.method));
        parcel = undefined;
      }
      const { writer } = this;
      parcel ??= this.outbox.parcelFor(writer.shape, writer.pipeline);
      out[i] = 0;
      for (const group of place.groups) {
        const at = parcel.next();
        if (!writer.write(query, place, group, parcel.values, at)) {
          out[i] = Number.NaN;
          break;
        }
        const start = this.method === 2 && stationary(motion);
        const table = start ? new HostRows(motion, start, place) : undefined;
        if (table) {
          parcel.tables.push(table.values);
          parcel.values[at + HEADER.firstNode] = table.values.length;
        }
        const offset = table ? table.offset : -group.count * Math.log(writer.unit);
        asked.push({ query: i, parcel, set: parcel.count++, count: group.count, offset, table });
      }
    }
    return asked;
  }
}

function shapeOf({ rates }: Motion, method: Shape["method"]): Shape {
  return { method, states: rates.length, switching: [...rates.keys()].filter((s) => rates[s] > 0) };
}

function hasShape({ rates }: Motion, { states, switching }: Shape): boolean {
  let next = 0;
  for (let s = 0; s < rates.length; s++) if (rates[s] > 0 && switching[next++] !== s) return false;
  return next === switching.length && rates.length === states;
}
