// The part of the filter of positions in which runs begin: by a switch, or across an outlier.

import { BAND, CELLS, hasTable, type Shape } from "../layout.js";
import { each, eachPair, largest, ofSet, sum } from "../source.js";
import { locate, PLACE, spline, TABLE_CONSTANTS } from "../table/look-up.js";

/** Stands for log 0, since WGSL promises nothing of infinities. */
export const NEVER = "(-1e30)";

/** The relative error of a number that may be anything. It stands clear of the rounding in the worst log weights. */
export const UNKNOWN = 100;

/** A component is a log weight, the two errors that positions.ts explains, and the mean and the variance of ε. */
export const FIELDS = ["weight", "wrong", "blur", "error", "errorVar"] as const;
export type Component = Record<(typeof FIELDS)[number], string>;

/** An error in H also enters the moments of ε, and through them the next frames. */
const KNOCK_ON = 3;
/** What the spline's second derivative adds to the error in those moments. */
const SPLINE_BLUR = 1e-5;
/** An entry that is not this many times its own error is noise, and so are its derivatives. */
const CLEAR = 10;
/** The reference's own rounding in H and its derivatives tells as this share of the threshold. */
const REFERENCE_NOISE = 0.5;

export function arrivalsConstants(shape: Shape): string {
  const { switching } = shape;
  const outliers = `
    const outlierWidth = ${ofSet("outlierWidth")};
    const outlierPeak = outliers / (${Math.PI} * outlierWidth);`;
  if (!hasTable(shape)) return outliers;
  const transition = (s: number, u: number, entry: number): string =>
    `const transition${s}_${u} = spectra[atZero + ${2 * entry}] * toMass ${s === u ? `+ Math.exp(-rate${s})` : ""};`;
  return `
    ${outliers}
    ${TABLE_CONSTANTS}
    const threshold = ${ofSet("threshold")};
    // exp(QΔt) is the centre band's transform at a frequency of 0.
    const atZero = ${2 * switching.length ** 2} * (${ofSet("firstFrequency")} + below * ${ofSet("frequencies")});
    const toMass = Math.exp(bands[${BAND.size} * (firstBand + below) + ${BAND.logScale}]) * ${ofSet("period")} * ${1 / CELLS};
    ${eachPair(switching, transition)}`;
}

/**
 * Sets each state's *arrived* component, from the log `weight`, `wrong` and mean `error` of each state's pooled two.
 */
export function arrivals(shape: Shape, network: readonly number[], arrived: (s: number) => Component): string {
  const switches = network.length > 1;
  // A frame from s to u has a density, an error of that, and the first two derivatives of its share of H.
  const byOutlier = (s: number, u: number): string => `
    let density${s}_${u} = outlier ${switches ? `* transition${s}_${u}` : ""};
    let doubt${s}_${u} = 0;
    let slope${s}_${u} = 0;
    let bend${s}_${u} = 0;`;
  return `
    const inWidths = ((whole + rest) * tick) / outlierWidth;
    const outlier = outlierPeak / (1 + inWidths * inWidths);
    ${eachPair(network, byOutlier)}
    ${switches ? `const place = ${PLACE}; ${each(network, (s) => `{ ${bySwitch(shape, s)} }`)}` : ""}
    ${each(network, (u) => `{ ${gather(network, u, arrived(u))} }`)}`;
}

/** An entry that is noise, or may lie on either side of the threshold, is kept as an unknown number. */
function bySwitch(shape: Shape, s: number): string {
  const entry = (u: number): string => `{
    ${spline(shape, s, u, 2)}
    const value = Math.max(F0, doubt);
    if ((value + doubt) * factor > threshold) {
      density${s}_${u} += value * inlier;
      doubt${s}_${u} = ${REFERENCE_NOISE} * threshold * reported;
      if (F0 > ${CLEAR} * doubt && (F0 - doubt) * factor > threshold) {
        doubt${s}_${u} += ${KNOCK_ON} * doubt * inlier;
        slope${s}_${u} = (F1 - tilt * F0) * inlier;
        bend${s}_${u} = (F2 - tilt * (2 * F1 - tilt * F0)) * inlier;
      } else {
        doubt${s}_${u} += ${UNKNOWN} * value * inlier;
      }
    }
  }`;
  return `
    ${locate(shape, `place + error${s}`, 2)}
    const factor = outside > 0 ? 0 : Math.exp(Math.min(logFactor, 10));
    const inlier = (1 - outliers) * factor;
    ${each(shape.switching, entry)}`;
}

/** Tweedie's formula gives the moments of the new ε from the derivatives of H. */
function gather(network: readonly number[], u: number, to: Component): string {
  const weighted = (term: (s: number) => string): string => sum(network, (s) => `from${s} * ${term(s)}`);
  return `
    const top = ${largest(network, (s) => `(density${s}_${u} > 0 ? weight${s} : ${NEVER})`)};
    ${each(network, (s) => `const from${s} = Math.exp(Math.min(weight${s} - top, 0));`)}
    const total = ${weighted((s) => `density${s}_${u}`)};
    const divisor = total > 0 ? total : 1;
    const mean = (-noise * ${weighted((s) => `slope${s}_${u}`)}) / divisor;
    const square = noise * (1 + (noise * ${weighted((s) => `bend${s}_${u}`)}) / divisor);
    ${to.weight} = total > 0 ? top + Math.log(divisor) : ${NEVER};
    const doubt = ${weighted((s) => `doubt${s}_${u}`)} / divisor;
    ${to.wrong} = doubt + ${weighted((s) => `density${s}_${u} * wrong${s}`)} / divisor;
    ${to.blur} = doubt + ${network.length > 1 ? SPLINE_BLUR : 0};
    ${to.error} = mean;
    ${to.errorVar} = Math.max(square - mean * mean, 0.5 * noise);`;
}
