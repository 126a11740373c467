/**
 * Solves `matrix · x = vector` for a small symmetric positive-definite matrix, without allocating:
 * it serves the loops that run for every patch and every hypothesis.
 *
 * Only the lower triangle is read, and its factor replaces it. The solution replaces `vector`.
 * Returns false if the matrix is singular.
 */
export function solveSymmetric(matrix: Float64Array, vector: Float64Array): boolean {
  const size = vector.length;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const entry = matrix[row * size + column];
      let rest = entry;
      for (let k = 0; k < column; k++) rest -= matrix[row * size + k] * matrix[column * size + k];
      if (column < row) matrix[row * size + column] = rest / matrix[column * size + column];
      else if (rest > 1e-11 * entry) matrix[row * size + row] = Math.sqrt(rest);
      else return false;
    }
  }
  for (let row = 0; row < size; row++) {
    for (let k = 0; k < row; k++) vector[row] -= matrix[row * size + k] * vector[k];
    vector[row] /= matrix[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let k = row + 1; k < size; k++) vector[row] -= matrix[k * size + row] * vector[k];
    vector[row] /= matrix[row * size + row];
  }
  return true;
}
