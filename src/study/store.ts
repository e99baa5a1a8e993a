// Where fits and the files of their report are kept: a folder under Node, and memory in a page.

import type { BackendName } from "../../kernels/backend.js";
import type { DeviceUse } from "../../kernels/gpu/device.js";
import type { Rows } from "../common/csv.js";
import { InputError } from "../common/errors.js";
import { VERSION } from "../common/package-info.js";
import type { Dataset } from "../data/dataset.js";
import type { Fit } from "../inference/fit.js";
import type { FailedFit } from "../inference/fit-dataset.js";
import type { Measured } from "./study.js";

/** The version of the store's format. docs/cluster.md describes it, and says what raising it takes. */
export const FORMAT = 1;

export interface StoredFit extends Fit {
  /** The name of its file in `draws/`, if draws were saved. */
  readonly drawsFile?: string;
  /** [k][chains][a few hundred] Thinned draws, for the report's plots. Only a featured task has them. */
  readonly thinned?: number[][][];
  /** How it was made, if that was for an earlier record with other models. */
  readonly keptFrom?: Pick<TaskRecord, "version" | "backend">;
}

/** One finished task. */
export interface TaskRecord {
  readonly format: number;
  readonly key: string;
  readonly version: string;
  /** Node's version, on which the last digits may depend. The journal adds it; the first release did not. */
  readonly node?: string;
  readonly backend: BackendName;
  readonly device: string;
  /** Time on one worker. */
  readonly seconds: number;
  /** Evaluations that the back end handed to a slower one. */
  readonly handedOver: number;
  /** What a GPU did, for all the tasks under way, since the record before. */
  readonly deviceUse?: DeviceUse;
  /** Increments in the dataset. */
  readonly n: number;
  /** In the order of the spec's models. */
  readonly fits: readonly (StoredFit | FailedFit)[];
}

/** The little about a stored record that the scheduler needs. */
export interface Entry {
  readonly failed: boolean;
  readonly backend: BackendName;
}

/** A file's `name` is its path within the store, with `/` between folders. */
export interface Store {
  /** What messages call it, and a file in it. */
  placeOf(name?: string): string;
  /** The version of Node that is adding to it, if that is what is. */
  readonly node?: string;

  /** By key, oldest first. */
  readonly entries: ReadonlyMap<string, Entry>;
  record(key: string): TaskRecord | undefined;
  /** The first success under a key stands. A failure gives way to whatever comes later. */
  add(record: TaskRecord): void;

  keepDatasets(source: Measured, datasets: readonly Dataset[]): Promise<void>;
  datasets(source: Measured): Promise<readonly Dataset[]>;

  /** Whole, or not at all. */
  write(name: string, contents: string | Rows): Promise<void>;
  has(name: string): boolean;
  text(name: string): string | undefined;
  rows(name: string): Rows;
  /** With nowhere to go, the file is deleted. One that is not there is no fault. */
  move(name: string, to?: string): void;
}

export function entryOf({ fits, backend }: TaskRecord): Entry {
  return { failed: fits.some(({ status }) => status === "failed"), backend };
}

/** JSON writes NaN and ∞ as null, and a record has no other null. As NaN, none can pass for 0 in a sum. */
export function parseRecord(text: string): TaskRecord {
  const record: TaskRecord = JSON.parse(text);
  if (text.includes(":null")) restoreNaN(record);
  return record;
}

/** A reviver would do the same, but makes the parse several times as slow. */
function restoreNaN(holder: object): void {
  for (const [key, value] of Object.entries(holder)) {
    if (value === null) Reflect.set(holder, key, Number.NaN);
    else if (typeof value === "object") restoreNaN(value);
  }
}

export function checkFormat(format: unknown, place: string): void {
  if (format === FORMAT) return;
  throw new InputError(
    place,
    `these results have format ${JSON.stringify(format)}, newer than the format ${FORMAT} that vjump ${VERSION} reads. ` +
      "Upgrade vjump, or use another folder. Nothing was changed.",
  );
}

/** For a file of JSON that states its format. */
export function documentText(contents: object): string {
  return `${JSON.stringify({ format: FORMAT, ...contents }, null, 2)}\n`;
}

/** Nothing if the file is missing, or is no JSON. */
export function parseJson<Contents>(text = ""): (Partial<Contents> & { format?: unknown }) | null | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads what `documentText` gave, which has `key` if it is whole. `vjump COMMAND` would write it again. */
export function readDocument<Contents>(store: Store, name: string, key: keyof Contents, command: string): Contents {
  const [contents, place] = [parseJson<Contents>(store.text(name)), store.placeOf(name)];
  if (!contents?.[key]) throw new InputError(place, `this file is damaged. Run the same \`vjump ${command}\` again.`);
  checkFormat(contents.format, place);
  return contents as Contents;
}
