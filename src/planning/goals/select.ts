import { InputError, suggest } from "../../common/errors.js";
import { select } from "../../inference/criteria.js";
import { estimated } from "../../model/model.js";
import { isSpecialCase } from "../../model/special-case.js";
import { outOf } from "../../report/format.js";
import { succeeded } from "../trials.js";
import type { Goal, Setting } from "./goal.js";

/** Success is that the criterion selects the model `name`. */
export function selectGoal(name: string, { question, own, conditionAt, trials }: Setting): Goal {
  const { criterion = "BIC", spelt } = question;
  const { models, dt } = own.fitting;
  const names = models.map((model) => model.name);
  const wanted = names.indexOf(name);
  if (wanted < 0) throw new InputError(spelt("select"), `no model is named "${name}". ${suggest(name, names)}`);
  if (models.length < 2) throw new InputError(spelt("select"), `${name} is the only model, so add one for it to beat.`);
  const holdsTruth = models.map((model) => isSpecialCase(own.source.truth, model, dt));

  /** The place of the model that each experiment selects, or −1. */
  const choices = async (value: number, count: number): Promise<number[]> =>
    (await trials.of(conditionAt(value), count)).map((trial) => (succeeded(trial) ? select(criterion, trial) : -1));

  return {
    words: `let ${criterion} select ${name}`,
    notes: [`${name} is compared with ${names.filter((other) => other !== name).join(", ")}.`],
    doubts:
      !holdsTruth[wanted] && holdsTruth.includes(true)
        ? [`${name} cannot describe the truth, as ${names[holdsTruth.indexOf(true)]} can, so selecting it is an error.`]
        : [],
    successes: async (value, count) => (await choices(value, count)).filter((choice) => choice === wanted).length,

    async obstacle(value, count) {
      const chosen = await choices(value, count);
      const counts = models.map((_, m) => (m === wanted ? 0 : chosen.filter((choice) => choice === m).length));
      const rival = counts.indexOf(Math.max(...counts));
      if (counts[rival] === 0) return [];
      const isRicher = estimated(models[rival]).length > estimated(models[wanted]).length;
      let reason = "The two are too alike to tell apart with so little data.";
      if (!holdsTruth[wanted]) reason = `${name} cannot describe the truth, so more data will not help.`;
      else if (holdsTruth[rival] && !isRicher) reason = `It describes the truth too, and has no more parameters.`;
      else if (isRicher) {
        const likelihood = own.fitting.likelihood === "positions" ? "" : ", or likelihood: positions";
        reason = `What it adds is not in the truth, so more data will not help. Try a stricter criterion${likelihood}.`;
      }
      return [`${criterion} selects ${names[rival]} in ${outOf(counts[rival], count)} experiments. ${reason}`];
    },
  };
}
