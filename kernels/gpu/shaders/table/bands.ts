// A Fourier sum in single precision is right only to 10⁻⁷ of its peak, and a poor guess at the parameters puts
// increments far deeper in the tails than that. So a table is made of bands. The centre band holds H itself. Each band
// in a tail holds exp(θx) · H(x), with the tilt θ that moves the peak into the band.

import { BAND, CELLS, type Shape } from "../layout.js";
import { each, findSet, type Kernel, largest, ofDerived, ofSet, ofState } from "../source.js";

const BISECTIONS = 20;

/** Defines each state's step as the band sees it: `mean` from the band's `middle`, `variance` and `rate`. */
export function statesInBand(shape: Shape): string {
  const define = (s: number): string => `
    const mean${s} = ${ofDerived(shape, s, "mean")} - middle * ${1 / CELLS};
    const variance${s} = ${ofDerived(shape, s, "variance")};
    const rate${s} = ${ofState(s, "rate")};`;
  return each(shape.switching, define);
}

/** The log of the tilted mass of a frame spent wholly in state s. */
export function logMass(s: number): string {
  return `(tilt * (mean${s} + 0.5 * tilt * variance${s}) - rate${s})`;
}

/** Where that mass lies. */
export function tiltedMean(s: number): string {
  return `(mean${s} + tilt * variance${s})`;
}

/** A thread for each band. It bisects for the tilt at which the heaviest state's mass lies in the band's middle. */
export function bands(shape: Shape): Kernel {
  const { switching } = shape;
  // A path spends little of a frame in a state that is much lighter than the heaviest, and so goes little of its way.
  const reach = (s: number): string => `Math.abs(${tiltedMean(s)}) / Math.max(1, 0.25 * (top - ${logMass(s)}))`;
  const weigh = (s: number): string => `
    if (${logMass(s)} > heaviest) {
      heaviest = ${logMass(s)};
      place = ${tiltedMean(s)};
    }`;
  const body = `
    ${findSet(shape, "firstBand")}
    const outwards = own - ${ofSet("bandsBelow")};
    const side = Math.sign(outwards);
    const middle = 0.5 * side * (${ofSet("centreCells")} + (2 * Math.abs(outwards) - 1) * ${ofSet("tailCells")});
    ${statesInBand(shape)}
    let move = 0.5 * side * ${largest(switching, (s) => `Math.abs(mean${s}) / variance${s}`)};
    let tilt = move;
    let round = 0;
    while (round < ${BISECTIONS}) {
      let heaviest = -1e30;
      let place = 0;
      ${each(switching, weigh)}
      move *= 0.5;
      tilt -= move * Math.sign(side * place);
      round += 1;
    }
    const top = ${largest(switching, logMass)};
    keep(${BAND.tilt}, tilt);
    keep(${BAND.logScale}, top);
    keep(${BAND.middle}, middle);
    keep(${BAND.reach}, ${largest(switching, reach)});`;
  return { buffers: ["sets"], numbers: ["setCount"], width: BAND.size, body };
}
