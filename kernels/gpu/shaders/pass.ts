import { COARSE } from "../../single/guard.js";
import { HEADER, HOPELESS, INCREMENT, type Shape, TOTAL } from "./layout.js";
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

/**
 * Each thread takes one parameter set over one segment of the data, but for at most `steps` increments. Its row keeps
 * the whole state of the filter, bit for bit, so the next dispatch goes on as if there had been no cut.
 */
export function pass(shape: Shape, filter: FilterSource): Kernel {
  const carried = [...TOTALS, "inStretch", ...filter.carried];
  const body = `
    ${findSet(shape, "firstSegment")}
    ${each(carried, (name) => `let ${name} = 0;`)}
    if (resumed > 0) {
      ${each(carried, (name, k) => `${name} = kept(${k});`)}
    }
    ${filter.constants}
    let at = data[${ofSet("bounds")} + own] + ${INCREMENT.size} * count;
    let stop = Math.min(data[${ofSet("bounds")} + own + 1], at + ${INCREMENT.size} * steps);
    while (at < stop && error < ${HOPELESS}) {
      const whole = data[at + ${INCREMENT.whole}];
      const rest = data[at + ${INCREMENT.rest}];
      if (inStretch === 0) {
        ${filter.open}
      }
      ${filter.step}
      inStretch = 1 - data[at + ${INCREMENT.last}];
      if (inStretch === 0) {
        ${filter.close}
      }
      count += 1;
      at += ${INCREMENT.size};
    }
    ${each(carried, (name, k) => `keep(${k}, ${name});`)}`;
  const buffers = ["data", "sets", ...filter.buffers];
  return { buffers, numbers: ["setCount", "steps", "resumed"], width: carried.length, body };
}

/** The last kernel, with a thread for each set. It sums the set's segments, in order. */
export const TOTALS_KERNEL: Kernel = {
  buffers: ["sets", "passes"],
  numbers: ["rowSize", "passWidth"],
  width: TOTAL.size,
  body: `
    const base = rowSize * this.thread.x;
    let at = passWidth * sets[base + ${HEADER.firstSegment}];
    const end = at + passWidth * sets[base + ${HEADER.segments}];
    ${each(TOTALS, (name) => `let ${name} = 0;`)}
    while (at < end) {
      ${each(TOTALS, (name, k) => (name === "fine" ? accumulate(`passes[at + ${k}]`) : `${name} += passes[at + ${k}];`))}
      at += passWidth;
    }
    ${each(TOTALS, (name, k) => `keep(${k}, ${name});`)}`,
};
