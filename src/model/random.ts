import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { digest } from "../common/digest.js";

/** Marsaglia and Tsang's ziggurat: 128 layers of equal area under exp(−x² / 2), the lowest with the tail. */
const TAIL_START = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;
const WIDTHS = new Float64Array(129);
WIDTHS.set([LAYER_AREA / bell(TAIL_START), TAIL_START]);
for (let i = 2; i < 128; i++) WIDTHS[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / WIDTHS[i - 1] + bell(WIDTHS[i - 1])));

function bell(x: number): number {
  return Math.exp(-0.5 * x * x);
}

/**
 * A stream of random numbers with an address: the seed, and what the stream is for. Nothing depends on the order in
 * which streams are used, so a result is the same on any worker or shard.
 */
export class Random {
  private readonly address: string;
  private readonly generator: ReturnType<typeof xoroshiro128plusFromState>;

  constructor(...address: (string | number)[]) {
    this.address = digest(address);
    const words = [0, 8, 16, 24].map((at) => Number.parseInt(this.address.slice(at, at + 8), 16) | 0);
    this.generator = xoroshiro128plusFromState(words);
  }

  /** An independent stream, one level down. It does not matter how much of this one has been used. */
  branch(...address: (string | number)[]): Random {
    return new Random(this.address, ...address);
  }

  /** In [0, 1). */
  uniform(): number {
    return uniformFloat64(this.generator);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** With mean 1. */
  exponential(): number {
    return -Math.log(1 - this.uniform());
  }

  normal(): number {
    for (;;) {
      const bits = this.generator.next();
      const layer = bits & 127;
      const x = ((bits >> 7) + 0.5) * 2 ** -24 * WIDTHS[layer];
      if (Math.abs(x) < WIDTHS[layer + 1]) return x;
      if (layer === 0) return Math.sign(x) * this.tail();
      if (this.between(bell(WIDTHS[layer]), bell(WIDTHS[layer + 1])) < bell(x)) return x;
    }
  }

  /** An index i < count, with probability proportional to `weights[offset + i]`. */
  choose(weights: Float64Array, offset = 0, count = weights.length): number {
    let total = 0;
    for (let i = 0; i < count; i++) total += weights[offset + i];
    let left = this.uniform() * total;
    let chosen = 0;
    for (let i = 0; i < count && left >= 0; i++) {
      if (weights[offset + i] > 0) chosen = i;
      left -= weights[offset + i];
    }
    return chosen;
  }

  private tail(): number {
    for (;;) {
      const x = this.exponential() / TAIL_START;
      if (2 * this.exponential() > x * x) return TAIL_START + x;
    }
  }
}
