// All that the readers know of where files come from: a disk, or the files that were dropped on a page.

/** A file's bytes, which can be read any number of times. */
export interface ByteSource {
  /** Finds the file again from any folder. */
  readonly path: string;
  /** The same for every path and link that leads to the file. */
  readonly identity: string;
  /** What the paths written in the file are relative to. */
  readonly folder: string;
  /** The path as an error shows it. */
  readonly place: string;
  readonly size: number;
  /** The bytes in order, in pieces of about `pieceBytes`. */
  stored(pieceBytes: number): AsyncIterable<Uint8Array>;
  /** The same of a gzipped file, unpacked. Each platform has its own code for that, which also checks the sums. */
  gunzipped(pieceBytes: number): AsyncIterable<Uint8Array>;
}

/** Finds files by what a user wrote at `place`. Finding none is an `InputError`. */
export interface Files {
  named(path: string, folder: string, place: string): Promise<ByteSource>;
  /** The file of that name if there is one, and otherwise those that it matches as a pattern, in natural order. */
  matching(pattern: string, folder: string, place: string): Promise<ByteSource[]>;
  /** Is told after each file. All are opened, which unpacks and measures them, before any is read. */
  onProgress?(stage: "opened" | "read", done: number, total: number): void;
}
