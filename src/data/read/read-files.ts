import { LIMITS } from "../../common/limits.js";
import type { Files } from "../files.js";
import { openFile } from "../formats/open-file.js";
import { NoIncrements } from "../no-increments.js";
import type { DataSource, ReadOptions } from "../options.js";
import type { TextFile } from "../text/text-file.js";
import { byTrack } from "../tracks/segments.js";
import { type FoundFile, findFiles } from "./find-files.js";
import { type FileContents, readFile } from "./read-file.js";
import { refuseOversized, tooManyIncrements } from "./size-check.js";

export interface ReadFile extends FileContents {
  readonly file: FoundFile;
}

/** Past this many files, no more samples of tracks are kept for drawing. */
const DRAWN_FILES = 24;

/**
 * Each file in turn, within the limits. Those that are cheap to check are checked for all before any is parsed. A file
 * with no increments is passed over, unless all are like that.
 *
 * @param warn is told of each that was passed over
 */
export async function* readFiles(
  source: DataSource,
  files: Files,
  warn: (warning: string) => void,
): AsyncGenerator<ReadFile> {
  const empty: [NoIncrements, FoundFile][] = [];
  const passOver =
    (file: FoundFile) =>
    (error: unknown): undefined => {
      if (!(error instanceof NoIncrements)) throw error;
      empty.push([error, file]);
    };
  const opened: { file: FoundFile; options: ReadOptions; text: TextFile }[] = [];
  const found = await findFiles(source, files);
  for (const [i, file] of found.entries()) {
    const { scale = source.scale, origin = source.origin, sheet = source.sheet } = file;
    const options = { ...source, scale, origin, sheet };
    const text = await openFile(file, options).catch(passOver(file));
    if (text) opened.push({ file, options, text });
    files.onProgress?.("opened", i + 1, found.length);
  }
  await refuseOversized(
    opened.map(({ text }) => text),
    source,
  );

  let [read, pooled] = [0, 0];
  for (const [i, { file, options, text }] of opened.entries()) {
    const contents = await readFile({ ...text, name: file.name }, options).catch(passOver(file));
    files.onProgress?.("read", i + 1, opened.length);
    if (!contents) continue;
    const size = contents.dataset.increments.length;
    pooled = source.per === "all" ? pooled + size : size;
    if (pooled > LIMITS.increments && (source.per !== "track" || hasOversizedTrack(contents))) {
      throw tooManyIncrements(file.place, source.per);
    }
    const { planes, ...summary } = contents.summary;
    const own = { ...(planes && read < DRAWN_FILES && { planes }), ...(file.scale && { scale: file.scale }) };
    read++;
    yield { ...contents, file, summary: { ...summary, ...own } };
  }
  if (read === 0) throw empty[0][0];
  // Warnings are kept with the results, so they have names and not paths.
  for (const [{ message }, { place, name }] of empty)
    warn(`${message.replace(place, () => name)} The file was left out.`);
}

function hasOversizedTrack({ dataset }: FileContents): boolean {
  for (const { increments } of byTrack(dataset)) if (increments.length > LIMITS.increments) return true;
  return false;
}
