import { FOLLOWS_POSITIONS } from "../../../kernels/backend.js";
import { InputError, suggest } from "../../common/errors.js";
import { listed } from "../../common/words.js";
import { EVIDENCE_CAVEAT, select } from "../../inference/criteria.js";
import { estimated, truthAmong } from "../../model/model.js";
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
  const holdsTruth = models.map((model) => isSpecialCase(truthAmong(own.source.truth, models), model, dt));

  const able = holdsTruth[wanted] ? -1 : holdsTruth.indexOf(true);

  function reasonFor(rival: number): string {
    if (able >= 0) return `${name} cannot describe the truth, so more data will not help.`;
    if (estimated(models[rival]).length > estimated(models[wanted]).length) {
      const likelihood = FOLLOWS_POSITIONS[own.fitting.likelihood] ? "" : ", or likelihood: positions";
      return `It is the richer model, so more data are unlikely to help. Try a stricter criterion${likelihood}.`;
    }
    return holdsTruth[rival]
      ? "It describes the truth too, and has no more parameters."
      : "The two are too alike to tell apart with so little data.";
  }

  /** The place of the model that each experiment selects, or −1. */
  const choices = async (value: number, count: number): Promise<number[]> =>
    (await trials.of(conditionAt(value), count)).map((trial) => (succeeded(trial) ? select(criterion, trial) : -1));

  return {
    words: `let ${criterion} select ${name}`,
    notes: [
      `The model ${name} is compared with ${listed(names.filter((other) => other !== name))}.`,
      ...(criterion === "evidence" ? [EVIDENCE_CAVEAT] : []),
    ],
    doubts: able < 0 ? [] : [`${name} cannot describe the truth, as ${names[able]} can, so to select it is an error.`],
    successes: async (value, count) => (await choices(value, count)).filter((choice) => choice === wanted).length,

    async obstacle(value, count) {
      const chosen = await choices(value, count);
      const counts = models.map((_, m) => (m === wanted ? 0 : chosen.filter((choice) => choice === m).length));
      const rival = counts.indexOf(Math.max(...counts));
      if (counts[rival] === 0) return [];
      return [
        `${criterion} selects ${names[rival]} in ${outOf(counts[rival], count)} experiments. ${reasonFor(rival)}`,
      ];
    },
  };
}
