import { groupedBy } from "../../../../kernels/arrays.js";

export type Link<Node> = readonly [from: Node, to: Node];

/**
 * Follows the links that neither split nor merge, and go forward in time. Each node is in one chain, and the chains are
 * in the order of their first nodes.
 */
export function chainsOf<Node>(
  nodes: readonly Node[],
  links: readonly Link<Node>[],
  isLater: (link: Link<Node>) => boolean,
): Node[][] {
  const [leaving, arriving] = [0, 1].map((end) => groupedBy(links, (link) => link[end]));
  const isAlone = ([from, to]: Link<Node>): boolean =>
    leaving.get(from)?.length === 1 && arriving.get(to)?.length === 1;
  const next = new Map(links.filter((link) => isAlone(link) && isLater(link)));
  const continued = new Set(next.values());
  return nodes
    .filter((node) => !continued.has(node))
    .map((first) => {
      const chain: Node[] = [];
      for (let node: Node | undefined = first; node; node = next.get(node)) chain.push(node);
      return chain;
    });
}
