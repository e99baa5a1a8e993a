import { DERIVED, derivedAt, rowSize, type Shape, setSize, transitionAt } from "./layout.js";
import { each, eachPair, type Kernel, ofSet, ofState, range, sum } from "./source.js";

/**
 * The first kernel, with a thread for each parameter set. It copies the set, and adds what the others derive from it.
 */
export function coefficients(shape: Shape): Kernel {
  const { states: n, switching } = shape;
  const stuck = range(n).filter((s) => !switching.includes(s));
  const inTable = (s: number): string => `
    keep(${derivedAt(n, s) + DERIVED.variance}, ${ofSet("tableNoise")} + ${ofState(s, "diffusion")});
    keep(${derivedAt(n, s) + DERIVED.mean}, ${ofSet("tick")} *
      difference(${ofState(s, "whole")}, ${ofState(s, "rest")}, ${ofSet("originWhole")}, ${ofSet("originRest")}));`;
  const body = `
    const base = ${setSize(n)} * this.thread.x;
    let k = 0;
    while (k < ${setSize(n)}) {
      keep(k, sets[base + k]);
      k += 1;
    }
    ${each(stuck, (s) => `keep(${derivedAt(n, s) + DERIVED.start}, ${ofState(s, "share")});`)}
    ${stationary(shape)}
    ${each(switching, inTable)}`;
  return { buffers: ["sets"], numbers: [], width: rowSize(n), body };
}

/**
 * Grassmann–Taksar–Heyman elimination, as in kernels/stationary.ts. It needs no pivots here: a state that leads to none
 * of those that remain is left standing, as the root. There is one, since the host sends no set whose π is not unique.
 */
function stationary({ states: n, switching }: Shape): string {
  const later = (gone: number): number[] => switching.filter((s) => s > gone);
  const others = (...left: number[]): number[] => switching.filter((u) => !left.includes(u));
  const reroute = (s: number, gone: number): string => `
    const visits${s}_${gone} = p${s}_${gone} * stays${gone};
    ${each(others(s, gone), (u) => `p${s}_${u} += visits${s}_${gone} * p${gone}_${u};`)}
    p${s}_${gone} *= root${gone};`;
  const eliminate = (gone: number): string => `
    const exit${gone} = ${sum(others(gone), (u) => `p${gone}_${u}`)};
    const root${gone} = 1 - Math.sign(exit${gone});
    const stays${gone} = (1 - root${gone}) / (exit${gone} + root${gone});
    ${each(later(gone), (s) => reroute(s, gone))}`;
  const restore = (u: number): string =>
    `const jumps${u} = root${u} + ${sum(later(u), (s) => `jumps${s} * visits${s}_${u}`)};`;
  return `
    ${eachPair(switching, (s, u) => (s === u ? "" : `let p${s}_${u} = sets[base + ${transitionAt(n, s, u)}];`))}
    ${each(switching, eliminate)}
    ${each(switching.toReversed(), restore)}
    ${each(switching, (s) => `const time${s} = jumps${s} / ${ofState(s, "rate")};`)}
    const time = ${sum(switching, (s) => `time${s}`)};
    ${each(switching, (s) => `keep(${derivedAt(n, s) + DERIVED.start}, (time${s} / time) * ${ofState(s, "share")});`)}`;
}
