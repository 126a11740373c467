export const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function deviation(values) {
  const middle = average(values);
  return Math.sqrt(average(values.map((value) => (value - middle) ** 2)));
}

export function correlation(a, b) {
  const covariance = average(a.map((value, index) => value * b[index])) - average(a) * average(b);
  return covariance / (deviation(a) * deviation(b));
}

export const shareOf = (values, holds) => values.filter(holds).length / values.length;
