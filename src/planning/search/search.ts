// Finds the least effort at which a share `power` of experiments succeed. A few experiments at each doubling find
// where to look. The rest go, a batch at a time, to where the curve through all so far crosses the power.

import { wilson } from "../../common/statistics.js";
import { type Curve, fitCurve } from "./curve.js";
import { atLeast, type Ladder, nearest } from "./ladder.js";

/** The experiments at one value. */
export interface Point {
  readonly value: number;
  readonly datasets: number;
  readonly successes: number;
}

export interface Answer extends Point {
  /** The 95% interval of the value that just serves, as far as it lies within the ladder. */
  readonly low: number;
  readonly high: number;
  /** Whether this is the least effort that could be tried, so that still less may serve. */
  readonly isLeast: boolean;
}

export interface Found {
  /** In order of value. */
  readonly points: readonly Point[];
  readonly answer?: Answer;
}

/** How many of the first `count` experiments at a value succeed. */
export type Experiments = (value: number, count: number) => Promise<number>;

const SCOUTS = 20;
const ATTEMPTS = 3;
const DOUBLING = Math.LN2;
/** The budget is spent in this many batches. */
const BATCHES = 10;

/** @param budget the experiments to spend near the answer */
export async function search(ladder: Ladder, power: number, budget: number, run: Experiments): Promise<Found> {
  const searcher = new Search(ladder, power, Math.ceil(budget / BATCHES), run);
  let answer: Answer | undefined;
  // A value may seem to serve by luck alone. The rest of the ladder must then still be looked at.
  for (let attempt = 0; attempt < ATTEMPTS && !answer; attempt++) {
    const start = await searcher.bracket();
    if (start === undefined) break;
    answer = await searcher.refine(start);
  }
  return { points: [...searcher.tried.values()].sort((a, b) => a.value - b.value), answer };
}

class Search {
  /** By place on the ladder. */
  readonly tried = new Map<number, Point>();

  /** A value whose success is this near the power is as good as the crossing. A new one would only scatter the work. */
  private readonly nearEnough: number;

  constructor(
    private readonly ladder: Ladder,
    private readonly power: number,
    private readonly batch: number,
    private readonly run: Experiments,
  ) {
    this.nearEnough = 0.8 * Math.sqrt((power * (1 - power)) / (BATCHES * batch));
  }

  /** A place that seems to serve, with one below it that seems not to. Nothing if none serves. */
  async bracket(): Promise<number | undefined> {
    const { start } = this.ladder;
    // More effort can do harm, as where a likelihood's bias outgrows the scatter. So both ways are tried.
    let found = await this.firstServing([start, ...this.doublings(start, 1), ...this.doublings(start, -1)]);
    found ??= await this.lookAgain();
    if (found === undefined) return undefined;
    for (const place of this.doublings(found, -1)) {
      if ((await this.firstServing([place])) === undefined) break;
      found = place;
    }
    return found;
  }

  async refine(start: number): Promise<Answer | undefined> {
    const { ladder, batch } = this;
    const last = ladder.values.length - 1;
    let place = start;
    for (let round = 0; round < 3 * BATCHES; round++) {
      const curve = this.curveNear(place);
      const target = this.targetOf(curve, place);
      const isTried = (this.tried.get(target)?.datasets ?? 0) >= batch;
      const [from, to] = [curve.low, curve.high].map((effort) => atLeast(ladder, effort));
      const isSpent = round >= BATCHES;
      place = target;
      if (isTried && target === last && this.fallsShort(last)) return undefined;
      if (isTried && (isSpent || (from === to && curve.high <= ladder.efforts[last]))) {
        const serves = curve.successAt(ladder.efforts[target]) >= this.power - this.nearEnough;
        if (serves && !this.fallsShort(target)) return this.answerAt(target, curve);
        if (isSpent && target === last) return undefined;
      }
      await this.add(isTried ? this.mostTelling(target, curve, round) : target, batch);
    }
    // The curve is too flat or too bent to settle, so the frequencies must speak for themselves.
    const sound = [...this.tried].filter(([one, { datasets }]) => datasets >= batch && this.seemsToServe(one));
    const least = Math.min(...sound.map(([one]) => one));
    return sound.length > 0 ? this.answerAt(least, this.curveNear(least)) : undefined;
  }

  private async add(place: number, count: number): Promise<void> {
    const value = this.ladder.values[place];
    const datasets = (this.tried.get(place)?.datasets ?? 0) + count;
    this.tried.set(place, { value, datasets, successes: await this.run(value, datasets) });
  }

  /** The places at each doubling of effort from `from`, or each halving, to the ladder's end. */
  private doublings(from: number, direction: 1 | -1): number[] {
    const { efforts, start } = this.ladder;
    const span = Math.ceil((efforts[efforts.length - 1] - efforts[0]) / DOUBLING);
    // They are counted from the start, so that a way back passes the places that were tried on the way out.
    const all = Array.from({ length: 2 * span + 1 }, (_, i) =>
      nearest(this.ladder, efforts[start] + direction * (i - span) * DOUBLING),
    );
    return [...new Set(all)].filter((place) => direction * (place - from) > 0);
  }

  private async firstServing(places: readonly number[]): Promise<number | undefined> {
    for (const place of places) {
      if (!this.tried.has(place)) await this.add(place, Math.min(SCOUTS, this.batch));
      if (this.seemsToServe(place)) return place;
    }
    return undefined;
  }

  /** Before giving up: any value may have failed by chance, until it is shown to fall short. */
  private async lookAgain(): Promise<number | undefined> {
    for (const place of [...this.tried.keys()].sort((a, b) => a - b)) {
      for (let count = this.at(place).datasets; count < 2 * this.batch && !this.fallsShort(place); count *= 2) {
        await this.add(place, count);
        if (this.seemsToServe(place)) return place;
      }
    }
    return undefined;
  }

  private curveNear(place: number): Curve {
    const { efforts } = this.ladder;
    const observed = [...this.tried].map(([one, point]) => ({ ...point, effort: efforts[one] }));
    return fitCurve(observed, this.power, efforts[place]);
  }

  /** The least effort that the curve says will serve, but no further than a doubling from where it was fitted. */
  private targetOf(curve: Curve, centre: number): number {
    const { ladder, power } = this;
    const { efforts } = ladder;
    const effort = Math.min(Math.max(curve.crossing, efforts[centre] - DOUBLING), efforts[centre] + DOUBLING);
    const isNear = (place: number): boolean => Math.abs(curve.successAt(efforts[place]) - power) <= this.nearEnough;
    const [known] = [...this.tried.keys()]
      .filter((place) => isNear(place) && Math.abs(efforts[place] - effort) < DOUBLING / 2)
      .sort((a, b) => this.at(b).datasets - this.at(a).datasets);
    const closest = nearest(ladder, effort);
    return known ?? (isNear(closest) ? closest : atLeast(ladder, effort));
  }

  /** Where the next batch should go, once the target has had one. */
  private mostTelling(target: number, curve: Curve, round: number): number {
    const { efforts } = this.ladder;
    const isThin = (place: number): boolean =>
      ![...this.tried].some(
        ([one, { datasets }]) => datasets >= this.batch && Math.abs(efforts[one] - efforts[place]) < DOUBLING / 3,
      );
    // Among small whole numbers, the question is whether the one below serves too.
    const beside = nearest(this.ladder, curve.crossing);
    if (beside === target - 1 && efforts[target] - efforts[beside] > 0.06) return beside;
    // A batch to either side measures the slope, on which the interval rests.
    const flanks = [-DOUBLING, DOUBLING].map((offset) => nearest(this.ladder, efforts[target] + offset));
    return (round < BATCHES / 2 ? flanks.find(isThin) : undefined) ?? target;
  }

  private answerAt(place: number, curve: Curve): Answer {
    const { ladder } = this;
    const ends = [place, atLeast(ladder, curve.low), atLeast(ladder, curve.high)].map((one) => ladder.values[one]);
    return { ...this.at(place), low: Math.min(...ends), high: Math.max(...ends), isLeast: place === 0 };
  }

  private at(place: number): Point {
    return this.tried.get(place) ?? { value: this.ladder.values[place], datasets: 0, successes: 0 };
  }

  private seemsToServe(place: number): boolean {
    const { successes, datasets } = this.at(place);
    return successes >= this.power * datasets;
  }

  private fallsShort(place: number): boolean {
    const { successes, datasets } = this.at(place);
    return wilson(successes, datasets)[1] < this.power;
  }
}
