import { BAND, CELLS, EXTRA_NODES, type Shape } from "../layout.js";
import { eachPair, findSet, type Kernel, largest, ofSet, ofState, ROUNDING } from "../source.js";

/** The squares of smaller terms underflow, so no entry is trusted to better than this. */
const LEAST_ERROR = 1e-18;

/**
 * A thread for each node. It sums its band's spectrum into the coefficients of a quintic B-spline ([m × m]), and
 * follows them with an estimate of each one's error, which has three parts:
 *
 * - The rounding of each frequency, which grows with its phase and the rates, is noise all over the band.
 * - The sum's own rounding and the exponential's are a share of the value.
 * - The rounding of a place in the table counts where H is steep.
 */
export function nodes(shape: Shape): Kernel {
  const { switching } = shape;
  const entries = switching.length ** 2;
  const add = (s: number, u: number, i: number): string => `{
    const re = spectra[at + ${2 * i}];
    const im = spectra[at + ${2 * i + 1}];
    value${s}_${u} += re * cosine + im * sine;
    slope${s}_${u} += omega * (im * cosine - re * sine);
    noise${s}_${u} += (re * re + im * im) * growth * growth;
  }`;
  const write = (s: number, u: number, i: number): string => `
    keep(${i}, value${s}_${u});
    keep(${entries + i}, ${LEAST_ERROR} + ${ROUNDING} *
      (Math.sqrt(noise${s}_${u}) + relative * Math.abs(value${s}_${u}) +
        distance * Math.abs(slope${s}_${u} - tilt * value${s}_${u})));`;
  const body = `
    ${findSet(shape, "firstNode")}
    const below = ${ofSet("bandsBelow")};
    const tail = ${ofSet("tailCells")};
    const centre = ${ofSet("centreCells")};
    const period = ${ofSet("period")};
    const frequencies = ${ofSet("frequencies")};
    const ownBand = bandOf(own, below, tail + ${EXTRA_NODES}, centre + ${EXTRA_NODES});
    const band = ${BAND.size} * (${ofSet("firstBand")} + ownBand);
    // A band's first node lies two cells before its first cell.
    const place = own - ${EXTRA_NODES} * ownBand - 2 - below * tail - 0.5 * centre;
    const fromMiddle = place - bands[band + ${BAND.middle}];
    const tilt = bands[band + ${BAND.tilt}];
    const reach = bands[band + ${BAND.reach}];
    const rate = ${largest(switching, (s) => ofState(s, "rate"))};

    ${eachPair(switching, (s, u) => `let value${s}_${u} = 0; let slope${s}_${u} = 0; let noise${s}_${u} = 0;`)}
    // The small terms come first.
    let k = frequencies - 1;
    while (k >= 0) {
      const at = ${2 * entries} * (${ofSet("firstFrequency")} + ownBand * frequencies + k);
      const phase = rotation(k * fromMiddle, period);
      const cosine = phase[0];
      const sine = phase[1];
      const omega = (${2 * Math.PI * CELLS} * k) / period;
      const growth = 4 + rate + omega * reach;
      ${eachPair(switching, add)}
      k -= 1;
    }
    const relative = 4 + rate;
    const distance = Math.abs(place) * ${1 / CELLS};
    ${eachPair(switching, write)}`;
  return { buffers: ["sets", "bands", "spectra"], numbers: ["setCount"], width: 2 * entries, body };
}
