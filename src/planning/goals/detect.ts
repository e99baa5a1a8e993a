import { LEVEL, welch } from "../../analysis/compare.js";
import { InputError } from "../../common/errors.js";
import { counted, listed } from "../../common/words.js";
import { Random } from "../../model/random.js";
import { percent, short } from "../../report/format.js";
import { replicatesIn } from "../variables.js";
import type { Goal, Setting } from "./goal.js";
import { quantityOf } from "./quantity.js";
import { chanceBiasCorrection, Errors, scatterInWords, scatterOf } from "./replicates.js";
import { treat } from "./treat.js";

/** Success is that a group with `ratio` times the reference's `name` differs from it, by the test of `analyse`. */
export function detectGoal(name: string, ratio: number, setting: Setting): Goal {
  const { question, variable, own, pilot, conditionAt } = setting;
  const quantity = quantityOf(name, question.spelt("detect"), setting);
  const treated = treat(own.source.truth, quantity, ratio);
  const value = quantity.trueIn(own.source.truth);
  if (!treated) {
    const cause = `${name} is ${short(value)}, and this model cannot be made to give ${short(ratio * value)}`;
    throw new InputError(question.spelt("detect"), `${cause}. Ask for a smaller change, or another measure.`);
  }
  const { truth, changed, factor } = treated;
  const scatter = scatterOf(quantity, setting);
  const { notes, doubts } = scatterInWords(quantity, scatter, setting);
  const fixedSize = variable.name === "replicates" ? undefined : replicatesIn(question, pilot);

  async function errorsAt(at: number, count: number): Promise<[reference: Errors, other: Errors]> {
    const reference = conditionAt(at);
    const other = { ...reference, values: [reference.values[0], "changed"], source: { ...reference.source, truth } };
    return [
      await Errors.of(quantity, reference, scatter.sd, count),
      await Errors.of(quantity, other, scatter.sd, count),
    ];
  }

  return {
    words: `detect ${name} at ${short(ratio)} times the reference's${fixedSize ? `, with ${counted(fixedSize, "replicate")} in each group,` : ""}`,
    notes: [
      `The true ${name} is ${short(value)} in the reference group. In the other, ${listed(changed)} ${changed.length > 1 ? "are" : "is"} multiplied by ${short(factor)}.`,
      ...notes,
      `The groups are compared by Welch's t at p < ${LEVEL}, with no adjustment for other measures.`,
    ],
    doubts,

    async successes(at, count) {
      const [reference, other] = await errorsAt(at, count);
      const levelled = chanceBiasCorrection(other.bias - reference.bias, other.biasVariance + reference.biasVariance);
      const differs = (_: unknown, i: number): boolean => {
        const random = new Random("detect", own.source.seed, at, i);
        const baseline = reference.draw(fixedSize ?? at, scatter.sd, 1, random);
        const values = other.draw(fixedSize ?? at, scatter.sd, ratio * levelled, random);
        const asLogs = name !== "net_velocity" && [...baseline, ...values].every((one) => one > 0);
        // A fit that failed makes p NaN, and the experiment a miss.
        return (asLogs ? welch(values.map(Math.log), baseline.map(Math.log)) : welch(values, baseline)).p < LEVEL;
      };
      return Array.from({ length: count }, differs).filter(Boolean).length;
    },

    async obstacle(at, count) {
      const [reference] = await errorsAt(at, count);
      const sizes = `Replicates truly differ by about ${percent(scatter.sd)}, and each one's fit errs by about ${percent(Math.sqrt(reference.variance))}.`;
      const remedy =
        reference.shareBeside(scatter.sd) < 0.5
          ? "So more data in a replicate gain little, and it takes more replicates."
          : "So more tracks in a replicate would help, as would more replicates.";
      return [`${sizes} ${remedy}`];
    },
  };
}
