import { expect, it } from "vitest";
import { parseSpec } from "../../src/spec/load.js";
import { KNOWN } from "../support/specs.js";

it.each([{}, { n_value: [1] }])("a variable named as a column is offered a name that works, beside %j", (others) => {
  const withName = (name) =>
    JSON.stringify({ ...KNOWN, sweep: { [name]: [20], ...others }, data: { ...KNOWN.data, increments: `$${name}` } });
  let offered = "n";
  try {
    parseSpec(withName("n"));
  } catch ({ message }) {
    [, offered] = /"n" is a column .* Call it "(\w+)" here, and write \$\1 in place of \$n\.$/.exec(message);
  }
  expect(parseSpec(withName(offered)).variables).toEqual([offered, ...Object.keys(others)]);
});

it("a study's name may begin with a real $, and cannot be swept", () => {
  const { name, resolved } = parseSpec(JSON.stringify({ ...KNOWN, name: "$$size" }));
  expect([name, parseSpec(JSON.stringify(resolved)).name]).toEqual(["$size", "$size"]);
  expect(() => parseSpec(JSON.stringify({ ...KNOWN, name: "$size" }))).toThrow("cannot be swept");
});
