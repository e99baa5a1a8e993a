import { expect, it } from "vitest";
import { defused } from "../../../src/common/csv.js";
import { toLatex, toMarkdown } from "../../../src/report/tables/table.js";

it("a name is no command in LaTeX, no markup in Markdown and no formula in a spreadsheet", () => {
  const one = { title: "", header: ["a"], rows: [["[x] \\input{y} 5% a_b & <i>|$\n#"]], labels: 1 };
  expect(toLatex(one)).toContain(
    "{[}x] \\textbackslash{}input\\{y\\} 5\\% a\\_b \\& \\textless{}i\\textgreater{}\\textbar{}\\$ \\# \\\\",
  );
  expect(toMarkdown(one)).toContain("| \\[x\\] \\\\input{y} 5% a\\_b &amp; &lt;i&gt;\\|\\$ # |");
  expect(["-1.5e3", "-2+3", " =A1", "@x", "a=b"].map(defused)).toEqual(["-1.5e3", "'-2+3", "' =A1", "'@x", "a=b"]);
});
