import { InputError } from "../errors.js";
import { NumberReader } from "./numbers.js";
import type { ReadOptions } from "./options.js";
import type { Recording } from "./spots.js";
import type { XmlElement } from "./xml.js";

export type XmlFormat = (place: string, options: ReadOptions) => XmlReader;

/** Is given every element in the file's order, the root first. */
export interface XmlReader {
  take(element: XmlElement): void;
  finish(): Recording;
}

/** Reads the attributes that an element must have, by the names that the program writes. */
export class Attributes {
  private readonly numbers: NumberReader;

  constructor(
    private readonly place: string,
    decimal: ReadOptions["decimal"],
  ) {
    this.numbers = new NumberReader(place, decimal);
  }

  text({ name, attributes, line }: XmlElement, key: string): string {
    const value = attributes[key.toLowerCase()];
    if (value === undefined) throw new InputError(`${this.place}:${line}`, `<${name}> has no ${key}.`);
    return value;
  }

  number(element: XmlElement, key: string): number {
    return this.numbers.read(this.text(element, key), element.line, `attribute ${key}`);
  }

  frame(element: XmlElement, key: string): number {
    const frame = this.number(element, key);
    if (Number.isSafeInteger(frame)) return frame;
    throw new InputError(`${this.place}:${element.line}`, `${frame} in attribute ${key} is not a frame number.`);
  }

  optionalNumber(element: XmlElement, key: string): number | undefined {
    return element.attributes[key.toLowerCase()] ? this.number(element, key) : undefined;
  }
}
