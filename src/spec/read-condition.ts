import { FOLLOWS_POSITIONS, FOLLOWS_RUNS } from "../../kernels/backend.js";
import { messageOf } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { grouped } from "../common/words.js";
import { type FileEntry, FOR_CAMERA } from "../data/options.js";
import { isEncoding } from "../data/text/encodings.js";
import type { ImportanceSettings } from "../inference/importance/sample.js";
import { isLogUniform, type Model, motionAt } from "../model/model.js";
import { knownBounds } from "../model/priors.js";
import { Random } from "../model/random.js";
import { incrementCount, tooManySwitches } from "../model/simulate.js";
import { drawTruth, isDrawn } from "../model/truth.js";
import { NEGATIVE_SPEED, signedVelocity } from "./likelihoods.js";
import { ModelReader } from "./models/read-models.js";
import type { Cursor } from "./node.js";
import { readTests } from "./read-tests.js";
import { importanceSchema, type SpecValues } from "./schema.js";
import type { Condition, Fitting, Measurement, Simulation } from "./spec.js";

const SIMULATION_KEYS = ["truth", "truths", "datasets", "increments", "tracks", "dimensions", "missed"];

/**
 * @param folder what paths to data are relative to
 * @param generator which of `data.truths` to simulate
 */
export function readCondition(
  values: SpecValues,
  root: Cursor,
  folder: string,
  generator?: string,
): Omit<Condition, "values"> {
  const reader = new ModelReader(values, root);
  const at = root.at("data");
  const measured = values.data.files !== undefined;
  const { truth, truths } = values.data;
  if (truths && truth) throw at.at("truths").error("data has truth or truths, not both. Leave one of them out.");
  if (truths && generator === undefined)
    throw at.at("truths").error("this makes a sweep, so it cannot be part of one.");
  const [given, truthAt] =
    generator === undefined ? [truth, at.at("truth")] : [truths?.[generator], at.at("truths", generator)];
  if (!measured && !given) throw at.error("expected a truth to simulate, or files to read.");
  const stray = at.keys.find((key) => SIMULATION_KEYS.includes(key) === measured);
  if (stray) {
    const [kind, key] = measured ? ["simulated", "files"] : ["measured", "truth"];
    throw at.at(stray).error(`this is for ${kind} data, and cannot go with data.${key}. Leave one of them out.`);
  }
  if (measured && values.method === "mcmc" && values.mcmc.start === "truth") {
    throw root.at("mcmc", "start").error("measured data have no truth to start from. Use mle or prior.");
  }
  const source = measured
    ? readMeasurement(values, at, folder)
    : readSimulation(values, at, reader.truth(given ?? {}, truthAt), truthAt);
  const fitting = readFitting(values, root, reader);
  const tests = readTests(values, root.at("tests"), fitting);
  const signed = checkPlane(values, root, source, fitting, truthAt);
  return {
    source: source.kind === "measured" ? { ...source, signed } : source,
    fitting,
    saveStates: values.save.includes("states"),
    ...(tests && { tests }),
  };
}

/** Refuses what cannot go with data in the plane. Where only the files can tell, returns `Measurement.signed`. */
function checkPlane(
  { data, likelihood }: SpecValues,
  root: Cursor,
  source: Simulation | Measurement,
  { models }: Fitting,
  truthAt: Cursor,
): string | undefined {
  const [signed] = [
    ...models.map((model) => signedVelocity(model, root.at("models", model.name))),
    source.kind === "simulated" && signedVelocity(source.truth, truthAt),
  ].flatMap((at) => at || []);
  if (data.axis === "auto" && FOLLOWS_RUNS[likelihood]) return signed?.place;
  if (data.axis !== "plane" && data.dimensions !== 2) return undefined;
  if (!FOLLOWS_RUNS[likelihood] && models.length > 0) {
    const cause = `tracks in the plane do not work with likelihood: ${likelihood}. Set likelihood: camera.`;
    throw root.at("data", data.axis ? "axis" : "dimensions").error(cause);
  }
  if (signed) throw signed.error(NEGATIVE_SPEED);
  return undefined;
}

function readSimulation(
  { seed, dt, data, likelihood }: SpecValues,
  at: Cursor,
  truth: Model,
  truthAt: Cursor,
): Simulation {
  const { datasets = 1, increments, tracks = Array.isArray(increments) ? increments.length : 1 } = data;
  if (increments === undefined)
    throw at.at("increments").error("this is missing; expected the increments in each track.");
  const total = incrementCount({ tracks, increments });
  if (total > LIMITS.increments) {
    const size = `${grouped(tracks)} tracks make ${grouped(total)} increments`;
    throw at.at("tracks").error(`${size}. The limit is ${grouped(LIMITS.increments)} in a dataset.`);
  }
  const excess = tooManySwitches(motionAt(fastest(truth, truthAt), [], dt), total);
  if (excess) throw truthAt.error(`for each dataset ${excess}.`);
  const { dimensions, missed } = data;
  const shape = {
    ...(dimensions === 2 && { dimensions }),
    ...(missed && { missed, acrossGaps: FOLLOWS_RUNS[likelihood] }),
  };
  return { kind: "simulated", seed, dt, truth, datasets, tracks, increments, ...shape };
}

/** One draw of a truth, with every rate at its highest. */
function fastest(truth: Model, at: Cursor): Model {
  if (!isDrawn(truth)) return truth;
  const parameters = truth.parameters.map((one) =>
    isLogUniform(one.kind) ? { ...one, value: knownBounds(one, 1)[1] } : one,
  );
  try {
    return drawTruth({ ...truth, parameters }, new Random("check"));
  } catch (error) {
    throw at.error(`${messageOf(error)}. Narrow them.`);
  }
}

function readMeasurement({ dt, data, likelihood }: SpecValues, at: Cursor, folder: string): Measurement {
  const { per, values, axis, origin, scale, decimal, encoding, min_frames, frames, filled } = data;
  if (encoding !== undefined && !isEncoding(encoding)) {
    throw at.at("encoding").error(`"${encoding}" is not an encoding such as windows-1252 or shift_jis.`);
  }
  const columns =
    data.columns && Object.fromEntries(at.at("columns").keys.map((role) => [role, at.at("columns", role).text]));
  const entries = [data.files].flat();
  const files = at.at("files").items.map((item, i): string | FileEntry => {
    const entry = entries[i];
    if (typeof entry !== "object") return item.text;
    const [sheet, part, dataset] = ["sheet", "part", "dataset"].map((key) => item.at(key).text || undefined);
    return { ...entry, file: item.at("file").text, sheet, part, dataset };
  });
  const sheet = at.at("sheet").text || undefined;
  const reading = {
    values,
    columns,
    axis,
    origin,
    scale,
    sheet,
    decimal,
    encoding,
    min_frames,
    frames,
    filled,
    dt,
    ...(FOLLOWS_RUNS[likelihood] && FOR_CAMERA),
  };
  return { kind: "measured", files, folder, place: at.at("files").place, per, ...reading };
}

export function readFitting(values: SpecValues, root: Cursor, reader: ModelReader): Fitting {
  const { seed, dt, likelihood, switches, precision, method, mcmc } = values;
  if (precision === "track" && !FOLLOWS_POSITIONS[likelihood]) {
    const cause = `precision: track does not work with likelihood: ${likelihood}. Set likelihood: positions or camera, or leave it out.`;
    throw root.at("precision").error(cause);
  }
  if (values.criteria.includes("evidence") && method !== "importance") {
    throw root.at("criteria").error(`method: ${method} gives no evidence. Set method: importance, or leave it out.`);
  }
  const sampled = method !== "optimize";
  for (const key of sampled ? (["samples", "burnin"] as const) : []) {
    if (mcmc.chains * mcmc[key] <= LIMITS.draws) continue;
    const size = `${mcmc.chains} chains make ${grouped(mcmc.chains * mcmc[key])} draws`;
    throw root.at("mcmc", key).error(`${size}. The limit is ${grouped(LIMITS.draws)} in a fit.`);
  }
  const models = reader.models();
  const unstarted = values.optimize.starts === 0 && models.find(({ start }) => !start);
  if (unstarted) {
    throw root
      .at("optimize", "starts")
      .error(`with 0, ${unstarted.name} has nowhere to start. Give 1 or more, or auto.`);
  }
  return {
    seed,
    dt,
    likelihood,
    switches: FOLLOWS_POSITIONS[likelihood] ? "all" : switches,
    precision: precision === "track" ? precision : undefined,
    starts: values.optimize.starts,
    mcmc: method === "mcmc" ? mcmc : undefined,
    importance: method === "importance" ? readImportance(values) : undefined,
    models,
    // The optimiser makes no draws. Asking for them is no fault, since `--set` or a sweep may choose the method.
    saveDraws: sampled && values.save.includes("draws"),
  };
}

function readImportance({ importance = importanceSchema.parse({}), mcmc }: SpecValues): ImportanceSettings {
  // Chains that stand in for the weights start at the modes, whatever `mcmc.start` says.
  return { ...importance, fallback: { ...mcmc, start: "mle" } };
}
