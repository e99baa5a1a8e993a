// An AssemblyScript transform that writes out `for (let s = 0; s < N; s++)` once for each state. Neither Binaryen nor
// V8 does so, and a loop over states is too short to pay for its own counting and addressing.

import { Node, NodeKind } from "assemblyscript";

/** With more states than this, only innermost loops are written out, or the code would outgrow the cache. */
const MOST_FOR_NESTED = 4;
const OVER_STATES = /^for \(let (\w+) = 0; \1 < N; \1\+\+\)/;

/** @param folder the sources to change, as a part of their path */
export function unrolling(states, folder) {
  let unrolled = 0;

  function visit(node) {
    if (Array.isArray(node)) return node.map(visit);
    if (!(node instanceof Node) || node.kind === NodeKind.Source) return node;
    const before = unrolled;
    for (const key of Object.keys(node)) node[key] = visit(node[key]);
    if (node.kind !== NodeKind.For || !OVER_STATES.test(node.range.toString())) return node;
    if (states > MOST_FOR_NESTED && unrolled > before) return node;
    unrolled++;
    return Node.createBlockStatement(
      Array.from({ length: states }, (_, s) => turnOf(node, s)),
      node.range,
    );
  }

  return {
    afterParse({ sources }) {
      for (const source of sources)
        if (source.normalizedPath.includes(folder)) source.statements = visit(source.statements);
    },
  };
}

/** `{ let s = 2; body }` */
function turnOf({ initializer, body, range }, state) {
  const [{ name, flags }] = initializer.declarations;
  const value = Node.createIntegerLiteralExpression(i64_new(state, 0), range);
  const counter = Node.createVariableDeclaration(name, null, flags, null, value, range);
  return Node.createBlockStatement([Node.createVariableStatement(null, [counter], range), body], range);
}
