import { CELLS, EXTRA_NODES } from "../shaders/layout.js";

/** In standard deviations: the width of a band in a tail, and how far beyond the steps the centre band reaches. */
const TAIL_BAND = 4;
const CENTRE_MARGIN = 1;
/** A Fourier sum repeats. Its period is longer than the steps' range by this many of the widest state's. */
const PERIOD_MARGIN = 11;
/** The transform of the noise is below rounding beyond this frequency. */
const HIGHEST_FREQUENCY = 6;
/** This many of the widest state's beyond every step, H is below the threshold at which `positions` drops it. */
const SUPPORT = 7.7;

/**
 * The size of one set's table of H, which the host must know to count threads. Lengths are in standard deviations of
 * the narrowest path. One layout is used again for set after set, since a fit asks for thousands.
 */
export class TableLayout {
  /** The middle of the centre band. */
  origin = 0;
  /** These are in cells. Those of the bands are even, so that each band's middle is a node. */
  period = 0;
  centreCells = 0;
  tailCells = 0;
  bandsBelow = 0;
  bandsAbove = 0;
  /** Of each band. */
  frequencies = 0;

  private lowest = 0;
  private highest = 0;
  private widest = 0;
  /** The ends of the centre band, and the standard deviations of the states that set them. */
  private lower = 0;
  private upper = 0;
  private lowerWidth = 0;
  private upperWidth = 0;

  get bands(): number {
    return this.bandsBelow + 1 + this.bandsAbove;
  }

  get nodes(): number {
    return this.centreCells + (this.bands - 1) * this.tailCells + this.bands * EXTRA_NODES;
  }

  clear(): void {
    this.lowest = this.lower = Infinity;
    this.highest = this.upper = -Infinity;
    this.widest = 0;
  }

  /** @param width the standard deviation of a step in this state */
  addState(step: number, width: number): void {
    this.lowest = Math.min(this.lowest, step);
    this.highest = Math.max(this.highest, step);
    this.widest = Math.max(this.widest, width);
    if (step - CENTRE_MARGIN * width < this.lower) {
      this.lower = step - CENTRE_MARGIN * width;
      this.lowerWidth = width;
    }
    if (step + CENTRE_MARGIN * width > this.upper) {
      this.upper = step + CENTRE_MARGIN * width;
      this.upperWidth = width;
    }
  }

  coverSupport(): void {
    this.cover(this.lowest - SUPPORT * this.widest, this.highest + SUPPORT * this.widest);
  }

  /** Sets the sizes for the states that were added, with as many bands as reach `from` and `to`. */
  cover(from: number, to: number): void {
    this.origin = (this.lower + this.upper) / 2;
    this.centreCells = 2 * Math.ceil((CELLS * (this.upper - this.lower)) / 2);
    this.tailCells = 2 * Math.round((CELLS * TAIL_BAND * Math.min(this.lowerWidth, this.upperWidth)) / 2);
    this.bandsBelow = this.bandsTo(this.origin - from);
    this.bandsAbove = this.bandsTo(to - this.origin);
    this.period = Math.ceil(CELLS * (this.highest - this.lowest + PERIOD_MARGIN * this.widest));
    this.frequencies = Math.ceil((HIGHEST_FREQUENCY * this.period) / (2 * Math.PI * CELLS));
  }

  /** One cell more allows for the device's rounding. */
  private bandsTo(distance: number): number {
    return Math.max(0, Math.ceil((CELLS * distance + 1 - this.centreCells / 2) / this.tailCells));
  }
}
