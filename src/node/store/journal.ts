// Finished tasks, as lines of JSON. Each process appends to a file of its own, so any number can share a folder with
// no locks. Each line carries a checksum, so one that was cut short or damaged is passed over and its task done again.

import { createHash } from "node:crypto";
import { appendFileSync, closeSync, existsSync, fsyncSync, mkdirSync, openSync, readdirSync, readSync } from "node:fs";
import { dirname, join } from "node:path";
import type { BackendName } from "../../../kernels/backend.js";
import { digestBy } from "../../common/digest.js";
import { paced } from "../../common/paced.js";
import { hasFailure, type TaskRecord } from "../../study/record.js";
import { linesOf, uniqueName } from "./files.js";
import { checkFormat } from "./manifest.js";
import { writing } from "./write-error.js";

/** A line is `{"sum":"<32 hex digits>","run":<record>}`. */
const SUM_AT = '{"sum":"'.length;
const RECORD_AT = SUM_AT + 32 + '","run":'.length;
/** A write survives the process at once, and the machine within this many milliseconds of the next. */
const SYNC_INTERVAL = 2000;
const MOST_OPEN_FILES = 64;

const checksum = (json: Buffer): string => digestBy(createHash("sha256"), [json]);

/** Where a task is, and the little about it that the scheduler needs. */
export interface Entry {
  readonly path: string;
  readonly offset: number;
  readonly length: number;
  readonly failed: boolean;
  readonly backend: BackendName;
}

export class JournalWriter {
  private readonly path: string;
  private file?: number;
  private synced = 0;

  constructor(folder: string) {
    this.path = join(recordsFolder(folder), `${uniqueName()}.jsonl`);
  }

  append(record: TaskRecord): void {
    const json = JSON.stringify({ ...record, node: process.version });
    writing(this.path, () => {
      if (this.file === undefined) mkdirSync(dirname(this.path), { recursive: true });
      this.file ??= openSync(this.path, "a");
      appendFileSync(this.file, `{"sum":"${checksum(Buffer.from(json))}","run":${json}}\n`);
      if (Date.now() - this.synced < SYNC_INTERVAL) return;
      fsyncSync(this.file);
      this.synced = Date.now();
    });
  }

  close(): void {
    const { file } = this;
    if (file === undefined) return;
    this.file = undefined;
    writing(this.path, () => {
      try {
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
    });
  }
}

/** The tasks that a folder held when this was made. Only an index is kept in memory. */
export class Journal {
  /** By key, oldest first. */
  readonly entries = new Map<string, Entry>();
  private readonly files = new Map<string, number>();

  static async open(folder: string): Promise<Journal> {
    const journal = new Journal();
    const names = existsSync(recordsFolder(folder)) ? readdirSync(recordsFolder(folder)) : [];
    for (const name of names.filter((one) => one.endsWith(".jsonl")).sort())
      await journal.scan(join(recordsFolder(folder), name));
    return journal;
  }

  read(key: string): TaskRecord | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    if (!this.files.has(entry.path) && this.files.size >= MOST_OPEN_FILES) this.close();
    const file = this.files.get(entry.path) ?? openSync(entry.path, "r");
    this.files.set(entry.path, file);
    const bytes = Buffer.allocUnsafe(entry.length);
    readSync(file, bytes, 0, entry.length, entry.offset);
    return parseRecord(bytes);
  }

  close(): void {
    for (const file of this.files.values()) closeSync(file);
    this.files.clear();
  }

  private async scan(path: string): Promise<void> {
    for await (const { line, offset } of paced(linesOf(path))) {
      const json = line.subarray(RECORD_AT, -1);
      if (line.toString("latin1", SUM_AT, SUM_AT + 32) !== checksum(json)) continue;
      const record: TaskRecord = JSON.parse(json.toString());
      checkFormat(record.format, path);
      // The first success stands. A failure gives way to any later attempt.
      if (this.entries.get(record.key)?.failed === false) continue;
      const { backend } = record;
      this.entries.set(record.key, {
        path,
        offset: offset + RECORD_AT,
        length: json.length,
        failed: hasFailure(record),
        backend,
      });
    }
  }
}

/** JSON writes NaN and ∞ as null, and a record has no other null. As NaN, none can pass for 0 in a sum. */
function parseRecord(bytes: Buffer): TaskRecord {
  const text = bytes.toString();
  return JSON.parse(text, text.includes(":null") ? (_key, value) => value ?? Number.NaN : undefined);
}

function recordsFolder(folder: string): string {
  return join(folder, "store", "runs");
}
