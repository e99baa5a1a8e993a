import { QUINTIC } from "../../../positions/switched.js";
import { polynomial } from "../functions.js";
import { BAND, CELLS, EXTRA_NODES, type Shape } from "../layout.js";
import { each, ofSet, range, sum } from "../source.js";

/** Defines what `locate` needs of the set's table. */
export const TABLE_CONSTANTS = `
  const originWhole = ${ofSet("originWhole")};
  const originRest = ${ofSet("originRest")};
  const below = ${ofSet("bandsBelow")};
  const tail = ${ofSet("tailCells")};
  const centre = ${ofSet("centreCells")};
  const cellsBelow = below * tail + 0.5 * centre;
  const lastCell = (below + ${ofSet("bandsAbove")}) * tail + centre - 1;
  const firstBand = ${ofSet("firstBand")};
  const firstNode = ${ofSet("firstNode")};`;

/** The increment's place, from the table's middle. */
export const PLACE = "difference(whole, rest, originWhole, originRest) * tick";

const TAPS = range(QUINTIC.length);

/** The spline's weights for the derivative of an order, as polynomials in t. */
function weights(order: number): number[][] {
  if (order === 0) return QUINTIC.map((terms) => terms.map((term) => term / 120));
  return weights(order - 1).map((terms) => terms.slice(1).map((term, power) => CELLS * (power + 1) * term));
}

/**
 * Finds a place in the table, so that `spline` can read it up to the derivative of order `highest`. It also defines
 * the cells by which it lies `outside`, the band's `tilt`, and `logFactor`, which turns what is read into H.
 */
export function locate({ switching }: Shape, place: string, highest: number): string {
  const weightsFor = (order: number): string =>
    each(weights(order), (terms, tap) => `const w${order}_${tap} = ${polynomial("t", terms)};`);
  return `
    const x = ${CELLS} * (${place});
    const floorX = Math.floor(x);
    const t = x - floorX;
    const cell = Math.min(Math.max(floorX + cellsBelow, 0), lastCell);
    const outside = Math.abs(floorX + cellsBelow - cell);
    const ownBand = bandOf(cell, below, tail, centre);
    const band = ${BAND.size} * (firstBand + ownBand);
    const tilt = bands[band + ${BAND.tilt}];
    const logFactor = bands[band + ${BAND.logScale}] - tilt * (x - bands[band + ${BAND.middle}]) * ${1 / CELLS};
    const row = ${2 * switching.length ** 2} * (firstNode + cell + ${EXTRA_NODES} * ownBand);
    ${each(range(highest + 1), weightsFor)}`;
}

/** Defines `F0`, the tilted H for a switch from s to u, its derivatives `F1`…, and `doubt`, the error of `F0`. */
export function spline({ switching }: Shape, s: number, u: number, highest: number): string {
  const entries = switching.length ** 2;
  const at = (tap: number): number =>
    2 * entries * tap + switching.indexOf(s) * switching.length + switching.indexOf(u);
  return `
    ${each(TAPS, (tap) => `const c${tap} = nodes[row + ${at(tap)}];`)}
    ${each(range(highest + 1), (order) => `const F${order} = ${sum(TAPS, (tap) => `w${order}_${tap} * c${tap}`)};`)}
    const doubt = nodes[row + ${at(2) + entries}];`;
}
