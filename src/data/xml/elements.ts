import { XMLParser } from "fast-xml-parser";
import { InputError, messageOf } from "../../common/errors.js";
import { printable } from "../../common/words.js";
import { countLineEnds, type TextFile } from "../text/text-file.js";
import { quoted } from "../wording.js";

export interface XmlElement {
  /** Names are in lower case, those of attributes too. */
  readonly name: string;
  readonly parent: string | undefined;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly line: number;
}

/** A comment, character data, a declaration, or a tag: its slash, name and attributes. */
const MARKUP =
  /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<!DOCTYPE[^>[]*>|<(\/?)([\w:.-]+)((?:\s+[^\s=<>"'/]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(\/?)>/sy;
const LONGEST_MARKUP = 1 << 18;
const DEEPEST = 100;

/**
 * A file's elements in order, a batch at a time. A TrackMate session runs to hundreds of megabytes and its tree to
 * ten times that, so the nesting is followed here and the parser is given flat batches of tags.
 */
export async function* elementsOf(file: TextFile): AsyncGenerator<XmlElement[]> {
  // Without `htmlEntities` it leaves references by number, such as `&#181;`, as they are.
  const parser = new XMLParser({
    preserveOrder: true,
    htmlEntities: true,
    ignoreAttributes: false,
    attributeNamePrefix: "@",
  });
  const open: string[] = [];
  let [text, line, roots] = ["", 1, 0];
  const fault = (cause: string) => new InputError(`${file.place}:${line}`, `the XML is damaged: ${cause}.`);

  for await (const piece of file.text()) {
    text += piece;
    const found: Omit<XmlElement, "attributes">[] = [];
    let [tags, done] = ["", 0];
    for (;;) {
      const next = text.indexOf("<", done);
      const start = next < 0 ? text.length : next;
      line += countLineEnds(text.slice(done, start));
      done = start;
      MARKUP.lastIndex = start;
      const match = MARKUP.exec(text);
      if (!match) break;
      const [markup, closes, written, attributes, isEmpty] = match;
      const name = written?.toLowerCase();
      if (closes && open.pop() !== name) throw fault(`</${printable(written)}> closes no open element`);
      if (name && !closes) {
        if (open.length === 0 && ++roots > 1) throw fault("a second document starts here");
        found.push({ name, parent: open.at(-1), line });
        tags += `<e${attributes}/>`;
        if (!isEmpty && open.push(name) > DEEPEST) throw fault(`elements nest more than ${DEEPEST} deep`);
      }
      line += countLineEnds(markup);
      done += markup.length;
    }
    text = text.slice(done);
    if (text.length > LONGEST_MARKUP) break;

    let parsed: { ":@"?: Record<string, string> }[];
    try {
      parsed = parser.parse(tags);
    } catch (error) {
      throw fault(messageOf(error));
    }
    yield found.map((element, i) => ({ ...element, attributes: inLowerCase(parsed[i]?.[":@"]) }));
  }
  if (text) throw fault(`${quoted(text.split("\n", 1)[0])} is not a whole tag`);
  if (open.length > 0) throw fault(`it ends inside <${printable(open[open.length - 1])}>, so it was cut short`);
}

function inLowerCase(attributes: Record<string, string> = {}): Record<string, string> {
  const lower: Record<string, string> = {};
  for (const key in attributes) lower[key.slice(1).toLowerCase()] = attributes[key];
  return lower;
}
