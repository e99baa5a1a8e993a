// The words of every finding, by kind. Each is given the facts, and the name of its model or its replicates.
// Those of a fit follow `kind: ` and have no full stop, and those of a file follow its name.

import { FOLLOWS_POSITIONS, type LikelihoodName } from "../../kernels/backend.js";
import { counted, grouped, listed, printable, quantity, someOf } from "../common/words.js";
import { THRESHOLDS } from "./thresholds.js";

const { brief, posterior } = THRESHOLDS;

type Names = readonly string[];
type Under = { likelihood: LikelihoodName };
/** Counted from 1 and not named, since a stored fit serves the same increments under any names. */
export type Place = { increment: number; track?: number };

/** How a model's states can raise a likelihood without being a kind of motion. Each completes "its…". */
export const IMITATIONS = {
  nowhere: "runs get no further than the position error, or than their own diffusion takes them",
  brief: "runs keep their velocity for less than a frame",
  turns: "pauses last less than a frame, and are no more than turns",
  // Only release 0.1.0 gave the rest.
  cap: "runs are as brief as they may be, half a frame",
  mislinks: "runs are as rare and as brief as mislinks",
  rocking: "runs only rock to and fro, by little more than the position error",
  creeping: "runs go less far than its pauses diffuse, and little further than the position error",
  jumping: "pauses are rare, brief jumps, as mislinks are",
} as const;
export type Imitation = keyof typeof IMITATIONS;

/** What a fit's findings mean to someone who wrote no spec. */
export const UNSOUND = {
  "few increments": "there are too few frames for this model, so its numbers say more of the priors than of the cargo",
  degenerate: "positions repeat exactly, so the position error cannot be estimated, and nor can the motion be trusted",
  "no transport": "another check of the fit finds no directed transport",
} as const;
export const ROUGH = {
  "stray increments": "the fit hangs on a few steps that no state explains",
  unconverged: "the fit did not settle, so the intervals are rough",
  "several modes": "different kinds of motion fit about equally well, and an interval may span them",
  "long durations":
    "runs and pauses come out too long, as the likelihood of positions makes them where runs differ in speed. Analyse the files again",
} as const;

const USE_POSITIONS = "Use vjump analyse, or likelihood: positions";
const UNLIKE = "The model allows for that, but brief or slow runs are seen better in one than in the other.";

export const GRAVE = {
  // Of a file.
  "shared steps": (f: { cancel: boolean }) =>
    `the tracks share their steps, as with a drifting stage or a correction for one. ${f.cancel ? "In each frame their steps cancel, so the mean step of all seems to have been subtracted. That makes still cargo run against the cargo that moves, and slows real runs. Export the positions without that correction, or take the drift from fixed markers alone" : "They speed up and turn together, which the models take for each cargo's own motion. Correct the drift by fixed markers, and track again"}.`,
  smoothed: () =>
    "the positions look smoothed, as by a moving average. Smoothing turns noise and diffusion into what look like short runs, and stuck cargo into diffusing cargo. Export the positions as they were measured.",
  "straight lines": (f: { share: number }) =>
    `${percent(f.share)} of the moving steps lie on exactly straight lines, as when positions are interpolated along a line drawn on a kymograph. Such positions have no noise of their own and are not separate measurements. A fit will find too small a sigma, too many states and too narrow intervals, and misses any pause that was not drawn. Use positions that a tracker measured in each frame.`,
  "off axis": ({ share, axis, planeAllowed }: { share: number; axis: string; planeAllowed?: boolean }) => {
    const found = `${percent(share)} of the motion lies off the axis in use (${axis})`;
    if (axis === "plane") return `${found}, along z, so speeds come out too low. No model here has three dimensions.`;
    if (planeAllowed) return `${found}, so speeds come out too low. Use --axis plane / data.axis, or auto.`;
    if (axis === "principal")
      return `${found}, as when cargo diffuses in the plane or turns corners. The speed of any run comes out too low.`;
    return `${found}, so speeds come out too low. Use ${axis === "path" ? "" : "--axis path for tracks along an axon, or "}--axis principal for tracks that each go their own way. A spec calls it data.axis.`;
  },

  // Of what a fit assumes.
  "no transport": (f: Under) =>
    `there is no clear sign that the cargo keeps its direction from frame to frame, and noise or diffusion explains these tracks as well, so the fitted speeds and rates may mean nothing. ${isPapers(f) ? "Use vjump analyse, which tries such models and can find fainter motion" : "Compare a model with one state"}`,
  "stray increments": (
    f: Under & { count: number; of: number; place: Place; state?: string; hasOutliers: boolean },
  ) => {
    const some = `${counted(f.count, "increment")} of ${grouped(f.of)}`;
    const [verb, which] = f.count === 1 ? ["lies", "it is"] : ["lie", "the worst is"];
    const place = `the ${ordinal(f.place.increment)} increment${f.place.track ? ` of the ${ordinal(f.place.track)} track` : ""}`;
    const found = f.state
      ? `the fit of ${f.state} hangs on about ${some} (the largest is ${place})`
      : `${some} ${verb} far beyond what the model allows, and the fit hangs on so few (${which} ${place})`;
    return `${found}. Look there for points that the tracker linked wrongly${f.hasOutliers ? "" : `. ${adding("outliers: fit", f)}`}`;
  },
  "short runs": (f: Under & { frames: Record<string, number>; isOneSwitch: boolean }) => {
    const lengths = Object.entries(f.frames).map(([state, frames]) => `${state} ${quantity(frames, null, 2)}`);
    const remedy = isPapers(f)
      ? USE_POSITIONS
      : "Let a state diffuse (diffusion: fit), try fewer states, or film faster";
    return `a state lasts about a frame or less (in frames: ${lengths.join(", ")}), so the fit may be imitating noise. ${f.isOneSwitch ? "If the motion is real, one switch a frame biases its rates. " : ""}${remedy}`;
  },
  "shared noise": (f: Under & { correlation: number }) =>
    `successive residuals alternate in sign (correlation ${f.correlation.toFixed(2)}), since they share a position's error. The ${f.likelihood} likelihood takes them as independent, which with this much noise biases speeds and rates. ${USE_POSITIONS}`,
  "stuck cargo": (f: Under & { share: number; state: string }) =>
    `more tracks never move than the model expects, perhaps ${percent(f.share)} of them, which makes ${f.state} seem to last longer than it does. ${adding("a state that has a share", f)}`,
  "residual shape": (f: { p: number; isUnexplained: boolean }, model: string) =>
    `The increments are not distributed as ${model} predicts (p = ${f.p}).${f.isUnexplained ? " It may lack a state, or runs may differ in speed, or tracks in noise." : ""}`,
  "residual memory": (f: { p: number; isUnexplained: boolean }, model: string) =>
    `Successive increments are not related as ${model} predicts (p = ${f.p}).${f.isUnexplained ? " The cargo may diffuse, its speed may drift, or the data may have been smoothed." : ""}`,

  // Of an analysis.
  "unsound fit": (f: { cause: keyof typeof UNSOUND }, names: string) => `In ${names}, ${UNSOUND[f.cause]}.`,
  "no runs": ({ direction }: { direction?: string }, names: string) =>
    direction
      ? `No ${direction} runs can be seen in ${names}. Their measures there, and those over both directions, are left blank. Go by the other direction's measures and the net velocity.`
      : `No directed transport can be seen in ${names}. The speeds, durations and stuck share there are left blank, and are in no mean or test. The time moving is 0.`,
  "unexplained persistence": (_: { score: number }) =>
    "The cargo does keep its direction from frame to frame, more than diffusion would, yet no model with runs could be chosen. Its runs may be too brief for this frame rate, the stage may drift, or the tracks may have been smoothed.",
  "brief runs": (f: { directions: number }, names: string) =>
    `In ${names}, runs${f.directions > 1 ? " in one direction or both" : ""} last less than ${1 / brief.run} frames. They may be standing in for noise, and their speed is not to be trusted. Nor are the pauses, the stuck share and the position error, since so many switches pass for noise. Image faster if you can.`,
  "runs not described": (_: object, names: string) =>
    `In ${names}, the model does not describe these runs: its parameters and the tracks disagree on the speed or the time moving. Those two are taken from the tracks, and still hold. The durations and the run length are in doubt.`,
  drift: (_: object, names: string) =>
    `In ${names}, all the cargo moves slowly and all of the time, which is how a drifting stage looks. Check that the image holds still before you call this transport.`,
  "opposed files": (f: { forward: Names; backward: Names }) =>
    `The net motion is forward in ${someOf(f.forward)}, but backward in ${someOf(f.backward)}. If these files lie in opposite directions, forward and backward are mixed up. Give each file's cell body as origin_x and origin_y in a sample sheet.`,
};

export const DOUBTS = {
  // Of a file. A reader words its own remarks on what it could not read, or left out.
  reading: (f: { remark: string }) => f.remark,
  mislinks: (f: { count: number; factor: number; largest: number; track: string; frame: number }) =>
    `found ${counted(f.count, "likely mislink")}: a lone jump over ${f.factor} times the size of nearly every other increment. The largest is ${quantity(f.largest)}, in track ${printable(f.track)} after frame ${f.frame}. Check the tracking, since one such jump can pass for a state.`,
  repeats: (f: { share: number }) =>
    `${percent(f.share)} of the increments repeat the one before, as when positions are rounded to pixels, or interpolated along a line drawn on a kymograph. The model takes the noise in each frame as independent, so sigma may come out too small.`,

  // Of a fit.
  failed: (f: { cause: string }) => f.cause,
  "fell back to MCMC": ({ ess, paretoK = 0 }: { ess?: number; paretoK?: number }) =>
    `the importance weights could not be trusted${ess === undefined ? "" : ` (effective sample size ${grouped(Math.floor(ess))}${paretoK < posterior.paretoK ? "" : `, Pareto k ${paretoK.toFixed(2)}`})`}. The posterior is MCMC's, and there is no evidence to compare models by. A higher importance.limit may serve`,
  "several modes": (f: { modes: number }) =>
    `the posterior has ${f.modes} separate modes, and a mean or an interval may span them. If states are changing places, tell them apart by their priors or with an order`,
  unconverged: (f: { parameters?: Names }) =>
    f.parameters
      ? `R-hat is above ${posterior.rhat} for ${f.parameters.join(", ")}, so the chains disagree. Raise mcmc.burnin and mcmc.samples`
      : "the optimiser ran out of steps",
  "low ESS": (f: { parameters: Names; hasChains: boolean }) =>
    `the effective sample size is below ${posterior.ess} for ${f.parameters.join(", ")}. Raise ${f.hasChains ? "mcmc.samples" : "importance.ess"}`,
  degenerate: () =>
    "the likelihood still rises as sigma reaches its floor, so this is no true maximum. Look for repeated increments, or give sigma a lower bound",
  "higher spike": () => "the likelihood is higher with sigma on its floor, which was set aside as no true maximum",
  "lone maximum": (f: { starts: number }) =>
    `only one climb reached it, from ${f.starts} starts, so a higher one may exist. Raise optimize.starts`,
  "at a bound": (f: { bounds: Record<string, number>; isOnPixels: boolean }) => {
    const held = Object.entries(f.bounds).map(([name, bound]) => `${name} at ${quantity(bound, null, 3)}`);
    return `the prior holds ${held.join(", ")}${f.isOnPixels ? ". The positions are rounded to whole pixels, and that alone gives so much error" : ""}`;
  },
  "fast rates": (f: Under & { states: Names }) =>
    `rate × dt reaches ${brief.biased} in ${f.states.join(", ")}, ${isPapers(f) ? "too fast for one switch a frame. Use switches: all" : "where the camera likelihood puts rates low. Film faster, or use likelihood: positions if each state has one velocity"}`,
  "long durations": () =>
    "the likelihood of positions makes runs and pauses too long where a state has a spread or cv. Fit the model again with likelihood: camera",
  "unused state": (f: { states: Names }) =>
    `the fit never enters ${f.states.join(", ")}, so the estimates there mean nothing`,
  "few increments": (f: { increments: number; parameters: number }) =>
    `${f.increments} increments are too few for ${f.parameters} parameters. Allow ten for each`,

  // Of the choice of a model.
  "no evidence": (f: { models: Names }) =>
    `The evidence is not known for ${listed(f.models)}, so the models cannot be compared by it.`,
  "criteria disagree": () =>
    "These data do not settle which model is right. Longer tracks, or several fitted together, may.",
  "slight lead": (f: { criterion: string; lead: number }) => `The lead in ${f.criterion} is too slight to rely on.`,
  "close rivals": (f: { rivals: Names; lead: number; isAlike: boolean }, model: string) =>
    `${listed(f.rivals)} ${f.rivals.length > 1 ? "fit" : "fits"} nearly as well as ${model} (within ${quantity(f.lead, null, 2)} in BIC), so it is not settled ${f.isAlike ? "what the cargo does when it is not running" : "what kind of motion this is"}.`,
  imitation: (f: { rival: string; imitation: Imitation }, model: string) =>
    `${f.rival} fits better, but its ${IMITATIONS[f.imitation]}. That is not counted as motion, but it shows that the noise or the diffusion is not quite as ${model} has it.`,
  "uneven diffusion": (f: { rival: string }) =>
    `${f.rival} fits better, but diffusion at two speeds fits better still. The cargo does not all diffuse alike, so its diffusion coefficient is a rough average.`,
  "untried models": (f: { rivals: Names; cause?: string }) =>
    `${listed(f.rivals)} could not be tried on every replicate (${f.cause}). If that one has few tracks, leave it out or pool it with another.`,
  "typical speed": (f: { rival: string }, model: string) =>
    `${model} takes slow runs to be the commonest, but the runs may have a typical speed, as in ${f.rival}. The speed and the run length may then be up to a fifth too low. More tracks that move would settle it.`,

  // Of an analysis.
  "rough fit": (f: { cause: keyof typeof ROUGH }, names: string) => `In ${names}, ${ROUGH[f.cause]}.`,
  "wide intervals": (f: { measures: Names }, names: string) =>
    `Too few runs or pauses were seen in ${names} to fix the ${listed(f.measures.map(spelt))} within a factor of ${posterior.width}. More tracks, or longer ones, would help.`,
  "beyond the tracks": ({ measure }: { measure: string }, names: string) =>
    `In ${names}, the ${spelt(measure)} is longer than most tracks. It rests on the assumption that the chance of a switch never changes${measure === "pause_time" ? ", and a long pause is hard to tell from stuck cargo" : ""}.`,
  "runs end with tracks": (f: { share: number }) =>
    `${percent(f.share)} of the runs end with their track, and each is taken to go on unseen. If tracks end because a motor lets go, add --ends detach for the lifetime and the travel.`,
  "many outliers": (_: object, names: string) =>
    `In ${names}, 5% of the steps or more fit no state, and are taken for mislinks. Check the tracking. If it is right, the cargo moves in a way that the model lacks.`,
  "unlike noise": (f: { groups: Names; reference: string }) =>
    `The position error of ${listed(f.groups)} differs from that of ${f.reference}. ${UNLIKE}`,
  "unlike intervals": () => `The groups were imaged at different frame intervals. ${UNLIKE}`,
  misfit: (_: object, names: string) =>
    `The tracks of ${names} differ from the model's own by more than chance (see the residual checks). The model is a simplification there, and a replicate's intervals may be too narrow.`,
  "unnamed units": (f: { length: string | null; time: string | null }) => {
    const length = f.length === null ? ["lengths are in the files' own unit (name it as in --length-unit µm)"] : [];
    const time = f.time === null ? ["times are in the unit of the frame interval (name it as in --time-unit s)"] : [];
    return `Not every unit is stated: ${listed([...length, ...time])}.`;
  },

  // Of a whole study.
  unfinished: ({ fits, datasets }: Record<"fits" | "datasets", { total: number; stored: number }>) =>
    `This study is unfinished: ${grouped(fits.total - fits.stored)} of ${counted(fits.total, "fit")} (${grouped(datasets.total - datasets.stored)} of ${counted(datasets.total, "dataset")}) are missing. Run it again to finish it.`,
  "failed fits": (f: { datasets: number }) =>
    `A fit failed on ${counted(f.datasets, "dataset")}, which the selection excludes. The same command tries again.`,
  "excluded by evidence": (f: { datasets: number }) =>
    `The criterion evidence excludes ${counted(f.datasets, "dataset")}, on which a model fell back to MCMC and so has none.`,
  "truth outside prior": (
    f: { parameter: string; value: number; bound: number; conditions: number; where: string },
    model: string,
  ) =>
    `The true ${f.parameter}, ${quantity(f.value, null, 4)}, lies outside its prior in ${model}, which ends at ${quantity(f.bound, null, 4)}${f.where && ` (in ${counted(f.conditions, "condition")}, first at ${f.where})`}. No fit can reach it. Widen the prior.`,
  "missing draws": (f: { fits: number }) =>
    `The saved draws of ${counted(f.fits, "fit")} are not in draws/, though draws/index.csv lists them. If shards ran in other folders, copy their draws/ too.`,
  "mixed back ends": (f: { backends: Names }) =>
    `This study mixes back ends (${f.backends.join(", ")}), whose rounding differs.`,
  "mixed versions": (f: { versions: Names }) => `This study mixes versions of vjump (${f.versions.join(", ")}).`,
  "unfinished tests": (f: { missing: number; of: number }) =>
    `The tests are unfinished: ${grouped(f.missing)} of ${counted(f.of, "replicate")} are missing. Run the study again to finish it.`,
  "failed tests": (f: { failed: number; of: number; dataset: string; cause?: string }) =>
    `A fit failed on ${grouped(f.failed)} of the tests' ${counted(f.of, "replicate")}, which the p-values leave out. First for dataset ${f.dataset}: ${f.cause}.`,
};

function isPapers({ likelihood }: Under): boolean {
  return !FOLLOWS_POSITIONS[likelihood];
}

/** How to get a model with a key that the paper's likelihoods lack. */
function adding(key: string, under: Under): string {
  return isPapers(under) ? `${USE_POSITIONS} with ${key}` : `Add ${key} to the model`;
}

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

/** `run_time_forward` is the forward run time. */
function spelt(measure: string): string {
  return measure.replace(/(.*)_(\w+ward)$/, "$2_$1").replaceAll("_", " ");
}

function ordinal(number: number): string {
  const suffixes: Record<string, string> = { one: "st", two: "nd", few: "rd", other: "th" };
  return grouped(number) + suffixes[new Intl.PluralRules("en", { type: "ordinal" }).select(number)];
}
