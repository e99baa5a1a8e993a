import type { CommandModule } from "yargs";
import { type Args, choice, many, parsed, textFlag, textOf } from "../../common/flags.js";
import { counted, grouped } from "../../common/words.js";
import { CRITERIA } from "../../inference/criteria.js";
import { SET_FLAG } from "../shared/flags.js";
import { beginFitting, FITTING_FLAGS } from "../shared/stopping.js";
import { passingBar, say } from "../shared/terminal.js";

export const plan: CommandModule = {
  command: "plan <source>",
  describe: "Find how much data an experiment needs",
  builder: (argv) =>
    argv
      .positional("source", { type: "string", describe: "A spec with a truth, or the folder of a pilot's analysis" })
      .options({
        select: textFlag("The goal: that this model is selected"),
        within: textFlag("The goal: that a parameter or measure is estimated this well, as in speed=0.1"),
        detect: textFlag("The goal: that a group with this multiple of a measure differs, as in speed=0.8"),
        vary: textFlag("What to find: data.increments, data.tracks, replicates or dt"),
        power: textFlag("The share of experiments that must succeed (default: 0.8)"),
        range: textFlag("The values to search, as LOW,HIGH (default: within 100 times the source's own)"),
        criterion: textFlag("For --select (default: BIC)"),
        model: textFlag("The model that estimates (default: the smallest that can describe the truth)"),
        scatter: textFlag("How much replicates truly differ, as in 0.15 for about 15% (default: the pilot's)"),
        replicates: textFlag("In each group, while something else is varied (default: the pilot's, or 3)"),
        datasets: textFlag("Experiments to simulate near the answer (default: 1000)"),
        out: textFlag("The folder of results (default: results/NAME-plan)"),
        ...SET_FLAG,
        ...FITTING_FLAGS,
      })
      .example("$0 plan study.yaml --within rate_forward=0.25", "How long must a track be?")
      .example("$0 plan results/pilot --detect speed=0.8", "How many cells would show a slowing by a fifth?"),

  async handler(args) {
    const options = beginFitting(args);
    const { readQuestion } = await import("../../planning/question.js");
    const question = readQuestion(questionFrom(args), (key) => `--${key}`);
    const { openSource, runPlan } = await import("../../node/plan.js");
    const { printPlan } = await import("../shared/print-report.js");

    const made = await runPlan(
      await openSource(String(args.source), question, many(args.set)),
      question,
      { ...options, onProgress: passingBar() },
      ({ value, datasets, successes }, variable) =>
        say(`${variable.phrase(value)}: ${grouped(successes)} of ${counted(datasets, "experiment")} succeed`),
    );
    const { fits, out } = made;
    if (fits.reused > 0) say(`${grouped(fits.reused)} of ${counted(fits.total, "fit")} were already stored.`);
    printPlan(made, out);
  },
};

function questionFrom(args: Args): object {
  const text = (flag: string): string | undefined => textOf(args, flag);
  const number = (flag: string): number | undefined => parsed(args, flag, "a number", numberIn);
  const named = (flag: string, example: string): object | undefined =>
    parsed(args, flag, `a name and a number, such as ${example}`, (given) => {
      const [, name, value] = /^(.+)=([^=]+)$/.exec(given) ?? [];
      return Boolean(name) && { [name.trim()]: numberIn(value) };
    });
  return {
    vary: text("vary")?.replace(/^(increments|tracks)$/, "data.$1"),
    select: text("select"),
    criterion: choice(args, "criterion", CRITERIA),
    within: named("within", "speed=0.1"),
    detect: named("detect", "speed=0.8"),
    range: text("range")?.split(",").map(numberIn),
    model: text("model"),
    ...Object.fromEntries(["power", "replicates", "scatter", "datasets"].map((flag) => [flag, number(flag)])),
  };
}

/** `25%` is 0.25. What is no number is NaN, which the question then refuses by name. */
function numberIn(text: string): number {
  const digits = text.replace(/%\s*$/, "");
  return digits.trim() === "" ? Number.NaN : Number(digits) / (digits === text ? 1 : 100);
}
