import { InputError } from "../../common/errors.js";
import type { ReadOptions } from "../options.js";
import { NumberReader } from "../text/numbers.js";
import { COORDINATES, coordinatesOf, type Recording } from "../tracks/spots.js";
import type { XmlElement } from "./elements.js";

export type XmlFormat = (place: string, options: ReadOptions) => XmlReader;

/** Is given every element in the file's order, the root first. */
export interface XmlReader {
  take(element: XmlElement): void;
  finish(): Recording;
}

/** Reads the attributes that an element must have, by the names that the program writes. */
export class Attributes {
  private readonly numbers: NumberReader;
  private readonly required: readonly string[];
  private readonly used: readonly string[];

  constructor(
    private readonly place: string,
    { decimal, axis }: ReadOptions,
  ) {
    ({ required: this.required, used: this.used } = coordinatesOf(axis));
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

  /** x, y and z, with NaN for any that is missing. */
  position(element: XmlElement, keyOf = (coordinate: string) => coordinate): number[] {
    return COORDINATES.map((coordinate) => {
      const key = keyOf(coordinate);
      const text = this.required.includes(coordinate) ? this.text(element, key) : element.attributes[key.toLowerCase()];
      return this.used.includes(coordinate)
        ? this.numbers.readOrGap(text ?? "", element.line, `attribute ${key}`)
        : this.numbers.readIfPlain(text ?? "");
    });
  }

  optionalNumber(element: XmlElement, key: string): number | undefined {
    return element.attributes[key.toLowerCase()] ? this.number(element, key) : undefined;
  }
}
