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

/** Of a symmetric [size × size] matrix. Gives nothing unless it is positive definite. */
export function inverse(matrix: Float64Array, size: number): Float64Array | undefined {
  const [factor, result] = [matrix.slice(), new Float64Array(size * size)];
  if (!cholesky(factor, size)) return undefined;
  for (let column = 0; column < size; column++) {
    const x = result.subarray(column * size, (column + 1) * size).fill(1, column, column + 1);
    for (let i = 0; i < size; i++) {
      for (let m = 0; m < i; m++) x[i] -= factor[i * size + m] * x[m];
      x[i] /= factor[i * (size + 1)];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let m = i + 1; m < size; m++) x[i] -= factor[m * size + i] * x[m];
      x[i] /= factor[i * (size + 1)];
    }
  }
  return result;
}
