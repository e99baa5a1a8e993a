import { isLogUniform } from "../../model/model.js";
import type { Space } from "../../model/space.js";

/** One parameter's range, given those placed before it. Bounds are on the prior's flat scale: log λ, or else θ. */
export interface Axis {
  readonly index: number;
  readonly isRate: boolean;
  readonly low: number;
  readonly high: number;
  /** Those before it that it may not be less than. */
  readonly lessers: readonly number[];
  /** Those before it in its row, which take from `room`. */
  readonly siblings: readonly number[];
  readonly room: number;
  /**
   * How many parameters, itself first, must fit in its range. The least of m uniform values is Beta(1, m), as is
   * one of m that share a simplex, and placing it so keeps the prior exactly normal.
   */
  readonly sharers: number;
}

/** A space's parameters, in an order that has the lesser of any two ordered ones first. */
export function axesOf({ parameters, low, high, rows, ascending }: Space): Axis[] {
  const order = [...parameters.keys()];
  const greaters = order.map((i) => greatersOf(i, ascending));
  // Whatever is above a parameter is also above each one below it, so the lesser has more above it.
  order.sort((i, j) => greaters[j].length - greaters[i].length);
  const ceilings = greaters.map((above, i) => Math.min(high[i], ...above.map((j) => high[j])));

  return order.map((index, place) => {
    const isRate = isLogUniform(parameters[index].kind);
    const flat = (value: number): number => (isRate ? Math.log(value) : value);
    const before = order.slice(0, place);
    const row = rows.find(({ members }) => members.includes(index));
    const siblings = before.filter((j) => row?.members.includes(j));
    const later = order.slice(place + 1).filter((j) => row?.members.includes(j));
    const room = later.reduce((left, j) => left - low[j], row?.room ?? Infinity);
    // Another shares the range only if this one, at its top, would leave it nothing.
    const fillsRow = siblings.reduce((left, j) => left - low[j], room) <= ceilings[index];
    const squeezed = greaters[index].filter((j) => ceilings[j] === ceilings[index]);
    return {
      index,
      isRate,
      low: flat(low[index]),
      high: flat(ceilings[index]),
      lessers: before.filter((j) => greaters[j].includes(index)),
      siblings,
      room,
      sharers: 1 + (fillsRow ? later : squeezed).length,
    };
  });
}

/** All the parameters that may not be less than one, directly or by way of others. */
function greatersOf(i: number, ascending: Space["ascending"]): number[] {
  const found = new Set([i]);
  for (const one of found) for (const [lesser, greater] of ascending) if (lesser === one) found.add(greater);
  return [...found].slice(1);
}
