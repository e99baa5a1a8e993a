// Tries the candidates from the simplest up. Each starts from a simpler one, and hopeless ones are never fitted.

import { InputError } from "../../common/errors.js";
import type { Imitation } from "../../findings/sentences.js";
import { THRESHOLDS } from "../../findings/thresholds.js";
import { type Candidate, CONTROL, hasRuns, hasStuck, kindOf, WITHOUT_RUNS } from "../candidates.js";
import type { Values } from "../specs.js";
import { turnedRound, withDirections, withStuck } from "./guesses.js";
import { imitationIn } from "./imitation.js";
import type { ClimbRequest, Maxima } from "./maxima.js";
import { imitationOf, ranked, summedBic } from "./ranking.js";

export interface Premises {
  /** Whether a velocity's sign means anything. If not, the one-way models are not tried. */
  readonly directed: boolean;
  /** The evidence of transport that rests on no model. */
  readonly persistence: number;
  /** A search on a sample of the tracks: its maxima are guesses, and stand for half of the drawn starts. */
  readonly screened?: Maxima;
  /** The candidates that it ruled out. */
  readonly without?: readonly Candidate[];
}

/** How one model fared, over all replicates. */
export interface Trial {
  readonly model: Candidate;
  readonly verdict:
    | "chosen"
    | "worse"
    | "imitates noise"
    | "not confirmed"
    | "control"
    | "screened out"
    | "dropped"
    | "not fitted";
  /** Estimated parameters in each replicate, and the sum of the replicates' BIC. Absent if it was not fitted to all. */
  readonly k?: number;
  readonly bic?: number;
  readonly imitation?: Imitation;
  /** Why it was not fitted. */
  readonly cause?: string;
}

export interface Choice {
  readonly model: Candidate;
  /** Best first, and then those that were not fitted. */
  readonly trials: readonly Trial[];
}

const ONE_WAY = ["one-way-forward", "one-way-backward"] as const;
/** What a poor maximum might cost a candidate in BIC, on each replicate. */
const SLACK = 10;

export async function chooseModel(maxima: Maxima, premises: Premises): Promise<Choice> {
  const { directed, persistence, screened, without = [] } = premises;
  const persistent = persistence >= THRESHOLDS.transport.plain;
  const oneWay = directed ? ONE_WAY : [];
  const switching = ["undirected", ...oneWay, "reversing", "two-way"] as const;
  const every = [...WITHOUT_RUNS, ...switching.flatMap((kind) => [kind, `${kind}+stuck`] as const)];
  const all = every.filter((candidate) => !without.includes(candidate));
  const climb = (requests: readonly ClimbRequest[]): Promise<void> =>
    maxima.climb(
      requests.filter(({ candidate }) => !without.includes(candidate)).map((one) => informed(one, screened)),
    );
  const bic = (candidate: Candidate): number => summedBic(maxima, candidate);
  const leader = (): Candidate => ranked(maxima, all).filter((one) => !imitationOf(maxima, one, persistent))[0];
  const directing = (candidate: Candidate, starts: number): ClimbRequest => ({
    candidate,
    starts,
    guesses: (r) =>
      withDirections(maxima.at(hasStuck(candidate) ? "undirected+stuck" : "undirected", r)?.values, candidate),
  });
  const sticking = (kind: "diffusing" | (typeof switching)[number]): ClimbRequest => ({
    candidate: `${kind}+stuck`,
    starts: 0,
    guesses: (r) => withStuck(maxima.at(kind, r)?.values),
  });

  await climb([
    { candidate: "undirected", starts: 4 },
    { candidate: "diffusing", starts: 1 },
    { candidate: "still", starts: 1 },
  ]);
  if (!leader()) throw new InputError("analyse", `no model can be fitted to ${maxima.failureOf("still")}.`);
  await maxima.climb([uprighting(maxima)]);
  await climb([...oneWay.map((kind) => directing(kind, 1)), sticking("undirected"), sticking("diffusing")]);

  // Where runs have added nothing so far, more kinds of them will not.
  if (persistent || hasRuns(leader())) {
    await climb([directing("two-way", 1), directing("reversing", 0)]);
    // Stuck cargo is worth about as much to every model with a pause, and far more to the one without.
    const reach = 2 * Math.max(0, bic("undirected") - bic("undirected+stuck")) + SLACK * maxima.samples.length;
    const contenders = oneWay.filter((kind) => without.includes(kind) || bic(kind) < bic(leader()) + reach);
    await climb([...(["two-way", ...contenders] as const).map(sticking), directing("reversing+stuck", 0)]);
    await maxima.climb(hasRuns(leader()) ? [secondLook(maxima, leader())] : []);
  }

  const isInDoubt = persistence < THRESHOLDS.transport.likely && hasRuns(leader());
  if (isInDoubt) await climb([{ candidate: CONTROL, starts: 3 }]);
  const model = isInDoubt && bic(CONTROL) < bic(leader()) ? ranked(maxima, WITHOUT_RUNS)[0] : leader();
  return { model, trials: trialsOf(maxima, isInDoubt ? [...all, CONTROL] : all, model, persistent) };
}

function informed(request: ClimbRequest, screened?: Maxima): ClimbRequest {
  if (!screened) return request;
  const { candidate, starts, guesses } = request;
  return {
    candidate,
    starts: starts >> 1,
    guesses: (r) => [guesses?.(r) ?? [], screened.at(candidate, r)?.values ?? []].flat(),
  };
}

/** Every later guess comes from `undirected`, so where its runs and pauses have changed places it climbs again. */
function uprighting(maxima: Maxima): ClimbRequest {
  const creeping = (maxima.of("undirected") ?? []).flatMap(({ motion }, r) =>
    imitationIn("undirected", motion, true) === "creeping" ? r : [],
  );
  const guesses = (r: number): Values[] => turnedRound(maxima.at("undirected", r)?.values);
  return { candidate: "undirected", starts: 0, guesses, replicates: creeping };
}

/** The leader climbs again from where the other replicates ended, or from its own guesses, lest it has a poor maximum. */
function secondLook(maxima: Maxima, candidate: Candidate): ClimbRequest {
  const hasOwnGuesses = hasStuck(candidate) && kindOf(candidate) !== "undirected";
  return {
    candidate,
    starts: 0,
    guesses: (r) => [
      ...(maxima.of(candidate) ?? []).filter((_, other) => other !== r).map(({ values }) => values),
      ...(hasOwnGuesses ? withDirections(maxima.at("undirected+stuck", r)?.values, candidate) : []),
    ],
  };
}

function trialsOf(maxima: Maxima, all: readonly Candidate[], chosen: Candidate, persistent: boolean): Trial[] {
  const order = ranked(maxima, all);
  const verdictOf = (model: Candidate): Trial["verdict"] => {
    if (model === chosen) return "chosen";
    if (model === CONTROL) return "control";
    if (imitationOf(maxima, model, persistent)) return "imitates noise";
    return order.indexOf(model) < order.indexOf(chosen) ? "not confirmed" : "worse";
  };
  const fitted = order.map((model): Trial => {
    const [k, bic] = [maxima.of(model)?.[0].k, summedBic(maxima, model)];
    return { model, verdict: verdictOf(model), k, bic, imitation: imitationOf(maxima, model, persistent) };
  });
  const others = all.filter((model) => !order.includes(model));
  return fitted.concat(
    others.map((model) => {
      const cause = maxima.failureOf(model);
      return { model, verdict: cause ? "not fitted" : "dropped", cause };
    }),
  );
}
