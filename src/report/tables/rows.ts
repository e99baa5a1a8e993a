// The rows of the CSV tables, header first. columns.ts names the columns.

import { filterFor } from "../../../kernels/reference/likelihood.js";
import type { Cell } from "../../common/csv.js";
import { wilson } from "../../common/statistics.js";
import { framesOf } from "../../data/dataset.js";
import { decode } from "../../inference/checks/decode.js";
import { type Criterion, criterionValue } from "../../inference/criteria.js";
import type { Importance } from "../../inference/importance/sample.js";
import { estimated, trueValue } from "../../model/model.js";
import { ACCURACY_COLUMNS, COLUMNS } from "../../spec/columns.js";
import { fittedMotion, type Results, successesOf } from "../../study/results.js";
import { truthOf } from "../../study/study.js";
import { allowsOutliers, type OutlierTally, outliersIn } from "../derived/outliers.js";
import type { Summary } from "../summary.js";
import { VERDICTS } from "../tallies/accuracy.js";

type Rows = Generator<readonly Cell[]>;
type StoredRows = AsyncGenerator<readonly Cell[]>;

export async function* fitRows(results: Results, criteria: readonly Criterion[]): StoredRows {
  const { variables, conditions } = results.study;
  const isWeighted = conditions.some(({ fitting }) => fitting.importance);
  const ending = (facts?: Importance): Cell[] =>
    isWeighted ? [facts?.logEvidence ?? null, facts?.paretoK ?? null, facts?.evaluations ?? null] : [];
  yield [...variables, ...COLUMNS.fits, ...criteria, "warnings", ...(isWeighted ? COLUMNS.importance : [])];
  for await (const { task, record } of results.outcomes()) {
    for (const [i, fit] of record.fits.entries()) {
      const [k, n] = [estimated(task.condition.fitting.models[i]).length, record.n];
      const head = [...task.condition.values, task.dataset, fit.model, fit.status, k, n];
      if (fit.status === "failed") {
        yield [...head, null, null, null, null, ...criteria.map(() => null), `failed: ${fit.cause}`, ...ending()];
        continue;
      }
      const { logLikelihood, bestDrawLogLikelihood = null, starts, startsAtBest, warnings, importance } = fit;
      const score = { k, n, logLikelihood, logEvidence: importance?.logEvidence };
      const values = criteria.map((criterion) => criterionValue(criterion, score));
      const search = [logLikelihood, bestDrawLogLikelihood, starts, startsAtBest];
      yield [...head, ...search, ...values, warnings.join("; "), ...ending(importance)];
    }
  }
}

export async function* estimateRows(results: Results): StoredRows {
  yield [...results.study.variables, ...COLUMNS.estimates];
  for await (const outcome of results.outcomes()) {
    const { condition, dataset, index } = outcome.task;
    const known = condition.source.kind === "simulated" && truthOf(condition.source, index);
    for (const { model, fit } of successesOf(outcome)) {
      for (const [i, parameter] of estimated(model).entries()) {
        const { mle, posterior: p } = fit.estimates[i];
        const truth = known ? trueValue(known, model, parameter) : null;
        const draws = p
          ? [p.mean, p.sd, p.low, p.median, p.high, p.rhat, p.essBulk, p.essTail]
          : new Array(8).fill(null);
        yield [...condition.values, dataset, model.name, parameter.name, truth ?? null, mle, ...draws];
      }
    }
  }
}

export function* selectionRows({ study, criteria, conditions }: Summary): Rows {
  yield [...study.variables, ...COLUMNS.selection];
  for (const { condition, selection } of conditions) {
    for (const [c, criterion] of criteria.entries()) {
      for (const [m, { name }] of condition.fitting.models.entries()) {
        const [selected, datasets] = [selection.selected[c][m], selection.datasets[c]];
        const shares = datasets > 0 ? [selected / datasets, ...wilson(selected, datasets)] : [null, null, null];
        yield [...condition.values, criterion, name, selected, datasets, selection.excluded[c], ...shares];
      }
    }
  }
}

export function* accuracyRows({ study, criteria, conditions }: Summary): Rows {
  const taken = [...study.variables, ...ACCURACY_COLUMNS];
  const apart = (name: string): string => (taken.includes(name) ? apart(`${name}_value`) : name);
  yield [...study.variables.map((name) => (ACCURACY_COLUMNS.includes(name) ? apart(name) : name)), ...ACCURACY_COLUMNS];
  for (const { condition, trueModel, accuracy, selection } of conditions) {
    for (const [c, criterion] of criteria.entries()) {
      const [counts, datasets] = [accuracy?.[c], selection.datasets[c]];
      const shares =
        counts && datasets > 0 ? [counts.correct / datasets, ...wilson(counts.correct, datasets)] : [null, null, null];
      yield [
        ...condition.values,
        criterion,
        trueModel?.name ?? null,
        datasets,
        ...VERDICTS.map((key) => counts?.[key] ?? null),
        ...shares,
      ];
    }
  }
}

/** What was drawn for each dataset. */
export async function* truthRows(results: Results): StoredRows {
  yield [...results.study.variables, ...COLUMNS.truths];
  for await (const { task } of results.outcomes()) {
    const { source, values } = task.condition;
    if (source.kind !== "simulated") continue;
    for (const [i, { name, value }] of truthOf(source, task.index).parameters.entries())
      if (value !== source.truth.parameters[i].value) yield [...values, task.dataset, name, Number(value)];
  }
}

export function* recoveryRows({ study, conditions }: Summary): Rows {
  yield [...study.variables, ...COLUMNS.recovery];
  for (const { condition, recovery } of conditions) {
    for (const r of recovery) {
      const errors = [r.bias, r.rmse, r.coverage, r.biasError, r.coverageError];
      yield [...condition.values, r.model, r.parameter, r.truth, r.datasets, r.mean, r.spread[2], r.sd, ...errors];
    }
  }
}

export async function* stateRows(results: Results): StoredRows {
  yield [...results.study.variables, ...COLUMNS.states];
  for await (const outcome of results.outcomes()) {
    const { task } = outcome;
    if (!task.condition.saveStates) continue;
    const data = await results.datasetOf(task);
    for (const success of successesOf(outcome)) {
      const { name, states } = success.model;
      let [segment, first] = [0, 0];
      const filter = filterFor(fittedMotion(success, task), data, task.condition.fitting, "exact");
      for (const { states: probabilities } of decode(filter, data)) {
        const head = [...task.condition.values, task.dataset, name, data.tracks[segment]];
        const frames = framesOf(data, segment, first);
        first += data.lengths[segment++];
        for (const [at, probability] of probabilities.entries()) {
          yield [...head, frames[Math.floor(at / states.length)], states[at % states.length], probability];
        }
      }
    }
  }
}

/** @param tally is told of each fit as its rows are made */
export async function* outlierRows(results: Results, tally: OutlierTally): StoredRows {
  yield [...results.study.variables, ...COLUMNS.states.filter((name) => name !== "state")];
  for await (const outcome of results.outcomes()) {
    const { task } = outcome;
    const successes = successesOf(outcome).filter(({ model }) => allowsOutliers(model));
    if (successes.length === 0) continue;
    const data = await results.datasetOf(task);
    for (const success of successes) {
      const motion = fittedMotion(success, task);
      const found =
        motion.outliers > 0 ? outliersIn(data, filterFor(motion, data, task.condition.fitting, "exact")) : [];
      tally.add(success.model.name, found.length, success.n);
      for (const { track, frame, probability } of found) {
        yield [...task.condition.values, task.dataset, success.model.name, track, frame, probability];
      }
    }
  }
}

export async function* drawFileRows(results: Results): StoredRows {
  yield [...results.study.variables, ...COLUMNS.drawFiles];
  for await (const outcome of results.outcomes()) {
    const { condition, dataset } = outcome.task;
    for (const { fit } of successesOf(outcome))
      if (fit.drawsFile) yield [...condition.values, dataset, fit.model, fit.drawsFile];
  }
}
