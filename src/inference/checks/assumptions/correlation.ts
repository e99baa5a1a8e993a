export interface Correlation {
  readonly value: number;
  readonly standardError: number;
}

/** The correlation of successive values within stretches. There may be values for only the first stretches. */
export function successiveCorrelation(values: Float64Array, lengths: Int32Array): Correlation {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  let [products, squares, pairs, first] = [0, 0, 0, 0];
  for (const length of lengths) {
    for (let i = first + 1; i < Math.min(first + length, values.length); i++, pairs++) {
      const [a, b] = [values[i - 1] - mean, values[i] - mean];
      products += a * b;
      squares += (a * a + b * b) / 2;
    }
    first += length;
  }
  return { value: products / squares, standardError: 1 / Math.sqrt(pairs) };
}
