import type { Space } from "../../model/space.js";
import type { Fitter } from "../fitter.js";

/**
 * The likeliest of the guesses that a model gives under `start`, as a list of one θ, or of none if it gives none.
 * A value outside its prior goes to the nearer bound.
 *
 * @param usual a point of the unit cube, for the parameters that a guess leaves out
 */
export function* likeliestGuess(space: Space, usual: () => Float64Array): Fitter<Float64Array[]> {
  const { start } = space.model;
  if (!start) return [];
  const otherwise = space.at(usual());
  const guesses = start.map((guess) =>
    space.at(space.toCube(otherwise.map((x, i) => guess[space.parameters[i].name] ?? x))),
  );
  return [yield* likeliest(guesses)];
}

/** The first of those with the highest likelihood. One alone costs no evaluation. */
export function* likeliest<Question>(questions: readonly Question[]): Fitter<Question, Question> {
  if (questions.length === 1) return questions[0];
  const values = yield questions;
  return questions[questions.reduce((best: number, _, i) => (values[i] > values[best] ? i : best), 0)];
}
