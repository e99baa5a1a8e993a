// The filter of positions, which kernels/reference/positions defines, for one velocity a state. A float cannot hold the
// range of weights that a double can, so weights are logarithms here. Beside each goes `wrong`, an estimate of its
// relative error, and `blur`, the error of its Gaussian's moments in standard deviations. A frame far in the tail turns
// a little blur into much wrong.

import { COARSE } from "../../../single/guard.js";
import { hasTable, type Shape } from "../layout.js";
import { accumulate, addError, type FilterSource } from "../pass.js";
import { each, largest, ofDerived, ofSet, ofState, ROUNDING, range, sum } from "../source.js";
import { arrivals, arrivalsConstants, type Component, FIELDS, NEVER, UNKNOWN } from "./arrivals.js";
import { fromStep, stepConstants } from "./one-switch.js";

/**
 * The reference's doubles may round a weight this far below the best to 0. A value that is reported must agree with the
 * reference, so for it such a weight is in doubt.
 */
const UNDERFLOW = -600;

/**
 * Within this many standard deviations, the effects of blur cancel from frame to frame, but for what arrivals.ts
 * allows.
 */
const ORDINARY = 4;

function named(prefix: string): Component {
  return Object.fromEntries(FIELDS.map((field) => [field, `${prefix}_${field}`])) as Component;
}

const stayed = (s: number): Component => named(`stayed${s}`);
const arrived = (s: number): Component => named(`arrived${s}`);

export function positionsFilter(shape: Shape): FilterSource {
  const { switching } = shape;
  const states = range(shape.states);
  const alone = states.filter((s) => !switching.includes(s)).map((s) => [s]);
  const networks = switching.length > 0 ? [switching, ...alone] : alone;
  const constants = (s: number): string => `
    const start${s} = ${ofDerived(shape, s, "start")};
    const diffusion${s} = ${ofState(s, "diffusion")};
    const logStay${s} = logInlier - rate${s};`;
  const open = (s: number): string => `
    ${each(FIELDS, (field) => `${stayed(s)[field]} = ${field === "weight" ? NEVER : 0};`)}
    ${arrived(s).weight} = ${NEVER};
    if (start${s} > 0) ${arrived(s).weight} = Math.log(start${s});
    ${arrived(s).wrong} = 0;
    ${arrived(s).blur} = 0;
    ${arrived(s).error} = 0;
    ${arrived(s).errorVar} = noise;`;
  return {
    buffers: hasTable(shape) ? ["bands", "spectra", "nodes"] : [],
    carried: [
      ...states.flatMap((s) => [...Object.values(stayed(s)), ...Object.values(arrived(s))]),
      ...networks.flatMap((_, k) => [`coarse${k}`, `fine${k}`]),
    ],
    constants: `
      ${stepConstants(shape)}
      const noise = ${ofSet("noise")};
      const reported = ${ofSet("reported")};
      const outliers = ${ofSet("outliers")};
      const logInlier = outliers > 0 ? Math.log(1 - outliers) : 0;
      ${each(states, constants)}
      ${each(networks, ([s], k) => `const inUse${k} = ${ofState(s, "share")} > 0;`)}
      ${arrivalsConstants(shape)}`,
    open: each(states, open) + each(networks, (_, k) => `coarse${k} = 0; fine${k} = 0;`),
    step: each(networks, (network, k) => `if (inUse${k}) { ${advance(shape, network, k)} }`),
    close: close(networks),
  };
}

/** One increment, in network k. Its best component ends with a log weight of 0. */
function advance(shape: Shape, network: readonly number[], k: number): string {
  const rescale = ({ weight, wrong }: Component): string => `
    ${weight} -= best;
    ${wrong} += ${weight} < ${UNDERFLOW} ? ${UNKNOWN} * reported : 0;`;
  return `
    ${each(network, (s) => `let weight${s} = 0; let wrong${s} = 0; let error${s} = 0; { ${pool(s)} }`)}
    ${each(network, (s) => `{ ${stay(s)} }`)}
    ${arrivals(shape, network, arrived)}
    const best = ${largest(network, (s) => `Math.max(${stayed(s).weight}, ${arrived(s).weight})`)};
    ${each(network, (s) => rescale(stayed(s)) + rescale(arrived(s)))}
    ${accumulate("best", String(k))}`;
}

/** Defines `logSum`, the log of two components' total weight, and `shareA` and `shareB`, their shares of it. */
function shares(a: Component, b: Component): string {
  return `
    const lesser = Math.exp(-Math.abs(${a.weight} - ${b.weight}));
    const logSum = Math.max(${a.weight}, ${b.weight}) + Math.log(1 + lesser);
    const shareA = (${a.weight} > ${b.weight} ? 1 : lesser) / (1 + lesser);
    const shareB = (${a.weight} > ${b.weight} ? lesser : 1) / (1 + lesser);`;
}

/** A switch or an outlier takes a state's two components as one. */
function pool(s: number): string {
  const [a, b] = [stayed(s), arrived(s)];
  return `
    ${shares(a, b)}
    weight${s} = logSum;
    wrong${s} = shareA * ${a.wrong} + shareB * ${b.wrong};
    error${s} = shareA * ${a.error} + shareB * ${b.error};`;
}

/** A frame with no switch: both of a state's components take a Kalman step, and merge by moments into *stayed*. */
function stay(s: number): string {
  const [a, b, merged] = [named("a"), named("b"), stayed(s)];
  return `
    const d = ${fromStep(s)};
    ${kalmanStep(s, stayed(s), a)}
    ${kalmanStep(s, arrived(s), b)}
    ${shares(a, b)}
    const errorGap = ${b.error} - ${a.error};
    ${merged.weight} = logSum + logStay${s};
    ${each(FIELDS.slice(1), (field) => `${merged[field]} = shareA * ${a[field]} + shareB * ${b[field]};`)}
    ${merged.errorVar} += shareA * shareB * errorGap * errorGap;
    // An error in the two shares moves the merged moments as far as the two lie apart.
    const apart = Math.abs(errorGap) / Math.sqrt(noise + ${merged.errorVar} + diffusion${s});
    ${merged.blur} += shareA * shareB * Math.min(Math.abs(${a.wrong} - ${b.wrong}), 1) * apart * (1 + apart);`;
}

/** Rounding stays in ε for as many frames as the filter remembers, and adds up as a random walk does. */
function kalmanStep(s: number, from: Component, to: Component): string {
  return `
    ${each(FIELDS, (field) => `let ${to[field]} = 0;`)}
    {
      const motion = ${from.errorVar} + diffusion${s};
      const variance = noise + motion;
      const residual = d + ${from.error};
      const pull = residual / variance;
      const memory = variance / Math.max(motion, 1e-8 * noise);
      const slip = (Math.abs(d) + Math.abs(${from.error})) * Math.sqrt(memory);
      ${to.weight} = ${from.weight} - 0.5 * (residual * pull + Math.log(${2 * Math.PI} * variance));
      ${to.wrong} = ${from.wrong} + ${ROUNDING} * (slip * Math.abs(pull) + Math.min(-${from.weight}, ${-UNDERFLOW})) +
        ${from.blur} * reported * Math.max(residual * pull - ${ORDINARY ** 2}, 0);
      ${to.blur} = ${from.blur} * (noise / variance);
      ${to.error} = noise * pull;
      ${to.errorVar} = noise * (motion / variance);
    }`;
}

/** A stretch's likelihood is the sum over its networks, whose shares were in their first weights. */
function close(networks: readonly (readonly number[])[]): string {
  const components = networks.flatMap((network, k) =>
    network.flatMap((s) => [stayed(s), arrived(s)].map((one) => ({ ...one, k }))),
  );
  return `
    let top = ${NEVER};
    ${each(networks, (_, k) => `if (inUse${k}) top = Math.max(top, coarse${k});`)}
    ${each(networks, (_, k) => `const lead${k} = inUse${k} ? ${COARSE} * (coarse${k} - top) + fine${k} : ${NEVER};`)}
    ${each(components, ({ weight, k }) => `const ${weight}Left = Math.exp(${weight} + lead${k});`)}
    const total = ${sum(components, ({ weight }) => `${weight}Left`)};
    ${addError(`${sum(components, ({ weight, wrong }) => `${weight}Left * ${wrong}`)} / total`, UNKNOWN)}
    coarse += top;
    ${accumulate("Math.log(total)")}`;
}
