import { BAND, CELLS, type Shape, transitionAt } from "../layout.js";
import { each, eachPair, findSet, type Kernel, largest, ofSet, sum } from "../source.js";
import { logMass, statesInBand, tiltedMean } from "./bands.js";

/** The series has this degree, on an exponent whose norm has been halved to below LARGEST_NORM. */
const DEGREE = 7;
const LARGEST_NORM = 0.25;
/** With these, the series leaves out no path that matters, however many switches lie between two states. */
const FEWEST_SQUARINGS = 2;

/**
 * A thread for each frequency of each band. It writes the transform of the tilted H ([m × m] complex), times all that
 * the sum in nodes.ts needs beside a phase.
 *
 * With a diagonal exponent `a` and switches B, exp(a + B) = I + X + H, where I + X = exp(a) is the part with no switch.
 * The three are kept apart through a Taylor series and repeated squaring. So nothing is subtracted, and each entry of H
 * is accurate against its own size, however rare its switch.
 */
export function spectra(shape: Shape): Kernel {
  const { switching } = shape;
  const exponent = (s: number): string => `
    let aRe${s} = ${logMass(s)} - bands[band + ${BAND.logScale}] - 0.5 * omega * omega * (variance${s} - 1);
    let aIm${s} = omega * ${tiltedMean(s)};`;
  const body = `
    ${findSet(shape, "firstFrequency")}
    const frequencies = ${ofSet("frequencies")};
    const ownBand = Math.floor((own + 0.5) / frequencies);
    const band = ${BAND.size} * (${ofSet("firstBand")} + ownBand);
    const k = own - ownBand * frequencies;
    const spacing = ${CELLS} / ${ofSet("period")};
    const omega = ${2 * Math.PI} * k * spacing;
    const tilt = bands[band + ${BAND.tilt}];
    const middle = bands[band + ${BAND.middle}];
    ${statesInBand(shape)}
    ${each(switching, exponent)}

    const norm = ${largest(switching, (s) => `Math.abs(aRe${s}) + Math.abs(aIm${s}) + rate${s}`)};
    let time = ${2 ** -FEWEST_SQUARINGS};
    while (norm * time > ${LARGEST_NORM}) time *= 0.5;
    ${series(shape)}
    while (time < 1) {
      ${squaring(switching)}
      time *= 2;
    }

    // The noise's transform, over that of a quintic B-spline, whose log is 6 log sinc(ω · cell / 2).
    const angle = omega * omega * ${1 / (2 * CELLS) ** 2};
    const logGain = angle * (1 + angle * (${1 / 30} + angle * ${2 / 945})) - 0.5 * omega * omega;
    const gain = (k > 0 ? 2 * Math.exp(logGain) : 1) * spacing;
    ${eachPair(switching, (s, u, i) => `keep(${2 * i}, gain * re${s}_${u}); keep(${2 * i + 1}, gain * im${s}_${u});`)}`;
  return { buffers: ["sets", "bands"], numbers: ["setCount"], width: 2 * switching.length ** 2, body };
}

/** Horner's rule: (X + H) ← (I + X + H)(a + B) · time / degree, for each degree from the highest down. */
function series({ states: n, switching }: Shape): string {
  const entry = (s: number, u: number): string => {
    const others = switching.filter((r) => r !== u);
    const bySwitch = (part: string): string => sum(others, (r) => `${part}${s}_${r} * B${r}_${u}`);
    const [firstRe, firstIm] = s === u ? ["", ""] : [`+ (1 + xRe${s}) * B${s}_${u}`, `+ xIm${s} * B${s}_${u}`];
    return `
      const newRe${u} = re${s}_${u} * aRe${u} - im${s}_${u} * aIm${u} + ${bySwitch("re")} ${firstRe};
      const newIm${u} = re${s}_${u} * aIm${u} + im${s}_${u} * aRe${u} + ${bySwitch("im")} ${firstIm};`;
  };
  const row = (s: number): string => `{
    ${each(switching, (u) => entry(s, u))}
    ${each(switching, (u) => `re${s}_${u} = newRe${u} * factor; im${s}_${u} = newIm${u} * factor;`)}
    const stay = 1 + xRe${s};
    xRe${s} = (stay * aRe${s} - xIm${s} * aIm${s}) * factor;
    xIm${s} = (stay * aIm${s} + xIm${s} * aRe${s}) * factor;
  }`;
  return `
    ${eachPair(switching, (s, u) => (s === u ? "" : `const B${s}_${u} = rate${s} * sets[base + ${transitionAt(n, s, u)}];`))}
    ${eachPair(switching, (s, u) => `let re${s}_${u} = 0; let im${s}_${u} = 0;`)}
    ${each(switching, (s) => `let xRe${s} = 0; let xIm${s} = 0;`)}
    let degree = ${DEGREE};
    while (degree > 0) {
      const factor = time / degree;
      ${each(switching, row)}
      degree -= 1;
    }`;
}

/** H ← (I + X) H + H (I + X) + H², and X ← 2X + X². */
function squaring(switching: readonly number[]): string {
  const entry = (s: number, u: number): string => `
    const staysRe${s}_${u} = 2 + xRe${s} + xRe${u};
    const staysIm${s}_${u} = xIm${s} + xIm${u};
    const squareRe${s}_${u} = staysRe${s}_${u} * re${s}_${u} - staysIm${s}_${u} * im${s}_${u} +
      ${sum(switching, (r) => `(re${s}_${r} * re${r}_${u} - im${s}_${r} * im${r}_${u})`)};
    const squareIm${s}_${u} = staysRe${s}_${u} * im${s}_${u} + staysIm${s}_${u} * re${s}_${u} +
      ${sum(switching, (r) => `(re${s}_${r} * im${r}_${u} + im${s}_${r} * re${r}_${u})`)};`;
  const stay = (s: number): string => `{
    const before = xRe${s};
    xRe${s} = before * (2 + before) - xIm${s} * xIm${s};
    xIm${s} *= 2 + 2 * before;
  }`;
  return `
    ${eachPair(switching, entry)}
    ${eachPair(switching, (s, u) => `re${s}_${u} = squareRe${s}_${u}; im${s}_${u} = squareIm${s}_${u};`)}
    ${each(switching, stay)}`;
}
