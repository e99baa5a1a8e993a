import { existsSync, readFileSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { digest } from "../../common/digest.js";
import { codeOf, InputError } from "../../common/errors.js";
import { VERSION } from "../../common/package-info.js";
import type { Condition, Fitting } from "../../spec/spec.js";
import { FORMAT } from "../../study/record.js";
import type { Source, Study } from "../../study/study.js";
import { linesOf, writeWhole } from "./files.js";
import { WriteError } from "./write-error.js";

const NAME = "manifest.json";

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
}

export function checkFormat(format: unknown, path: string): void {
  if (format === FORMAT) return;
  throw new InputError(
    path,
    `these results have format ${JSON.stringify(format)}, newer than the format ${FORMAT} that vjump ${VERSION} reads. ` +
      "Upgrade vjump, or use another folder. Nothing was changed.",
  );
}

/** The folder's manifest, or nothing if it has none, or one that a crash has left unreadable. */
export function readManifest(folder: string, path = join(folder, NAME)): Manifest | undefined {
  let manifest: Partial<Manifest> | null;
  try {
    manifest = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") throw new InputError(folder, "this is a file, not a folder of results.");
    if (codeOf(error) === "ENOENT" || (error instanceof SyntaxError && existsSync(join(folder, "store"))))
      return undefined;
    if (!(error instanceof SyntaxError)) throw error;
    manifest = null;
  }
  if (manifest?.product !== "vjump") throw new InputError(path, "vjump did not write this file. Use another folder.");
  checkFormat(manifest.format, path);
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

/** Whether a file that was given as a spec is a manifest, by its first lines. */
export function isManifest(path: string): boolean {
  if (!path.endsWith(".json") || !statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  for (const { line, offset } of linesOf(path)) {
    if (line.toString() === '  "product": "vjump",') return true;
    if (offset > 64) break;
  }
  return false;
}

export function studyOf({ name, spec, plan }: Manifest): Study {
  const conditions = plan.conditions.map((condition) => ({
    ...condition,
    source: plan.sources[condition.source],
    fitting: plan.fittings[condition.fitting],
  }));
  return { name, variables: plan.variables, criteria: plan.criteria, conditions, resolved: spec };
}

export function manifestOf({ name, variables, criteria, conditions, resolved }: Study): Manifest {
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
  return { format: FORMAT, product: "vjump", version: VERSION, node: process.version, name, spec: resolved, plan };
}

export function writeManifest(folder: string, manifest: Manifest, name = NAME): Promise<void> {
  const { plan, ...head } = manifest;
  // The head is for people to read. The plan is long, and goes last on one line.
  const text = `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "plan": ${JSON.stringify(plan)}\n}\n`;
  return writeWhole(folder, name, (out) => pipeline([text], out));
}

/** Makes `study` the folder's own. Returns the folder within it that a different one was put in, if there was one. */
export async function adoptStudy(folder: string, study: Study): Promise<string | undefined> {
  const [earlier, manifest] = [readManifest(folder), manifestOf(study)];
  if (earlier && digest(earlier.spec, earlier.plan) === digest(manifest.spec, manifest.plan)) return undefined;
  const archive = earlier && join("store", "earlier", digest(earlier.spec, earlier.plan).slice(0, 12));
  if (earlier && archive) await writeManifest(folder, earlier, join(archive, NAME));
  await writeManifest(folder, manifest);
  return archive;
}

/** Moves the tables and the page into `archive`. Shards may all try at once, and then one succeeds. */
export function archiveReport(folder: string, archive: string): void {
  for (const name of [
    "fits.csv",
    "estimates.csv",
    "selection.csv",
    "recovery.csv",
    "tests.csv",
    "plan.csv",
    "states.csv",
    "outliers.csv",
    "report.html",
    // Those of `vjump analyse`. By the first, a folder is known to hold an analysis.
    ...["analysis.json", "motion.csv", "runs.csv", "comparison.csv", "models.csv"],
  ]) {
    try {
      renameSync(join(folder, name), join(folder, archive, name));
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw new WriteError(join(folder, archive, name), error);
    }
  }
}
