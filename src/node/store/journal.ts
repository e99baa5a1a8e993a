// Finished tasks, as lines of JSON. Each process appends to a file of its own, so any number can share a folder with
// no locks. Each line carries a checksum, so one that was cut short or damaged is passed over and its task done again.

import { createHash } from "node:crypto";
import { appendFileSync, closeSync, existsSync, fsyncSync, mkdirSync, openSync, readdirSync, readSync } from "node:fs";
import { dirname, join } from "node:path";
import { digestBy } from "../../common/digest.js";
import { paced } from "../../common/paced.js";
import { checkFormat, type Entry, entryOf, parseRecord, type TaskRecord } from "../../study/store.js";
import { RECORD_AT, RECORDS, recordLine, SUM_AT } from "../../study/store-lines.js";
import { linesOf, uniqueName } from "./files.js";
import { writing } from "./write-error.js";

/** A write survives the process at once, and the machine within this many milliseconds of the next. */
const SYNC_INTERVAL = 2000;
const MOST_OPEN_FILES = 64;

/** The records that a folder held when it was scanned, and those added since. Only an index is kept in memory. */
export class Journal {
  readonly node = process.version;
  readonly entries = new Map<string, Entry & { readonly path: string; readonly at: number; readonly size: number }>();
  private readonly reading = new Map<string, number>();
  private own?: { readonly path: string; readonly file: number; size: number; synced: number };

  constructor(readonly folder: string) {}

  async scan(): Promise<void> {
    const records = join(this.folder, RECORDS);
    const names = existsSync(records) ? readdirSync(records).filter((name) => name.endsWith(".jsonl")) : [];
    for (const path of names.sort().map((name) => join(records, name))) {
      for await (const { line, offset } of paced(linesOf(path))) {
        const json = line.subarray(RECORD_AT, -1);
        if (line.toString("latin1", SUM_AT, SUM_AT + 32) !== checksum(json)) continue;
        const record: TaskRecord = JSON.parse(json.toString());
        checkFormat(record.format, path);
        this.index(record, path, offset, json.length);
      }
    }
  }

  record(key: string): TaskRecord | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    if (!this.reading.has(entry.path) && this.reading.size >= MOST_OPEN_FILES) this.stopReading();
    const file = this.reading.get(entry.path) ?? openSync(entry.path, "r");
    this.reading.set(entry.path, file);
    const bytes = Buffer.allocUnsafe(entry.size);
    readSync(file, bytes, 0, entry.size, entry.at);
    return parseRecord(bytes.toString());
  }

  add(record: TaskRecord): void {
    const json = Buffer.from(JSON.stringify({ ...record, node: this.node }));
    const path = this.own?.path ?? join(this.folder, RECORDS, `${uniqueName()}.jsonl`);
    writing(path, () => {
      if (!this.own) mkdirSync(dirname(path), { recursive: true });
      this.own ??= { path, file: openSync(path, "a"), size: 0, synced: 0 };
      const { own } = this;
      appendFileSync(own.file, recordLine(json.toString(), checksum(json)));
      this.index(record, path, own.size, json.length);
      own.size += RECORD_AT + json.length + "}\n".length;
      if (Date.now() - own.synced < SYNC_INTERVAL) return;
      fsyncSync(own.file);
      own.synced = Date.now();
    });
  }

  close(): void {
    this.stopReading();
    const { own } = this;
    this.own = undefined;
    if (!own) return;
    try {
      writing(own.path, () => fsyncSync(own.file));
    } finally {
      writing(own.path, () => closeSync(own.file));
    }
  }

  private index(record: TaskRecord, path: string, lineAt: number, size: number): void {
    if (this.entries.get(record.key)?.failed === false) return;
    const { failed, backend } = entryOf(record);
    this.entries.set(record.key, { failed, backend, path, at: lineAt + RECORD_AT, size });
  }

  private stopReading(): void {
    for (const file of this.reading.values()) closeSync(file);
    this.reading.clear();
  }
}

/** By Node's own hash, since every line is summed at every opening. */
function checksum(bytes: Uint8Array): string {
  return digestBy(createHash("sha256"), [bytes]);
}
