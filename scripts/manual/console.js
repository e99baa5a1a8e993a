// A console block has commands after `$ `, each followed by some of what it prints. A line `…` stands for the rest.

import { spawn } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { blocksOf, MAIN, PAGES, ROOT } from "./pages.js";

const CUT = "…";
const WIDTH = 120;
/** A number with a decimal point, or a percentage. */
const ESTIMATE = /(\d+\.\d+|\d+(?=%))/;

export function consoleBlocks(language = "console") {
  return PAGES.flatMap((page) => blocksOf(page, language).map((block) => ({ page, block })));
}

/**
 * Whether two blocks say the same, but for what differs from one machine to the next: forecasts, and the Monte Carlo
 * error of estimates, since another version of Node rounds otherwise and then makes other draws. Words and counts must
 * be equal.
 */
export function agree(shown, printed) {
  const [ours, theirs] = [shown, printed].map((block) =>
    block
      .replace(/^(time|disk): about .*/gm, "$1")
      .replace(/\s+/g, " ")
      .split(ESTIMATE),
  );
  if (ours.length !== theirs.length) return false;
  return ours.every((part, i) => {
    if (i % 2 === 0) return part === theirs[i];
    const lastDigit = 10 ** -(part.split(".")[1]?.length ?? 0);
    return (
      Math.abs(part - theirs[i]) < Math.max(1.5 * lastDigit, part * errorOf(ours.slice(0, i).join(""), ours[i + 1]))
    );
  });
}

/** How far a number may move, as a share of itself, by the text on each side of it. */
function errorOf(before, after) {
  // In a table, the two p-values follow the interval.
  if (/(\bp|to [\d.]+( [\d.]+)?) $/.test(before)) return 0.3;
  return before.endsWith(" to ") || after === " to " ? 0.1 : 0.02;
}

/**
 * Gives a function that returns a block as it should be, by running its commands in this folder. Each command is run
 * once, and finds the results of those before it.
 */
export function consoleIn(folder) {
  // A dry run counts what is still to do, so it must not find any.
  const [used, fresh] = [folder, join(folder, "fresh")].map(furnish);
  const outputs = new Map();
  return async (block) => {
    const lines = [];
    for (const part of block.split(/^\$ /m).slice(1)) {
      const [command, ...shown] = part.trimEnd().split("\n");
      if (!outputs.has(command)) outputs.set(command, await run(command, command.includes("--dry-run") ? fresh : used));
      lines.push(`$ ${command}`, ...excerpt(outputs.get(command), shown));
    }
    return `${lines.join("\n")}\n`;
  };
}

/** Copies in the examples, and each spec of the manual whose first line names its file. */
function furnish(folder) {
  mkdirSync(folder, { recursive: true });
  cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  for (const spec of PAGES.flatMap((page) => blocksOf(page, "yaml"))) {
    const name = spec.match(/^# (\S+\.yaml)\n/)?.[1];
    if (name) writeFileSync(join(folder, name), spec);
  }
  return folder;
}

/** The lines of standard output, or those of the error if the input was refused. */
async function run(command, cwd) {
  if (!command.startsWith("npx vjump ")) throw new Error(`Only vjump can be run in a console block: ${command}`);
  const words = command.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ""));
  const child = spawn(process.execPath, [MAIN, ...words.slice(2)], { cwd });
  const closed = new Promise((resolve) => child.on("close", resolve));
  const [stdout, stderr, status] = await Promise.all([text(child.stdout), text(child.stderr), closed]);
  if (status !== 0 && status !== 2) throw new Error(`${command} exited ${status}:\n${stderr}`);
  return (status === 0 ? stdout : stderr).trimEnd().split("\n");
}

/** For each passage that was shown, the lines of the output that are most like it. */
function excerpt(output, shown) {
  const lines = [];
  let next = 0;
  for (const passage of shown.join("\n").split(CUT)) {
    if (passage.trim() === "") continue;
    const [start, end] = mostLike(passage, output, next);
    if (start > next) lines.push(CUT);
    lines.push(...output.slice(start, end).map(wrap));
    next = end;
  }
  return next < output.length ? [...lines, CUT] : lines;
}

function mostLike(passage, output, from) {
  const wanted = wordsOf(passage);
  const longest = passage.split("\n").length + 3;
  let best = { likeness: 0.4 };
  for (let start = from; start < output.length; start++) {
    if (output[start] === "") continue;
    for (let end = start + 1; end <= Math.min(output.length, start + longest); end++) {
      const found = wordsOf(output.slice(start, end).join("\n"));
      const likeness = (2 * [...found].filter((word) => wanted.has(word)).length) / (found.size + wanted.size);
      if (likeness > best.likeness) best = { likeness, range: [start, end] };
    }
  }
  if (!best.range) throw new Error(`Nothing like this is printed:\n${passage}\nThe output is:\n${output.join("\n")}`);
  return best.range;
}

/** Each word as it is, and again without its numbers, since those may have moved. Repeats are numbered. */
function wordsOf(passage) {
  const counts = new Map();
  const words = passage.match(/\S+/g).flatMap((word) => [word, ` ${word.replace(/[\d.,]+/g, "#")}`]);
  return new Set(words.map((word) => `${word} ${counts.set(word, (counts.get(word) ?? 0) + 1).get(word)}`));
}

/** Folds a long sentence, so that the page need not be scrolled. A table's row is left whole. */
function wrap(line) {
  if (line.length <= WIDTH || /\S {2}/.test(line)) return line;
  const at = line.lastIndexOf(" ", WIDTH);
  return `${line.slice(0, at)}\n${wrap(`    ${line.slice(at + 1)}`)}`;
}
