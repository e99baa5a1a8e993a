import { describe, expect, it } from "vitest";
import { agree, consoleBlocks, consoleIn } from "../../scripts/manual/console.js";
import { PAGES, ROOT, read } from "../../scripts/manual/pages.js";
import { folderWith, succeed } from "../support/command.js";
import { flagsOf } from "../support/help.js";

const COMMANDS = (await succeed(ROOT, "--help")).stdout.match(/(?<=^ {2}vjump )[a-z]+/gm);
const REFERENCE = read("docs/commands.md");
const [DATA_KEYS] = read("docs/data.md").match(/^\| `data` key.*?\n\n/ms);

const rowsOf = (text) => text.match(/^\| .*/gm).map((row) => row.split(" | "));
const flagsIn = (cell) => cell.match(/(?<=`--)[a-z-]+/g) ?? [];

/** Each flag that the manual's tables give to a command. */
function documentedFlags(command) {
  const flags = rowsOf(REFERENCE).flatMap(([names, owners]) =>
    owners?.includes(`\`${command}\``) ? flagsIn(names) : [],
  );
  if (command === "plan") flags.push(...rowsOf(read("docs/planning.md")).flatMap(([names]) => flagsIn(names)));
  if (["analyse", "fit", "inspect"].includes(command))
    flags.push(...rowsOf(DATA_KEYS).flatMap(([, name]) => (name.includes(", in ") ? [] : flagsIn(name))));
  return flags;
}

describe("the reference of commands", () => {
  it("has the commands that --help has", () => {
    expect(REFERENCE.match(/(?<=^\| `vjump )[a-z]+/gm).sort()).toEqual(COMMANDS.toSorted());
  });

  it.each(COMMANDS)("has the flags that the help of %s has", async (command) => {
    expect(["help", "version", ...documentedFlags(command)].sort()).toEqual((await flagsOf(command)).sort());
  });
});

it("every command that the manual shows has only flags that exist", async () => {
  const shown = PAGES.flatMap((page) => [...read(page).matchAll(/(?:npx |`)vjump ([a-z]+)([^`\n]*)/g)]);
  expect(shown.length).toBeGreaterThan(50);
  for (const [line, command, rest] of shown) {
    const used = rest.split(" -- ")[0].match(/(?<= --)[a-z-]+/g) ?? [];
    expect(COMMANDS, line).toContain(command);
    if (used.length > 0) expect(await flagsOf(command), line).toEqual(expect.arrayContaining(used));
  }
});

describe("a console block", () => {
  const real = consoleIn(folderWith());
  const [quick] = consoleBlocks().filter(({ page }) => page === "docs/data.md");

  it("is rewritten where its numbers have moved, and not otherwise", async () => {
    const stale = quick.block.replace("393 points", "391 points");
    expect(stale).not.toBe(quick.block);
    expect(await real(stale)).toBe(quick.block);
    expect(await real(quick.block)).toBe(quick.block);
  });

  it("is refused if nothing like it is printed", async () => {
    await expect(real(`${quick.block.split("\n")[0]}\nAll is well.\n`)).rejects.toThrow("Nothing like this");
  });

  it("may differ in a forecast and by Monte Carlo error, but not in a word, a count or an estimate", () => {
    const shown = "time: about 8 s\nspeed  0.99  33% of 12  0.442 to 0.979  0.044  0.57\n";
    expect(agree(shown, "time: about 2 min\nspeed   1.00  34% of 12  0.444 to 0.927  0.038  0.49\n")).toBe(true);
    const changes = {
      speed: "rate",
      " 0.99": " -0.99",
      99: "95",
      33: "35",
      12: "13",
      979: "779",
      "044": "024",
      of: "",
    };
    for (const [from, to] of Object.entries(changes)) expect(agree(shown, shown.replace(from, to)), to).toBe(false);
  });

  it("is either run or marked as long", () => {
    const prompts = (text) => text.match(/^\$ /gm) ?? [];
    const blocks = [...consoleBlocks(), ...consoleBlocks("console long")];
    expect(blocks.flatMap(({ block }) => prompts(block))).toEqual(PAGES.flatMap((page) => prompts(read(page))));
  });
});
