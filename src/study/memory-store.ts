import type { Cell, Rows } from "../common/csv.js";
import type { Dataset } from "../data/dataset.js";
import { type Entry, entryOf, parseRecord, type Store, type TaskRecord } from "./store.js";
import type { Measured } from "./study.js";

/** A store that lasts as long as the page or the program that holds it. */
export class MemoryStore implements Store {
  /** Records are kept as the JSON that a folder would have, so both give back the same. */
  readonly entries = new Map<string, Entry & { readonly json: string }>();
  readonly files = new Map<string, string | (readonly Cell[])[]>();
  /** By the digest of their source. */
  readonly measured = new Map<string, readonly Dataset[]>();

  placeOf(name = "the results"): string {
    return name;
  }

  record(key: string): TaskRecord | undefined {
    const entry = this.entries.get(key);
    return entry && parseRecord(entry.json);
  }

  add(record: TaskRecord): void {
    if (this.entries.get(record.key)?.failed === false) return;
    this.entries.set(record.key, { ...entryOf(record), json: JSON.stringify(record) });
  }

  async keepDatasets({ digest }: Measured, datasets: readonly Dataset[]): Promise<void> {
    this.measured.set(digest, datasets);
  }

  async datasets({ digest }: Measured): Promise<readonly Dataset[]> {
    return this.measured.get(digest) ?? Promise.reject(new Error("these data were not kept"));
  }

  async write(name: string, contents: string | Rows): Promise<void> {
    const rows: (readonly Cell[])[] = [];
    if (typeof contents !== "string") for await (const row of contents) rows.push(row);
    this.files.set(name, typeof contents === "string" ? contents : rows);
  }

  has(name: string): boolean {
    return this.files.has(name);
  }

  text(name: string): string | undefined {
    const file = this.files.get(name);
    return typeof file === "string" ? file : undefined;
  }

  rows(name: string): Rows {
    const file = this.files.get(name);
    if (!Array.isArray(file)) throw new Error("there is no such table");
    return file;
  }

  move(name: string, to?: string): void {
    const file = this.files.get(name);
    this.files.delete(name);
    if (file && to) this.files.set(to, file);
  }
}
