import { InputError, suggest } from "../../common/errors.js";
import { printable } from "../../common/words.js";
import type { ByteSource } from "../files.js";
import { NoIncrements } from "../no-increments.js";
import type { ReadOptions } from "../options.js";
import { isNumber } from "../text/numbers.js";
import { openText, type TextFile } from "../text/text-file.js";
import { isZip, type Sheet, sheetsOf } from "../text/workbook.js";
import { listed, quoted, setting } from "../wording.js";
import { recognise } from "./tables/recognise.js";

/** A file as text. Of a workbook, that is the sheet that was asked for, or else the only one with positions. */
export async function openFile(file: ByteSource, options: ReadOptions): Promise<TextFile> {
  if (!(await isZip(file))) return openText(file, options.encoding);
  const sheets = await sheetsOf(file, options.decimal);
  if (options.sheet !== undefined) return sheetNamed(options.sheet, sheets, file.place);

  const filled = sheets.filter(({ bytes }) => bytes > 0);
  if (filled.length === 0) throw new NoIncrements(file.place, "the workbook is empty.");
  if (filled.length === 1) return filled[0];
  const verdicts = await Promise.all(filled.map((sheet) => hasPositions(sheet, options)));
  const found = filled.filter((_, i) => verdicts[i]);
  if (found.length === 1) return found[0];
  const names = listed((found.length > 0 ? found : filled).map(({ sheet }) => sheet));
  throw new InputError(
    file.place,
    found.length > 0
      ? `the sheets ${names} each have positions. Choose one with ${setting("sheet", "NAME")}.`
      : `no positions were found on the sheets ${names}. To learn why, name theirs with ${setting("sheet", "NAME")}.`,
  );
}

function sheetNamed(name: string, sheets: readonly Sheet[], place: string): Sheet {
  const found =
    sheets.find(({ sheet }) => sheet === name) ??
    sheets.find(({ sheet }) => sheet.toLowerCase() === name.toLowerCase()) ??
    sheets[Number(name) - 1];
  if (found) return found;
  const known = sheets.map(({ sheet }) => printable(sheet));
  throw new InputError(
    place,
    `no sheet is named ${quoted(name)}, as ${setting("sheet")} asks. ${suggest(name, known)}`,
  );
}

/** A sheet of notes may have a cell that says `x`, but not numbers under it. */
async function hasPositions(sheet: Sheet, options: ReadOptions): Promise<boolean> {
  try {
    const { layout, sample } = await recognise(sheet, options);
    return sample.filter(({ cells }) => layout.spots.some(({ value }) => isNumber(cells[value] ?? ""))).length > 1;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
