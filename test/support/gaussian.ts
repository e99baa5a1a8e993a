/**
 * Increments with no outlier and a known path of states are jointly Gaussian. This takes them one by one, by Cholesky's
 * method, and gives each one's standard score given those before it, and the density of them all.
 *
 * @param covariance of increments i and j, leaving out the errors of the positions
 */
export function gaussianIncrements(increments, means, sigma, covariance = () => 0) {
  const noise = (i, j) => sigma ** 2 * (i === j ? 2 : i - j === 1 ? -1 : 0);
  const [lower, scores] = [[], []];
  let density = 1;
  for (const [i, dy] of increments.entries()) {
    const row = [];
    lower.push(row);
    for (let j = 0; j <= i; j++) {
      const left = row.reduce((rest, value, k) => rest - value * lower[j][k], noise(i, j) + covariance(i, j));
      row.push(i === j ? Math.sqrt(left) : left / lower[j][j]);
    }
    scores.push(scores.reduce((rest, score, j) => rest - row[j] * score, dy - means[i]) / row[i]);
    density *= Math.exp(-(scores[i] ** 2) / 2) / (Math.sqrt(2 * Math.PI) * row[i]);
  }
  return { scores, density };
}
