/**
 * Asks for log-likelihoods until it has a result, and never learns who computes them. It yields what it wants to
 * know, and is resumed with one value for each. Both arrays are only lent: each side may reuse its own afterwards.
 */
export type Fitter<Result, Question = Float64Array> = Generator<readonly Question[], Result, Float64Array>;

/** Runs fitters side by side, so that all their questions make one batch. None can tell that it has company. */
export function* together<Result, Question>(fitters: readonly Fitter<Result, Question>[]): Fitter<Result[], Question> {
  if (fitters.length === 1) return [yield* fitters[0]];
  const steps = fitters.map((fitter) => fitter.next());
  while (steps.some((step) => !step.done)) {
    const questions: Question[] = [];
    for (const step of steps) if (!step.done) for (const question of step.value) questions.push(question);
    const answers = yield questions;
    for (let i = 0, next = 0; i < steps.length; i++) {
      const step = steps[i];
      if (step.done) continue;
      const first = next;
      next += step.value.length;
      steps[i] = fitters[i].next(answers.subarray(first, next));
    }
  }
  return steps.map((step) => step.value as Result);
}

/**
 * Puts a fitter's questions in other terms. One that `translate` refuses is answered with −∞, as is one whose
 * answer is NaN.
 *
 * @param translate `slot` is the question's place in its batch, for a translator that reuses objects
 */
export function* translated<Result, From, To>(
  fitter: Fitter<Result, From>,
  translate: (question: From, slot: number) => To | undefined,
): Fitter<Result, To> {
  let answers = new Float64Array(0);
  const questions: To[] = [];
  const places: number[] = [];
  for (let step = fitter.next(); ; step = fitter.next(answers)) {
    if (step.done) return step.value;
    if (answers.length < step.value.length) answers = new Float64Array(step.value.length);
    let count = 0;
    for (let i = 0; i < step.value.length; i++) {
      const question = translate(step.value[i], count);
      answers[i] = -Infinity;
      if (question === undefined) continue;
      questions[count] = question;
      places[count++] = i;
    }
    if (count === 0) continue;
    if (questions.length > count) questions.length = count;
    const values = yield questions;
    for (let i = 0; i < count; i++) if (!Number.isNaN(values[i])) answers[places[i]] = values[i];
  }
}

/** Runs a fitter to its end. `evaluate` writes the answers to `out`, now or when its promise settles. */
export async function drive<Result, Question>(
  fitter: Fitter<Result, Question>,
  evaluate: (questions: readonly Question[], out: Float64Array) => Promise<void> | undefined,
): Promise<Result> {
  let answers = new Float64Array(0);
  for (let step = fitter.next(); ; step = fitter.next(answers)) {
    if (step.done) return step.value;
    if (answers.length < step.value.length) answers = new Float64Array(step.value.length);
    const pending = evaluate(step.value, answers);
    if (pending) await pending;
  }
}
