import { COARSE } from "../../single/guard.js";
import { HOPELESS, INCREMENT, rowSize, type Shape, TOTAL } from "./layout.js";
import { each, findSet, type Kernel, ofSet } from "./source.js";

/** The source of a forward pass. It adds to `coarse` and `fine`, `error` and `risk`, which layout.ts explains. */
export interface FilterSource {
  /** The buffers that it reads, beside `data` and `sets`. */
  readonly buffers: readonly string[];
  /** Every variable that lasts from one increment to the next. Each begins as 0. */
  readonly carried: readonly string[];
  /** Defines what is the same for all increments. */
  readonly constants: string;
  /** Begins a stretch. */
  readonly open: string;
  /** Takes in the increment whose ticks are `whole` and `rest`. */
  readonly step: string;
  readonly close: string;
  /**
   * If a stretch may be cut into pieces: how the last kernel takes in what each segment has left. It is then the one to
   * close a segment's last stretch.
   */
  readonly join?: { readonly start: string; next(ofSegment: (name: string) => string): string };
}

/** Adds to a sum that is held in two floats, so that a long one keeps its small terms. */
export function accumulate(term: string, suffix = ""): string {
  return `{
    const added = fine${suffix} + (${term});
    const carry = Math.floor(added * ${1 / COARSE} + 0.5);
    coarse${suffix} += carry;
    fine${suffix} = added - carry * ${COARSE};
  }`;
}

/**
 * A stretch's relative error is its error in log L only while it is small. Once a quarter of its likelihood rests on
 * numbers of which nothing is known, it may be anything.
 *
 * @param unknown the relative error that such a number is given
 */
export function addError(relative: string, unknown = 1): string {
  return `{
    const relative = ${relative};
    error += relative < ${unknown / 4} ? relative : ${HOPELESS};
  }`;
}

const TOTALS = Object.keys(TOTAL).slice(0, TOTAL.size);

/** The variables in a thread's row. */
function rowOf(filter: FilterSource): string[] {
  return [...TOTALS, "inStretch", ...filter.carried];
}

/**
 * Each thread takes one parameter set over one segment of the data, but for at most `steps` increments. Its row keeps
 * the whole state of the filter, bit for bit, so the next dispatch goes on as if there had been no cut.
 */
export function pass(shape: Shape, filter: FilterSource): Kernel {
  const carried = rowOf(filter);
  const body = `
    ${findSet(shape, "firstSegment")}
    ${each(carried, (name) => `let ${name} = 0;`)}
    if (resumed > 0) {
      ${each(carried, (name, k) => `${name} = kept(${k});`)}
    }
    ${filter.constants}
    const bounds = ${ofSet("bounds")};
    const end = bounds + data[bounds + own + 1];
    let at = bounds + data[bounds + own] + ${INCREMENT.size} * count;
    const stop = Math.min(end, at + ${INCREMENT.size} * steps);
    while (at < stop && error < ${HOPELESS}) {
      const whole = data[at + ${INCREMENT.whole}];
      const rest = data[at + ${INCREMENT.rest}];
      if (inStretch === 0) {
        ${filter.open}
      }
      ${filter.step}
      inStretch = 1 - data[at + ${INCREMENT.last}];
      count += 1;
      at += ${INCREMENT.size};
      if (inStretch === 0 ${filter.join ? "&& at < end" : ""}) {
        ${filter.close}
      }
    }
    ${each(carried, (name, k) => `keep(${k}, ${name});`)}`;
  const buffers = ["data", "sets", ...filter.buffers];
  return { buffers, numbers: ["setCount", "steps", "resumed"], width: carried.length, body };
}

/** The last kernel, with a thread for each set. It sums the set's segments, in order. */
export function totals({ states }: Shape, filter: FilterSource): Kernel {
  const row = rowOf(filter);
  const ofSegment = (name: string): string => `passes[at + ${row.indexOf(name)}]`;
  const body = `
    const base = ${rowSize(states)} * this.thread.x;
    let at = ${row.length} * ${ofSet("firstSegment")};
    const end = at + ${row.length} * ${ofSet("segments")};
    ${each(TOTALS, (name) => `let ${name} = 0;`)}
    ${filter.join?.start ?? ""}
    while (at < end) {
      ${each(TOTALS, (name) => (name === "fine" ? accumulate(ofSegment(name)) : `${name} += ${ofSegment(name)};`))}
      ${filter.join?.next(ofSegment) ?? ""}
      at += ${row.length};
    }
    ${each(TOTALS, (name, k) => `keep(${k}, ${name});`)}`;
  return { buffers: ["sets", "passes"], numbers: [], width: TOTAL.size, body };
}
