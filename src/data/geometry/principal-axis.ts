/**
 * The unit vector along which a track's positions spread most. Its largest component is positive: turning it to
 * follow the track instead would make every track seem to move forward.
 *
 * @param coordinates [dimensions][spots]
 * @param members the track's spots
 */
export function principalAxis(coordinates: readonly Float64Array[], members: Int32Array): number[] {
  const means = coordinates.map((values) => members.reduce((sum, spot) => sum + values[spot], 0) / members.length);
  let matrix = coordinates.map((a, i) =>
    coordinates.map((b, j) => members.reduce((sum, spot) => sum + (a[spot] - means[i]) * (b[spot] - means[j]), 0)),
  );
  // Squaring the scatter matrix leaves, up to scale, the projection onto its leading eigenvector.
  for (let step = 0; step < 40; step++) {
    const trace = matrix.reduce((sum, row, i) => sum + row[i], 0);
    if (!(trace > 0)) return coordinates.map((_, i) => (i === 0 ? 1 : 0));
    const unit = matrix.map((row) => row.map((entry) => entry / trace));
    matrix = unit.map((a) => unit.map((b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0)));
    if (matrix.reduce((sum, row, i) => sum + row[i], 0) > 1 - 1e-12) break;
  }
  const longest = matrix.reduce((best, row, i) => (row[i] > matrix[best][best] ? i : best), 0);
  const length = Math.hypot(...matrix[longest]);
  return matrix[longest].map((entry) => entry / length);
}
