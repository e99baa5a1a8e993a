import { FOLLOWS_POSITIONS } from "../../../kernels/backend.js";
import { mean, quantile } from "../../common/statistics.js";
import { Random } from "../../model/random.js";
import { percent, short } from "../../report/format.js";
import type { Goal, Setting } from "./goal.js";
import { quantityOf } from "./quantity.js";
import { chanceBiasCorrection, Errors, scatterInWords, scatterOf } from "./replicates.js";

/** Success is that the estimate of `name` is within a share `margin` of its truth. Replicates give theirs as a mean. */
export function withinGoal(name: string, margin: number, setting: Setting): Goal {
  const { question, variable, own, conditionAt } = setting;
  const quantity = quantityOf(name, question.spelt("within"), setting);
  const scatter = variable.name === "replicates" ? scatterOf(quantity, setting) : undefined;
  const { notes = [], doubts = [] } = scatter ? scatterInWords(quantity, scatter, setting) : {};

  /** Each experiment's estimate over the truth. */
  async function ratios(value: number, count: number): Promise<number[]> {
    if (!scatter) return quantity.ratios(conditionAt(value), count);
    const errors = await Errors.of(quantity, conditionAt(value), scatter.sd, count);
    const factor = chanceBiasCorrection(errors.bias, errors.biasVariance);
    return Array.from({ length: count }, (_, i) => {
      const estimates = errors.draw(value, scatter.sd, factor, new Random("within", own.source.seed, value, i));
      return estimates.every((one) => one > 0) ? Math.exp(mean(estimates.map(Math.log))) : mean(estimates);
    });
  }

  return {
    words: `estimate ${name} within ${short(100 * margin)}%`,
    notes: [
      `The true ${name} is ${short(quantity.trueIn(own.source.truth))}, and it is estimated by the model ${quantity.model.name}.`,
      ...notes,
    ],
    doubts,
    successes: async (value, count) =>
      (await ratios(value, count)).filter((ratio) => Math.abs(ratio - 1) <= margin).length,

    async obstacle(value, count) {
      const errors = Float64Array.from(
        (await ratios(value, count)).filter(Number.isFinite),
        (ratio) => ratio - 1,
      ).sort();
      if (errors.length < 2) return [];
      const bias = quantile(errors, 0.5);
      const reach = quantile(errors.map(Math.abs).sort(), question.power);
      // The quartiles of a normal lie 1.35 sd apart, and its median's standard error is 1.25 sd / √n.
      const biasError = (0.93 * (quantile(errors, 0.75) - quantile(errors, 0.25))) / Math.sqrt(errors.length);
      const more = variable.name === "dt" ? "as many tracks, whatever the frame interval" : "the data";
      const met = `${percent(question.power)} of the estimates are within ${percent(reach)} of the truth.`;
      if (Math.abs(bias) < Math.max(margin / 2, 3 * biasError))
        return [`${met} They scatter too widely, and halving that takes about four times ${more}.`];
      const remedy = FOLLOWS_POSITIONS[own.fitting.likelihood]
        ? "Check that the model can describe the truth"
        : "Try likelihood: positions";
      return [
        `${met} They are biased, with a median ${percent(Math.abs(bias))} too ${bias < 0 ? "small" : "large"}. ${remedy}.`,
      ];
    },
  };
}
