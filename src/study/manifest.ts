import type { DeviceUse } from "../../kernels/gpu/device.js";
import { digest } from "../common/digest.js";
import { InputError } from "../common/errors.js";
import { VERSION } from "../common/package-info.js";
import type { Condition, Fitting } from "../spec/spec.js";
import { checkFormat, FORMAT, parseJson, type Store } from "./store.js";
import { fittingDigest, type Source, type Study } from "./study.js";

export const MANIFEST = "manifest.json";
export const FOREIGN = "vjump did not write this file. Use another folder.";

/** What is written from a study's fits. By `analysis.json`, a store is known to hold an analysis. */
const REPORT_FILES = [
  ..."fits estimates selection accuracy recovery truths tests states outliers plan motion runs comparison models track-summary"
    .split(" ")
    .map((table) => `${table}.csv`),
  ...["analysis.json", "plan.json", "report.html"],
];

/** Whether a path within a folder of results is one that a command may write or delete. */
export function isOutput(name: string): boolean {
  return /^(store|draws)\//i.test(name) || [...REPORT_FILES, MANIFEST, "spec.yaml"].includes(name.toLowerCase());
}

/** How the stored tasks were made. It is filled in when the tables are written. */
export interface Provenance {
  /** Several, joined by commas, where the study mixes them. */
  readonly backend: string;
  readonly device: string;
  /** The versions of Node that made the tasks, joined likewise. Before any is reported, the one that began the study. */
  readonly node?: string;
  readonly runVersions: readonly string[];
  readonly runs: { readonly total: number; readonly stored: number; readonly failed: number };
  readonly handedOver: number;
  /** Only where a GPU made some. */
  readonly deviceUse?: DeviceUse;
  /** `fitSeconds` sums the time of every task; `wallSeconds` is that of the last command that fitted any. */
  readonly timings: { readonly fitSeconds: number; readonly wallSeconds?: number };
}

/** Conditions refer to their sources and fittings by place, since most are shared. */
interface StoredStudy extends Pick<Study, "variables" | "criteria"> {
  readonly sources: readonly Source[];
  readonly fittings: readonly Fitting[];
  readonly conditions: readonly (Omit<Condition<number>, "fitting"> & { readonly fitting: number })[];
}

export interface Manifest extends Partial<Provenance> {
  readonly format: number;
  readonly product: "vjump";
  readonly version: string;
  readonly name: string;
  readonly spec: unknown;
  readonly plan: StoredStudy;
  /** Those of the studies that the folder held before, latest first. */
  readonly earlier?: readonly Lineup[];
}

/** A fitting, as its digest and then the digest that it would have with each of its models alone. */
export type Lineup = readonly string[];

const MOST_LINEUPS = 2000;

export function lineupOf(fitting: Fitting): Lineup {
  return [fitting, ...fitting.models.map((model) => ({ ...fitting, models: [model] }))].map(fittingDigest);
}

/** Each that a manifest knows of, once. */
export function lineupsOf({ plan, earlier = [] }: Manifest): Lineup[] {
  const all = [...plan.fittings.slice(0, MOST_LINEUPS).map(lineupOf), ...earlier];
  return [...new Map(all.map((lineup) => [lineup[0], lineup])).values()].slice(0, 2 * MOST_LINEUPS);
}

/** Nothing if the store has none, or one that a crash has left unreadable. */
export function readManifest(store: Store): Manifest | undefined {
  return parseManifest(store.text(MANIFEST), store.placeOf(MANIFEST));
}

export function parseManifest(text: string | undefined, place: string): Manifest | undefined {
  const manifest = parseJson<Manifest>(text);
  if (manifest === undefined) return undefined;
  if (manifest?.product !== "vjump") throw new InputError(place, FOREIGN);
  checkFormat(manifest.format, place);
  const { plan } = manifest as Manifest;
  return { ...(manifest as Manifest), plan: { ...plan, sources: plan.sources.map(withImagingInTruth) } };
}

/** Earlier versions kept a simulation's exposure and scatter beside its truth. */
function withImagingInTruth(stored: Source & { exposure?: number; sigmaScatter?: number }): Source {
  const { exposure, sigmaScatter, ...source } = stored;
  if (source.kind === "measured") return source;
  const given = [["exposure", exposure] as const, ["sigma_scatter", sigmaScatter] as const];
  const added = given.flatMap(([kind, value]) => (value ? { name: kind, kind, state: -1, to: -1, value } : []));
  return { ...source, truth: { ...source.truth, parameters: [...source.truth.parameters, ...added] } };
}

export function studyOf({ name, spec, plan }: Manifest): Study {
  const conditions = plan.conditions.map((condition) => ({
    ...condition,
    source: plan.sources[condition.source],
    fitting: plan.fittings[condition.fitting],
  }));
  return { name, variables: plan.variables, criteria: plan.criteria, conditions, resolved: spec };
}

export function manifestOf({ name, variables, criteria, conditions, resolved }: Study, node?: string): Manifest {
  const [sources, fittings] = [new Map<Source, number>(), new Map<Fitting, number>()];
  const placeIn = <Item>(places: Map<Item, number>, item: Item): number => {
    const place = places.get(item) ?? places.size;
    places.set(item, place);
    return place;
  };
  const rows = conditions.map(({ values, source, fitting, saveStates, tests }) => ({
    values,
    source: placeIn(sources, source),
    fitting: placeIn(fittings, fitting),
    saveStates,
    tests,
  }));
  const plan = { variables, criteria, sources: [...sources.keys()], fittings: [...fittings.keys()], conditions: rows };
  return { format: FORMAT, product: "vjump", version: VERSION, node, name, spec: resolved, plan };
}

/** The head is for people to read. The study is long, and goes last on one line. */
export function manifestText({ plan, earlier, ...head }: Manifest): string {
  const history = earlier ? `  "earlier": ${JSON.stringify(earlier)},\n` : "";
  return `${JSON.stringify(head, null, 2).slice(0, -2)},\n${history}  "plan": ${JSON.stringify(plan)}\n}\n`;
}

/** It leaves out what the readers say of the files, since a later release may say more of the same data. */
export function identityOf({ spec, plan }: Manifest): string {
  return digest(spec, { ...plan, sources: plan.sources.map((source) => ({ ...source, files: [], warnings: [] })) });
}

/**
 * Makes `study` the store's own. Returns the folder within it that a different one was put in, if there was one.
 *
 * @param withReport whether that one's tables and page go with it. Shards may all try at once, and then one succeeds.
 */
export async function adoptStudy(store: Store, study: Study, withReport = false): Promise<string | undefined> {
  const [earlier, manifest] = [readManifest(store), manifestOf(study, store.node)];
  if (earlier && digest(earlier.spec, earlier.plan) === digest(manifest.spec, manifest.plan)) return undefined;
  const isOther = earlier && identityOf(earlier) !== identityOf(manifest);
  const archive = isOther ? `store/earlier/${identityOf(earlier).slice(0, 12)}` : undefined;
  if (isOther) await store.write(`${archive}/${MANIFEST}`, manifestText(earlier));
  // Before the manifest changes, so that a table that cannot be moved now is moved by the next try, and not overwritten.
  if (isOther && withReport) for (const name of REPORT_FILES) store.move(name, `${archive}/${name}`);
  await store.write(MANIFEST, manifestText({ ...manifest, earlier: earlier && lineupsOf(earlier) }));
  return archive;
}
