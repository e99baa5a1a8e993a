import { type Shape, transitionAt } from "../layout.js";
import { each, largest, ofSet, ofState, range } from "../source.js";
import type { DensitySource } from "./independent.js";

/** Defines `tick`, and each state's step and rate. */
export function stepConstants({ states }: Shape): string {
  const define = (s: number): string => `
    const whole${s} = ${ofState(s, "whole")};
    const rest${s} = ${ofState(s, "rest")};
    const rate${s} = ${ofState(s, "rate")};`;
  return `const tick = ${ofSet("tick")};${each(range(states), define)}`;
}

/** The increment, less the step of state s. */
export function fromStep(s: number): string {
  return `difference(whole, rest, whole${s}, rest${s}) * tick`;
}

/** The paper's G in closed form, in units of 2σ. */
export function oneSwitch(shape: Shape): DensitySource {
  const { states: n, switching } = shape;
  const states = range(n);
  const pairs = switching.flatMap((a) => switching.filter((b) => b > a).map((b) => [a, b]));
  const chance = (s: number, u: number): string =>
    `const chance${s}_${u} = rate${s} * meanDecay(rate${s}) * sets[base + ${transitionAt(n, s, u)}];`;
  // `weight{a}_{b}` is ρ for a frame that is spent almost wholly in a.
  const ofPair = ([a, b]: number[]): string => `
    ${chance(a, b)}
    ${chance(b, a)}
    const gap${a}_${b} = difference(whole${b}, rest${b}, whole${a}, rest${a}) * tick;
    const slope${a}_${b} = rate${a} - rate${b};
    const heavy${a}_${b} = 1 / meanDecay(Math.abs(slope${a}_${b}));
    const weight${a}_${b} = heavy${a}_${b} * Math.exp(-Math.max(slope${a}_${b}, 0));
    const weight${b}_${a} = heavy${a}_${b} * Math.exp(Math.min(slope${a}_${b}, 0));`;
  const change = ([a, b]: number[]): string => `
    let f${a}_${b} = 0;
    if (chance${a}_${b} + chance${b}_${a} > 0) {
      f${a}_${b} = switchIntegral(d${a}, d${b}, g${a}, g${b}, depth,
        gap${a}_${b}, slope${a}_${b}, weight${a}_${b}, weight${b}_${a});
    }
    const G${a}_${b} = chance${a}_${b} * f${a}_${b};
    const G${b}_${a} = chance${b}_${a} * f${a}_${b};`;
  return {
    buffers: [],
    carried: [],
    constants: `
      ${stepConstants(shape)}
      ${each(states, (s) => `const stay${s} = Math.exp(-rate${s});`)}
      ${each(pairs, ofPair)}`,
    step: `
      ${each(states, (s) => `const d${s} = ${fromStep(s)};`)}
      // How far the increment lies outside the range of the steps.
      const beyond = Math.max(0, -Math.min(${largest(states, (s) => `d${s}`)}, ${largest(states, (s) => `-d${s}`)}));
      const depth = beyond * beyond;
      const logScale = -depth - ${Math.log(Math.PI) / 2};
      ${each(states, (s) => `const g${s} = Math.exp((beyond - d${s}) * (beyond + d${s}));`)}
      ${each(states, (s) => `const G${s}_${s} = stay${s} * g${s};`)}
      ${each(pairs, change)}`,
  };
}
