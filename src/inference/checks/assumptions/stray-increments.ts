import { counted, grouped } from "../../../common/words.js";
import { type Fitted, remedy } from "./fitted.js";

/** The fit is doubted if calling some increments mistakes would raise the log-likelihood by this much. */
const LEAST_GAIN = 10;
/** A state is doubted if it takes up no more frames than this, in data so long that they are under 1 in 20. */
const FEWEST_FRAMES = 5;

/** A mislinked point either gets a state to itself, or drags σ or a velocity towards it. */
export function strayIncrements(fitted: Fitted): string | undefined {
  const { data, motion, start, states } = fitted;
  const count = data.increments.length;
  const strays = straysOf(fitted);
  const hasOutliers = motion.outliers > 0;
  const advice = `Look there for points that the tracker linked wrongly${hasOutliers ? "" : `. ${remedy(fitted, "outliers: fit")}`}`;
  if (strays.length > 0) {
    const [verb, which] = strays.length === 1 ? ["lies", "it is"] : ["lie", "the worst is"];
    return `${counted(strays.length, "increment")} of ${grouped(count)} ${verb} far beyond what the model allows, and the fit hangs on so few (${which} ${placeOf(fitted, strays[0])}). ${advice}`;
  }

  const isRare = (s: number): boolean => motion.rates[s] > 0 && start[s] > 0 && start[s] * count <= FEWEST_FRAMES;
  const rare = count < 20 * FEWEST_FRAMES ? -1 : states.findIndex((_, s) => isRare(s) && isOutermost(fitted, s));
  if (rare < 0) return undefined;
  const frames = counted(Math.max(1, Math.round(start[rare] * count)), "increment");
  const extreme = mostExtreme(data.increments, Math.sign(motion.velocities[rare]));
  return `the fit of ${states[rare]} hangs on about ${frames} of ${grouped(count)} (the largest is ${placeOf(fitted, extreme)}). ${advice}`;
}

/** Only a state with the most extreme velocity can have been drawn out to a mislink. */
function isOutermost({ motion: { velocities } }: Fitted, s: number): boolean {
  return (
    velocities[s] !== 0 && velocities[s] === (velocities[s] > 0 ? Math.max(...velocities) : Math.min(...velocities))
  );
}

/** The places, worst first, of increments that are likelier as a 1-in-N mistake, spread evenly over the data's range. */
function straysOf({ data: { increments }, logDensities }: Fitted): number[] {
  const largest = increments.reduce((most, dy) => Math.max(most, Math.abs(dy)), 0);
  const asMistake = -Math.log(2 * largest * increments.length);
  const strays: number[] = [];
  for (let i = 0; i < increments.length; i++) if (logDensities[i] < asMistake - LEAST_GAIN) strays.push(i);
  return largest > 0 ? strays.sort((a, b) => logDensities[a] - logDensities[b]) : [];
}

function mostExtreme(increments: Float64Array, sign: number): number {
  return increments.reduce((best, dy, i) => (sign * dy > sign * increments[best] ? i : best), 0);
}

/** Tracks are counted and not named, since a stored fit serves the same increments under any names. */
function placeOf({ data: { lengths, tracks } }: Fitted, place: number): string {
  let [stretch, before, inTrack, track] = [0, 0, 0, 1];
  for (; before + lengths[stretch] <= place; before += lengths[stretch++]) {
    if (tracks && tracks[stretch + 1] === tracks[stretch]) inTrack += lengths[stretch];
    else [inTrack, track] = [0, track + 1];
  }
  const increment = `the ${ordinal(inTrack + place - before + 1)} increment`;
  return lengths.length > 1 ? `${increment} of the ${ordinal(track)} track` : increment;
}

function ordinal(number: number): string {
  const suffixes: Record<string, string> = { one: "st", two: "nd", few: "rd", other: "th" };
  return grouped(number) + suffixes[new Intl.PluralRules("en", { type: "ordinal" }).select(number)];
}
