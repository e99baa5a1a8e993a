import { InputError } from "../../common/errors.js";
import { counted, quantity } from "../../common/words.js";
import type { Grouping } from "./grouping.js";
import type { Spots } from "./spots.js";

export interface Timing {
  /** [spots] */
  readonly frames: Float64Array;
  /** The time between frames, where the file has times. */
  readonly interval?: number;
  readonly warnings: readonly string[];
}

/** How far from one interval a step may be and still be one frame. Stamps of 0.03, 0.07, 0.10 are 20% out. */
export const JITTER = 0.25;

/** Each spot's frame: the file's own, or else from its time, or else its place in its track. */
export function timingOf(spots: Spots, grouping: Grouping, place: string): Timing {
  const [frames, times] = [spots.frames.view(), spots.times.view()];
  if (times.length === 0) return { frames: frames.length > 0 ? frames : inRowOrder(grouping), warnings: [] };

  const steps = new Float64Array(times.length);
  let count = 0;
  eachStep(grouping, (from, to) => {
    const step = (times[to] - times[from]) / (frames.length > 0 ? frames[to] - frames[from] : 1);
    if (step > 0 && Number.isFinite(step)) steps[count++] = step;
  });
  const interval = usualStep(steps.subarray(0, count));
  if (frames.length === 0) return fromTimes(spots, grouping, interval, place);
  if (interval === undefined) return { frames, warnings: [] };

  const uneven = steps.subarray(0, count).filter((step) => Math.abs(step / interval - 1) > 2 * JITTER).length;
  const warning =
    `the time stamps of ${counted(uneven, "step")} are far from the usual ${quantity(interval)} a frame. ` +
    "The frames were used, and the fit takes them as evenly spaced.";
  return { frames, interval, warnings: uneven > 0 ? [warning] : [] };
}

/** The mean of the steps near the lower quartile: gaps only lengthen a step, and a mean undoes rounding. */
export function usualStep(steps: Float64Array): number | undefined {
  if (steps.length === 0) return undefined;
  const quartile = steps.sort()[Math.floor((steps.length - 1) / 4)];
  // Most tracks may be seen in every second frame. More than a few stray stamps then lie at half of their step.
  const halves = steps.filter((step) => Math.abs((2 * step) / quartile - 1) < JITTER / 2);
  const isHalved = halves.length >= 10 + steps.length / 100;
  const near = isHalved ? halves : steps.filter((step) => step > 0.6 * quartile && step < 1.6 * quartile);
  return Number((near.reduce((a, b) => a + b, 0) / near.length).toPrecision(10));
}

function fromTimes(spots: Spots, grouping: Grouping, interval: number | undefined, place: string): Timing {
  const [times, lines] = [spots.times.view(), spots.lines.view()];
  const frames = times.map((time) => Math.round(time / (interval ?? 1)) + 0);
  if (interval === undefined) return { frames, warnings: [] };

  const uneven = { count: 0, line: 0 };
  // Step by step, so that an error in the interval does not add up along a track.
  eachStep(grouping, (from, to) => {
    const steps = (times[to] - times[from]) / interval;
    const isLong = steps > 1 + JITTER;
    frames[to] = frames[from] + Math.max(Math.round(steps), isLong ? 2 : 0);
    if ((steps > 0 && steps < 1 - JITTER) || !Number.isSafeInteger(frames[to])) {
      throw new InputError(
        `${place}:${lines[to]}`,
        `the time ${times[to]} follows ${times[from]}, but frames are ${quantity(interval)} apart. ` +
          "The model needs evenly spaced frames: correct the time, or add a frame column.",
      );
    }
    if (isLong && Math.abs(steps - Math.round(steps)) > JITTER && uneven.count++ === 0) uneven.line = lines[to];
  });
  const warning =
    `${counted(uneven.count, "step")} in time, first on line ${uneven.line}, did not last a whole number of ` +
    `frames of ${quantity(interval)}. Each was taken as a gap.`;
  return { frames, interval, warnings: uneven.count > 0 ? [warning] : [] };
}

function inRowOrder(grouping: Grouping): Float64Array {
  const frames = new Float64Array(grouping.order.length);
  eachStep(grouping, (from, to) => {
    frames[to] = frames[from] + 1;
  });
  return frames;
}

/** Visits each pair of successive spots in each track. */
function eachStep({ order, starts }: Grouping, visit: (from: number, to: number) => void): void {
  for (let track = 0; track + 1 < starts.length; track++) {
    for (let i = starts[track] + 1; i < starts[track + 1]; i++) visit(order[i - 1], order[i]);
  }
}
