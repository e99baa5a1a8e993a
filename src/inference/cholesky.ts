/** Overwrites the lower triangle of a [size × size] matrix with its Cholesky factor. False if it has none. */
export function cholesky(matrix: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j];
      for (let m = 0; m < j; m++) rest -= matrix[i * size + m] * matrix[j * size + m];
      if (i === j && !(rest > 0)) return false;
      matrix[i * size + j] = i === j ? Math.sqrt(rest) : rest / matrix[j * size + j];
    }
  }
  return true;
}
