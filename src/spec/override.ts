import { InputError } from "../common/errors.js";
import type { Node } from "./node.js";
import { parseYaml } from "./parse.js";

/** Applies one `--set key.path=value`. The value is YAML, and maps that the path needs are made. */
export function override(root: Node, setting: string): Node {
  const place = `--set ${setting}`;
  const [, path, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (!path) throw new InputError(place, "expected key.path=value, such as data.datasets=10.");
  const value = parseYaml(text, () => place);

  function replace(node: Node | undefined, rest: string): Node {
    const known = node?.kind === "map" ? [...node.entries.keys()] : [];
    // A name may hold a dot, so a key that is there wins over the next dot.
    const key = known.findLast((name) => `${rest}.`.startsWith(`${name}.`)) ?? rest.split(".")[0];
    const below = (child: Node | undefined): Node =>
      rest === key ? value : replace(child, rest.slice(key.length + 1));
    if (key === "" || key === "__proto__") throw new InputError(place, `"${key}" cannot be a key.`);

    if (node?.kind === "list") {
      const index = /^\d+$/.test(key) ? Number(key) : Infinity;
      if (index < node.items.length) return { ...node, items: node.items.with(index, below(node.items[index])) };
      throw new InputError(place, `"${key}" is no place in a list of ${node.items.length}. Places count from 0.`);
    }
    const entries = new Map(node?.kind === "map" ? node.entries : []);
    return { kind: "map", place: node?.place ?? place, entries: entries.set(key, below(entries.get(key))) };
  }
  return replace(root, path.trim());
}
