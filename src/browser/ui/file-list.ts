import { sumOver } from "../../../kernels/arrays.js";
import { InputError, messageOf } from "../../common/errors.js";
import { someOf } from "../../common/words.js";
import { naturalOrder } from "../../data/order.js";
import { fieldsOf, type Member, pathsOf } from "../experiment.js";
import { type Flags, PAGE_LIMITS, tooLarge } from "../work.js";
import type { Engine } from "./bundled.js";
import { find } from "./dom.js";
import type { Given } from "./dropped.js";
import { FIELDS, FileRow } from "./file-row.js";

/** The files that the page holds, in natural order. */
export class FileList {
  rows: FileRow[] = [];
  /** Settles once all that has been asked of the list is done. */
  settled: Promise<void> = Promise.resolve();
  /** The files that the sample sheet names and the page lacks. */
  private missing: string[] = [];

  constructor(
    private readonly element: HTMLElement,
    private readonly engine: Engine,
    private readonly flags: () => Flags,
    private readonly onChange: () => void,
  ) {}

  get blobs(): Map<string, Blob> {
    return new Map(this.rows.flatMap(({ path, blob }) => (blob ? [[path, blob]] : [])));
  }

  /** In the order of the sample sheet, if there is one. */
  get members(): Member[] {
    const { sheet = [] } = this.rows.find((row) => row.sheet) ?? {};
    const placeOf = ({ samples }: Member): number => (samples ? sheet.indexOf(samples[0]) : 0);
    return this.rows.flatMap(({ member }) => member ?? []).sort((a, b) => placeOf(a) - placeOf(b));
  }

  /** Sentences on what an analysis would go without. */
  get omissions(): string[] {
    const paths = (has: (row: FileRow) => unknown): string[] => this.rows.filter(has).map(({ path }) => path);
    return Object.entries({
      "Left out, since they cannot be read": paths((row) => row.isRefused),
      "Left out, since the sample sheet does not name them": paths((row) => row.preview && row.samples?.length === 0),
      "Not used, since there can be only one sample sheet": paths((row) => row.sheet).slice(1),
      "Named in the sample sheet, but not added, or not told apart by their names": this.missing,
    }).flatMap(([cause, names]) => (names.length > 0 ? `${cause}: ${someOf(names)}.` : []));
  }

  add(given: readonly Given[]): void {
    this.refresh(async () => {
      for (const [path, blob] of given) await this.insert(path, blob);
    });
  }

  remove(rows: readonly FileRow[]): void {
    this.rows = this.rows.filter((row) => !rows.includes(row));
    for (const { element } of rows) element.remove();
    this.refresh();
  }

  /** Reads each file that is new, or that the flags or the sample sheet now read in another way. */
  refresh(first?: () => Promise<void>): void {
    this.settled = this.settled.then(first).then(async () => {
      for (let hasRead = true; hasRead; ) {
        hasRead = false;
        this.update();
        for (const row of this.rows) {
          if (!(await row.read(this.engine, this.flags()))) continue;
          hasRead = true;
          this.update();
        }
      }
    });
  }

  private async insert(wanted: string, file: Blob): Promise<void> {
    let [path, blob, refusal]: [string, Blob?, unknown?] = [wanted];
    if (file.size + sumOver([...this.blobs.values()], ({ size }) => size) > PAGE_LIMITS.bytes) {
      refusal = tooLarge(path, `the page holds ${PAGE_LIMITS.bytes / 1e6} MB of files in all`);
    } else {
      // A copy, since a browser refuses to read a file again once it has changed on the disk.
      await file.arrayBuffer().then(
        (bytes) => (blob = new Blob([bytes])),
        (error) => (refusal = new InputError(path, `the file cannot be read (${messageOf(error)}).`)),
      );
    }
    // Files from two folders may share a name, so only a sheet or a refused file gives way to a new one.
    for (let copy = 2, held = this.rowAt(path); held; held = this.rowAt(path)) {
      if (await areEqual(held.blob, blob)) return;
      if (held.sheet || held.isRefused) this.remove([held]);
      else path = wanted.replace(/(\.[^./]*)*$/, (ending) => ` (${copy++})${ending}`);
    }
    const row = new FileRow(path, blob);
    if (refusal) row.refuse(refusal);
    find(row.element, ".remove").onclick = () => {
      const next = this.rows[this.rows.indexOf(row) + 1];
      this.remove([row]);
      (next ? find(next.element, ".remove") : find(document, "[type=file]")).focus();
    };
    for (const field of FIELDS) {
      row.input(field).oninput = () => {
        row.edited.add(field);
        for (const below of this.rows.slice(this.rows.indexOf(row) + 1)) {
          if (below.edited.has(field)) break;
          below.input(field).value = row.input(field).value;
        }
        this.update();
      };
    }
    this.rows = [...this.rows, row].sort((a, b) => naturalOrder(a.path, b.path));
    this.element.insertBefore(row.element, this.rows[this.rows.indexOf(row) + 1]?.element ?? null);
  }

  private rowAt(path: string): FileRow | undefined {
    return this.rows.find((row) => row.path === path);
  }

  /** Matches the sample sheet to the files, and asks of each what is still unknown. */
  private update(): void {
    const sheet = this.rows.find((row) => row.sheet)?.sheet;
    const paths = pathsOf(
      sheet ?? [],
      this.rows.map(({ path }) => path),
    );
    this.missing = sheet?.filter((_, i) => !paths[i]).map(({ file }) => file) ?? [];
    for (const row of this.rows) row.samples = row.sheet ? undefined : sheet?.filter((_, i) => paths[i] === row.path);
    // Whether a field must be filled depends on what is typed in those that are shown, so this takes two passes.
    for (let pass = 0; pass < 2; pass++) {
      const { members } = this;
      const fields = new Map(fieldsOf(members, this.flags()).map((some, m) => [members[m].summary.name, some]));
      for (const row of this.rows) row.ask(fields.get(row.path));
    }
    this.onChange();
  }
}

async function areEqual(a?: Blob, b?: Blob): Promise<boolean> {
  if (!a || a.size !== b?.size) return false;
  const [left, right] = [new Uint8Array(await a.arrayBuffer()), new Uint8Array(await b.arrayBuffer())];
  return left.every((byte, i) => byte === right[i]);
}
