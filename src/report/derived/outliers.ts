import type { Filter } from "../../../kernels/reference/filter.js";
import { counted, grouped } from "../../common/words.js";
import { type Dataset, framesOf, sizeOf } from "../../data/dataset.js";
import { decode } from "../../inference/checks/decode.js";
import type { Model } from "../../model/model.js";

const MOST_NAMED = 3;

/** An increment that is more likely than not to tell nothing, given its whole stretch. */
export interface Outlier {
  /** Its place among the dataset's increments. */
  readonly index: number;
  readonly track: string;
  /** The increment goes from this frame to the `next` that was seen. */
  readonly frame: number;
  readonly next: number;
  /** In the plane, its length. */
  readonly increment: number;
  readonly probability: number;
}

export function allowsOutliers({ parameters }: Model): boolean {
  return parameters.some(({ kind, value }) => kind === "outliers" && value !== 0);
}

export function outliersIn(data: Dataset, filter: Filter): Outlier[] {
  const found: Outlier[] = [];
  let [stretch, first] = [0, 0];
  for (const { outliers } of decode(filter, data)) {
    const frames = framesOf(data, stretch, first);
    for (const [i, probability] of outliers.entries()) {
      if (!(probability > 0.5)) continue;
      const [index, frame, next] = [first + i, frames[i], frames[i + 1]];
      found.push({ index, track: data.tracks[stretch], frame, next, increment: sizeOf(data, index), probability });
    }
    first += data.lengths[stretch++];
  }
  return found;
}

/** @param found the outliers themselves, to be named if they are few */
export function outlierSentence(
  model: string,
  outliers: number,
  increments: number,
  found: readonly Outlier[] = [],
): string {
  const all = counted(increments, "increment");
  if (outliers === 0) return `Under ${model}, none of ${all} is taken for an outlier.`;
  const taken = outliers === 1 ? "is taken for an outlier" : "are taken for outliers";
  const places = placesOf(found);
  const which =
    places.length > 0 && places.length <= MOST_NAMED ? `: ${places.join("; ")}.` : ". outliers.csv lists them.";
  return `Under ${model}, ${grouped(outliers)} of ${all} ${taken}, such as a mislinked spot gives${which}`;
}

/** Outliers that follow one another make one place. */
function placesOf(outliers: readonly Outlier[]): string[] {
  const spans: { track: string; first: number; last: number }[] = [];
  for (const { track, frame, next } of outliers) {
    const span = spans.at(-1);
    if (span?.track === track && span.last === frame) span.last = next;
    else spans.push({ track, first: frame, last: next });
  }
  return spans.map(({ track, first, last }) => `track ${track}, frames ${first} to ${last}`);
}

/** Counts each model's outliers over all datasets. */
export class OutlierTally {
  private readonly counts = new Map<string, { outliers: number; increments: number }>();

  add(model: string, outliers: number, increments: number): void {
    const before = this.counts.get(model) ?? { outliers: 0, increments: 0 };
    this.counts.set(model, { outliers: before.outliers + outliers, increments: before.increments + increments });
  }

  sentences(): string[] {
    return [...this.counts].map(([model, { outliers, increments }]) => outlierSentence(model, outliers, increments));
  }
}
