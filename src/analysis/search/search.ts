// Chooses the best background, adds runs to it, and then drops the parts that no longer pay.

import { InputError } from "../../common/errors.js";
import { mean } from "../../common/statistics.js";
import { dot } from "../../data/dataset.js";
import { byTrack, pool } from "../../data/tracks/segments.js";
import { THRESHOLDS } from "../../findings/thresholds.js";
import { hasRuns, isSteady, type Kind } from "../candidates.js";
import { IMAGING, keyOf, PARTS, type Part, type Variant, variantOf } from "../variants.js";
import { firstSketch, type Seed, type Sketch, seeded, withLastingRates } from "./guesses.js";
import { type Climb, Maxima, type Sample } from "./maxima.js";
import { ranked, summedBic } from "./ranking.js";

/** A replicate with twice this many increments, or more, is first searched on a sample of about this size. */
const SAMPLE_SIZE = 15_000;
/** In BIC for each replicate: a change that lost by less than the first is tried again, and by the second never. */
const [CLOSE, HOPELESS] = [4, 60];

/** The kinds that differ from each in their directions, or in whether they pause. */
const NEIGHBOURS: Partial<Record<Kind, readonly Kind[]>> = {
  undirected: ["steady", "two-way", "one-way-forward", "one-way-backward"],
  "two-way": ["reversing", "undirected", "one-way-forward", "one-way-backward"],
  reversing: ["two-way", "steady", "steady-forward", "steady-backward"],
  steady: ["undirected", "reversing", "steady-forward", "steady-backward"],
  "one-way-forward": ["steady-forward", "undirected", "two-way"],
  "one-way-backward": ["steady-backward", "undirected", "two-way"],
  "steady-forward": ["one-way-forward", "steady", "reversing"],
  "steady-backward": ["one-way-backward", "steady", "reversing"],
};

type Change = (variant: Variant) => Variant;

export class Search {
  /** By how much each change, by name, lost when it was last tried: in BIC, and in 2 log L, which grows with the data. */
  private readonly losses = new Map<string, { bic: number; deviance: number }>();
  private readonly kinds: Kind[];
  private readonly parts: Part[];

  /** @param directed whether a velocity's sign means anything */
  constructor(
    readonly maxima: Maxima,
    private readonly directed: boolean,
  ) {
    const { isPlanar, exposure } = maxima.filming;
    const oneWay = ["one-way-forward", "one-way-backward", "steady-forward", "steady-backward"] as const;
    this.kinds = [
      "undirected",
      "steady",
      ...(isPlanar ? [] : (["two-way", "reversing"] as const)),
      ...(directed ? oneWay : []),
    ];
    // A track's own σ could sink below the error of rounding, and the fit would then describe the pixels.
    const needless: Partial<Record<Part, boolean>> = {
      typical_speed: !isPlanar,
      exposure: exposure !== undefined,
      sigma_scatter: maxima.samples.some(isCoarse),
    };
    this.parts = PARTS.filter((part) => !needless[part]);
  }

  /** Most of a search goes on models that lose, and on large replicates they lose as surely on a sample of the tracks. */
  async choose(): Promise<Variant> {
    const { maxima } = this;
    const samples = maxima.samples.map(thinned);
    const size = (some: readonly Sample[]): number => some.reduce((sum, { data }) => sum + data.increments.length, 0);
    const share = size(samples) / size(maxima.samples);
    if (share > 0.6) {
      await this.findBackground();
    } else {
      const first = new Search(
        new Maxima(samples, maxima.filming, maxima.climber, "on a sample of the tracks"),
        this.directed,
      );
      const finalists = [...new Set([await first.choose(), first.best(false)])];
      for (const [name, { deviance }] of first.losses) this.losses.set(name, { bic: deviance / share, deviance });
      await maxima.climb(finalists.map((variant) => ({ variant, from: (r) => [first.maxima.at(variant, r)?.sketch] })));
    }
    // Runs that lead by this much have nothing to fear from a better background.
    if (!(this.lead() > 10 * HOPELESS * samples.length)) await this.improve(false);
    // Transport that is faint in all the tracks would be lost in a sample, so it is looked for again.
    if (!(this.lead() > 0)) await this.addRuns();
    if (this.lead() > -this.refinementsCost()) await this.improve(true);
    return this.best(this.lead() >= THRESHOLDS.choice.strong);
  }

  private best(withRuns: boolean): Variant {
    return ranked(this.maxima, ({ kind }) => hasRuns(kind) === withRuns)[0];
  }

  /** By how much the best runs beat the best background. */
  private lead(): number {
    const runs = this.best(true);
    return runs ? summedBic(this.maxima, this.best(false)) - summedBic(this.maxima, runs) : -Infinity;
  }

  /** The most that the best runs could gain by dropping parts. */
  private refinementsCost(): number {
    const each = this.maxima.samples.reduce((sum, { data }) => sum + Math.log(data.increments.length), 0);
    return each * (this.best(true)?.parts.length ?? 0);
  }

  /** With every refinement that a camera may need, and runs of a typical speed. */
  private rich(kind: Kind, parts: readonly Part[]): Variant {
    const usual: Part[] = [...IMAGING, "typical_speed"];
    return variantOf(kind, [...parts, ...usual.filter((part) => this.parts.includes(part))]);
  }

  private async findBackground(): Promise<void> {
    const { maxima } = this;
    const [plain, free] = [this.rich("diffusing", ["diffusion"]), this.rich("diffusing", ["diffusion", "free"])];
    const first = (r: number): Sketch => firstSketch(maxima.samples[r].data, maxima.samples[r].dt);
    await maxima.climb([
      { variant: plain, from: (r) => [first(r)] },
      { variant: free, from: (r) => [first(r)] },
      { variant: free, from: (r) => [withLastingRates(first(r))] },
    ]);
    if (!this.best(false)) throw new InputError("analyse", `no model can be fitted to ${maxima.failureOf(plain)}.`);
  }

  private async addRuns(): Promise<void> {
    const { maxima } = this;
    const background = this.best(false);
    const kept = [...background.parts, "diffusion" as const];
    // A second rate of diffusion may be standing in for the runs, and would then leave them nothing to explain.
    const single = kept.filter((part) => part !== "free");
    const from =
      (...seeds: Seed[]) =>
      (r: number) => {
        const sketch = maxima.at(background, r)?.sketch;
        return seeds.map((seed) => sketch && seeded(sketch, maxima.samples[r].data, seed));
      };
    const curving: Part[] = ["wander", "run_diffusion"];
    // The likelier starts go first, since a climb that is far behind a rival gives up early.
    await maxima.climb([
      { variant: this.rich("undirected", single), from: from("common") },
      { variant: this.rich("steady", curving), from: from("common", "slow") },
    ]);
    // Once runs have plainly taken its place, the second rate has to earn it back.
    const backgrounds =
      !kept.includes("free") || this.lead() > HOPELESS * maxima.samples.length ? [single] : [kept, single];
    await maxima.climb([
      { variant: this.rich("undirected", backgrounds[0]), from: from("rare") },
      ...backgrounds.map((parts) => ({
        variant: this.rich("undirected", [...parts, "run_diffusion"]),
        from: from("slow"),
      })),
      { variant: this.rich("steady", [...backgrounds[0], ...curving]), from: from("rare", "slow") },
    ]);
    // Runs with a direction may show where those without one did not.
    if (this.maxima.filming.isPlanar || this.lead() > 0) return;
    const all = from("rare", "common", "slow");
    const others = this.kinds.slice(2).filter((kind) => kind !== "reversing");
    await maxima.climb(
      others.map((kind) => ({ variant: this.rich(kind, isSteady(kind) ? curving : kept), from: all })),
    );
  }

  /** Makes each change to the leader, and then all that paid at once, until none pays. */
  private async improve(withRuns: boolean): Promise<void> {
    const { maxima, losses } = this;
    const tried = new Set<string>();
    for (let last: Variant | undefined; last !== this.best(withRuns); ) {
      const leader = this.best(withRuns);
      if (leader.kind !== last?.kind) tried.clear();
      last = leader;
      const isNew = (variant: Variant): boolean => !maxima.at(variant, 0) && hasRuns(variant.kind) === withRuns;
      const lossOf = (name: string): number => losses.get(name)?.bic ?? 0;
      const changes = this.changesTo(leader);
      const open = changes.filter(
        ([name, change]) => isNew(change(leader)) && lossOf(name) < (tried.has(name) ? CLOSE : HOPELESS),
      );
      const variants = new Map(open.map(([, change]) => [keyOf(change(leader)), change(leader)]));
      await maxima.climb(Array.from(variants.values(), (variant) => this.climbFrom(leader, variant)));

      for (const [name] of open) tried.add(name);
      for (const [name, change] of changes) {
        if (maxima.at(change(leader), 0)) losses.set(name, this.loss(leader, change(leader)));
      }
      // The best comes last, so that it has its way where two disagree.
      const together = open
        .filter(([name]) => lossOf(name) < 0)
        .sort(([a], [b]) => lossOf(b) - lossOf(a))
        .reduce((one, [, change]) => change(one), leader);
      if (isNew(together)) await maxima.climb([this.climbFrom(this.best(withRuns), together)]);
    }
  }

  /** For each replicate. Runs that imitate something now may not once another part has changed. */
  private loss(leader: Variant, other: Variant): { bic: number; deviance: number } {
    const { maxima } = this;
    const bic = (summedBic(maxima, other) - summedBic(maxima, leader)) / maxima.samples.length;
    const fitOf = (variant: Variant): number => mean(maxima.of(variant).map(({ logLikelihood }) => logLikelihood));
    return { bic: bic < Infinity ? bic : CLOSE, deviance: 2 * (fitOf(leader) - fitOf(other)) };
  }

  private climbFrom(origin: Variant, variant: Variant): Climb {
    const isFreeNew = variant.parts.includes("free") && !origin.parts.includes("free");
    const from = (r: number): Sketch[] => {
      const sketch = this.maxima.at(origin, r)?.sketch;
      return sketch ? [sketch, ...(isFreeNew ? [withLastingRates(sketch)] : [])] : [];
    };
    return { variant, from };
  }

  private changesTo({ kind, parts }: Variant): [string, Change][] {
    const change = (added: readonly Part[], dropped: readonly Part[], other?: Kind): [string, Change] => [
      JSON.stringify([hasRuns(kind), other ?? added, dropped]),
      (one) => variantOf(other ?? one.kind, [...one.parts.filter((part) => !dropped.includes(part)), ...added]),
    ];
    const toggles = this.parts.map((part) => (parts.includes(part) ? change([], [part]) : change([part], [])));
    if (!hasRuns(kind)) return toggles;
    const swaps = (
      [
        ["wander", "run_diffusion"],
        ["run_diffusion", "wander"],
      ] as const
    )
      .filter(([added, dropped]) => parts.includes(dropped) && !parts.includes(added))
      .map(([added, dropped]) => change([added], [dropped]));
    // Motion that never pauses needs some way to vary. It may be that of all the tracks, or of a share of them.
    const asKind = (other: Kind): [string, Change][] => {
      if (isSteady(other) === isSteady(kind)) return [change([], [], other)];
      if (!isSteady(other)) return [change(["diffusion"], [], other)];
      return [change(["wander", "run_diffusion"], ["diffusion"], other), change([], [], other)];
    };
    return [...toggles, ...swaps, ...this.kinds.filter((other) => NEIGHBOURS[kind]?.includes(other)).flatMap(asKind)];
  }
}

/** Whether positions are rounded to pixels that hide the noise. */
function isCoarse({ data }: Sample): boolean {
  const still = data.increments.filter((_, i) => dot(data, i, i) === 0);
  return still.length > THRESHOLDS.tracks.coarse * data.increments.length;
}

/** Every few tracks of a large replicate, or a small one as it is. */
function thinned(sample: Sample): Sample {
  const stride = Math.floor(sample.data.increments.length / SAMPLE_SIZE);
  const tracks = [...byTrack(sample.data)];
  if (stride < 2 || tracks.length < 2 * stride) return sample;
  return { ...sample, data: pool(tracks.filter((_, i) => i % stride === 0)) };
}
