import type { Filter } from "../../../kernels/reference/filter.js";
import { counted, grouped } from "../../common/words.js";
import type { Dataset } from "../../data/dataset.js";
import { decode } from "../../inference/checks/decode.js";
import type { Model } from "../../model/model.js";

/** An increment that is more likely than not to tell nothing, given its whole stretch. */
export interface Outlier {
  /** Its place among the dataset's increments. */
  readonly index: number;
  readonly track: string;
  /** The increment goes from this frame to the next. */
  readonly frame: number;
  readonly probability: number;
}

export function allowsOutliers({ parameters }: Model): boolean {
  return parameters.some(({ kind, value }) => kind === "outliers" && value !== 0);
}

export function outliersIn(data: Dataset, filter: Filter): Outlier[] {
  const found: Outlier[] = [];
  let [stretch, first] = [0, 0];
  for (const { outliers } of decode(filter, data)) {
    for (const [i, probability] of outliers.entries()) {
      if (!(probability > 0.5)) continue;
      found.push({ index: first + i, track: data.tracks[stretch], frame: data.firstFrames[stretch] + i, probability });
    }
    first += data.lengths[stretch++];
  }
  return found;
}

export function outlierSentence(model: string, outliers: number, increments: number): string {
  const all = counted(increments, "increment");
  if (outliers === 0) return `Under ${model}, none of ${all} is taken for an outlier.`;
  const taken = outliers === 1 ? "is taken for an outlier" : "are taken for outliers";
  return `Under ${model}, ${grouped(outliers)} of ${all} ${taken}, as a mislinked spot gives. See outliers.csv.`;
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
