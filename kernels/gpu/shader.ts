// The source of the GPU.js kernel. GPU.js compiles a subset of JavaScript with no local arrays, so the loops over
// states are written out here for each n. All its numbers are floats, indices included, so each is below 2²⁴.

import { setSize } from "../single/coefficients.js";
import * as at from "../single/layout.js";
import { ERFCX } from "../single/polynomials.js";

/** One increment in `data`: Δy as the sum of two floats, and 1 if it starts a track. */
export const INCREMENT_SIZE = 3;
/** One thread's work in `items`: where its parameter set starts, its first increment, and how many it has. */
export const ITEM_SIZE = 3;
/** What follows a set that has a table: 1 / step, the first cell, the cells and the nodes. Then come the rows. */
export const GRID_SIZE = 4;
/**
 * A thread returns [coarse, fine, risk, lost]. Its log L is COARSE · coarse + fine, less the noise's peak, and entries
 * too small for single precision can have taken at most `lost` from it.
 */
export const COARSE = 16;

const SQRT_PI = Math.sqrt(Math.PI);

/** Functions that the one-switch kernel calls. kernels/simd/assembly/one-switch.ts explains the same steps. */
export const ONE_SWITCH_FUNCTIONS = [
  `function erfcx(z) {
    const t = 2.5 / (2.5 + Math.abs(z));
    return t * ${ERFCX.map((term) => `(${term})`).reduceRight((rest, term) => `(${term} + t * ${rest})`)};
  }`,
  `function switchIntegral(fromA, fromB, gA, gB, logScale, gap, slope, weightA, weightB) {
    const side = gap < 0 ? -1 : 1;
    const dA = side * fromA;
    const dB = side * fromB;
    const w = Math.max(Math.abs(gap), 0.000000001);
    const d = (dA + dB) / 2;
    const beta = slope + 2 * d * w;
    if (w < 0.25 && Math.abs(beta) < 1) {
      const b2 = beta * beta;
      const w2 = w * w;
      const first = 1 - w2 / 12 + (w2 * w2) / 160;
      const second = 1 / 24 - w2 / 160 + (w2 * w2) / 1792;
      const third = 1 / 1920 - w2 / 10752 + b2 / 322560;
      const peak = Math.sqrt(weightA) * Math.sqrt(weightB) * Math.exp(Math.min(logScale - d * d, 20));
      return peak * (first + b2 * (second + b2 * third));
    }
    const halfKappa = slope / (2 * w);
    const factor = ${SQRT_PI / 2} / w;
    const tA = weightA * gA * erfcx(dA + halfKappa);
    const tB = weightB * gB * erfcx(dB + halfKappa);
    if (dA + halfKappa < 0) return factor * (tA - tB);
    if (dB + halfKappa > 0) return factor * (tB - tA);
    const dHeavy = slope > 0 ? dB : dA;
    const middle = Math.exp(Math.min(logScale + halfKappa * (2 * dHeavy + halfKappa), 20));
    return factor * (2 * Math.max(weightA, weightB) * middle - tA - tB);
  }`,
];

/** Source that defines `logScale`, and `G{s}_{u}` for every pair of states: what to run first, and at each increment. */
interface Densities {
  readonly before: string;
  readonly each: string;
}

function forStates(n: number, line: (s: number) => string, separator = "\n"): string {
  return Array.from({ length: n }, (_, s) => line(s)).join(separator);
}

function ofState(s: number, field: number): string {
  return `sets[base + ${at.HEADER_SIZE + s * at.STATE_SIZE + field}]`;
}

function closedForm(n: number): Densities {
  const pairs = Array.from({ length: n * n }, (_, i) => [Math.floor(i / n), i % n]).filter(([a, b]) => a < b);
  const ofPair = (pair: number, field: number): string =>
    `sets[base + ${setSize(n, false) + pair * at.PAIR_SIZE + field}]`;
  const distance = (s: number): string =>
    `const d${s} = ((high - ${ofState(s, at.STEP)}) + (low - ${ofState(s, at.STEP_REST)})) * scale;`;
  const change = ([a, b]: number[], pair: number): string => `
    let f${pair} = 0;
    if (${ofPair(pair, at.FORTH)} + ${ofPair(pair, at.BACK)} > 0) {
      f${pair} = switchIntegral(d${a}, d${b}, g${a}, g${b}, logScale, ${ofPair(pair, at.GAP)} * scale,
        ${ofPair(pair, at.SLOPE)}, ${ofPair(pair, at.WEIGHT_A)}, ${ofPair(pair, at.WEIGHT_B)});
    }
    const G${a}_${b} = ${ofPair(pair, at.FORTH)} * f${pair};
    const G${b}_${a} = ${ofPair(pair, at.BACK)} * f${pair};`;
  return {
    before: `const scale = 0.5 / sets[base + ${at.SIGMA}];`,
    each: `
      ${forStates(n, distance)}
      let least = d0;
      let most = d0;
      ${forStates(n, (s) => `least = Math.min(least, d${s}); most = Math.max(most, d${s});`)}
      const beyond = Math.max(least, 0) + Math.min(most, 0);
      const logScale = beyond * beyond;
      ${forStates(n, (s) => `const g${s} = Math.exp((beyond - d${s}) * (beyond + d${s}));`)}
      ${forStates(n, (s) => `const G${s}_${s} = ${ofState(s, at.STAY)} * g${s};`)}
      ${pairs.map(change).join("")}`,
  };
}

/** A cubic B-spline through the host's table. An increment outside its grid takes the next row after the nodes. */
function tabulated(n: number): Densities {
  const grid = setSize(n, false);
  const taps = (entry: number): string => forStates(4, (k) => `w${k} * sets[row + ${k} * stride + ${entry}]`, " + ");
  return {
    before: `
      const perStep = sets[base + ${grid}];
      const firstCell = sets[base + ${grid + 1}];
      const cells = sets[base + ${grid + 2}];
      let nextRow = sets[base + ${grid + 3}];
      const logScale = 0;`,
    each: `
      const whole = Math.floor(high * perStep);
      const t = (high * perStep - whole) + low * perStep;
      const r = 1 - t;
      let index = whole - firstCell;
      let stride = ${n * n};
      let w0 = (r * r * r) / 6;
      let w1 = 2 / 3 - t * t * (1 - t / 2);
      let w2 = 2 / 3 - r * r * (1 - r / 2);
      let w3 = (t * t * t) / 6;
      if (index < 0 || index >= cells) {
        index = nextRow;
        nextRow += 1;
        stride = 0; w0 = 1; w1 = 0; w2 = 0; w3 = 0;
      }
      const row = base + ${grid + GRID_SIZE} + index * ${n * n};
      ${forStates(n, (s) => forStates(n, (u) => `const G${s}_${u} = ${taps(s * n + u)};`))}`,
  };
}

/**
 * One thread runs the forward pass for one parameter set over one stretch of whole tracks. Beside α (`a`) it carries
 * the most that can have been lost from it (`e`), which grows by `loss` at each step.
 */
export function forwardSource(n: number, withTable: boolean): string {
  const densities = withTable ? tabulated(n) : closedForm(n);
  return `function (data, items, sets, marginal, loss) {
    const base = items[${ITEM_SIZE} * this.thread.x];
    const first = items[${ITEM_SIZE} * this.thread.x + 1];
    const end = first + items[${ITEM_SIZE} * this.thread.x + 2];
    ${densities.before}
    ${forStates(n, (s) => `let a${s} = 0; let e${s} = 0;`)}
    let coarse = 0; let fine = 0; let risk = 0; let lost = 0;
    let i = first;
    while (i < end) {
      const high = data[${INCREMENT_SIZE} * i];
      const low = data[${INCREMENT_SIZE} * i + 1];
      if (data[${INCREMENT_SIZE} * i + 2] + marginal > 0) {
        ${forStates(n, (s) => `a${s} = ${ofState(s, at.START)}; lost += e${s}; e${s} = 0;`)}
      }
      ${densities.each}
      ${forStates(n, (u) => `const b${u} = ${forStates(n, (s) => `a${s} * G${s}_${u}`, " + ")};`)}
      const density = Math.max(${forStates(n, (u) => `b${u}`, " + ")}, 1e-30);
      ${forStates(n, (u) => `const c${u} = ${forStates(n, (s) => `e${s} * G${s}_${u}`, " + ")};`)}
      ${forStates(n, (s) => `a${s} = b${s} / density; e${s} = (c${s} + loss * Math.sign(${ofState(s, at.START)})) / density;`)}
      if (${forStates(n, (s) => `e${s}`, " + ")} > 1000) return [0, 0, 0, 1000];

      const logDensity = Math.log(density);
      fine += logDensity - logScale;
      const carry = Math.floor(fine / ${COARSE} + 0.5);
      coarse += carry;
      fine -= carry * ${COARSE};

      const surprise = Math.max(0, logDensity * (${-Math.LOG2E}) - ${at.FREE_BITS});
      risk += surprise * surprise;
      i += 1;
    }
    return [coarse, fine, risk, lost + ${forStates(n, (s) => `e${s}`, " + ")}];
  }`;
}
