import { InputError } from "../common/errors.js";

export type Scalar = string | number | boolean | null;

/** A value of a spec, with where it was written. Maps keep their order, and scalars their spelling. */
export type Node = {
  readonly place: string;
  /** Where it is used, if it is the value of a sweep's variable. */
  readonly usedAt?: string;
} & (
  | { readonly kind: "scalar"; readonly value: Scalar; readonly text: string }
  | { readonly kind: "list"; readonly items: readonly Node[] }
  | { readonly kind: "map"; readonly entries: ReadonlyMap<string, Node> }
);

export function numberNode(value: number, place: string): Node {
  return { kind: "scalar", place, value, text: String(value) };
}

/** As JSON would hold it. A model's name stays text, so that `extends: 00` does not become 0. */
export function toPlain(node: Node): unknown {
  if (node.kind === "scalar") return node.value;
  if (node.kind === "list") return node.items.map(toPlain);
  return Object.fromEntries(
    [...node.entries].map(([key, child]) => [
      key,
      ["extends", "simpler", "richer"].includes(key) && typeof toPlain(child) === "number"
        ? toText(child)
        : toPlain(child),
    ]),
  );
}

/** On one line, as it was spelt. */
export function toText(node: Node): string {
  if (node.kind === "scalar") return node.text;
  if (node.kind === "list") return `[${node.items.map(toText).join(", ")}]`;
  return `{${[...node.entries].map(([key, child]) => `${key}: ${toText(child)}`).join(", ")}}`;
}

/** A path into a spec. It may lead to nothing, and then takes its place from the nearest value that is there. */
export class Cursor {
  constructor(
    readonly node: Node | undefined,
    private readonly nearest: string = node?.place ?? "spec",
    readonly path: readonly string[] = [],
  ) {}

  at(...keys: readonly PropertyKey[]): Cursor {
    if (keys.length === 0) return this;
    const { node } = this;
    const key = String(keys[0]);
    const child =
      node?.kind === "map" ? node.entries.get(key) : node?.kind === "list" ? node.items[Number(key)] : undefined;
    return new Cursor(child, child?.place ?? this.nearest, [...this.path, key]).at(...keys.slice(1));
  }

  /** The same path, with a value from elsewhere at its end. */
  holding(node: Node): Cursor {
    return new Cursor(node, node.place, this.path);
  }

  /** A map's keys, in the order written. */
  get keys(): string[] {
    return this.node?.kind === "map" ? [...this.node.entries.keys()] : [];
  }

  /** A list's items. Any other value counts as a list of itself. */
  get items(): Cursor[] {
    if (this.node?.kind === "list") return this.node.items.map((_, i) => this.at(i));
    return this.node ? [this] : [];
  }

  /** As it was spelt, so that `00` is not `0`. */
  get text(): string {
    return this.node ? toText(this.node) : "";
  }

  /** Such as `study.yaml:14: models.EE.sigma`. */
  get place(): string {
    return this.path.length > 0 ? `${this.nearest}: ${this.path.join(".")}` : this.nearest;
  }

  error(cause: string): InputError {
    return new InputError(this.place, cause);
  }

  /** For a fault in the last key, which does not stand where a swept value does. */
  keyError(cause: string): InputError {
    return new Cursor(undefined, this.node?.usedAt ?? this.nearest, this.path).error(cause);
  }
}
