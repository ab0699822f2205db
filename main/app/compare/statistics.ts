import type { Estimate, Summary } from '../../../shared/model/comparison';

export const CONFIDENCE = 0.95;

/** P(|T| ≤ √ν tan θ) for ν degrees of freedom: the finite sums of Abramowitz and Stegun, 26.7.3 and 26.7.4. */
function centralMass(theta: number, freedom: number): number {
  const odd = freedom % 2;
  const cosine = Math.cos(theta);
  let sum = 0;
  for (let power = odd, term = cosine ** odd; power <= freedom - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (theta + Math.sin(theta) * sum) : Math.sin(theta) * sum;
}

/** The t within which, on either side of 0, Student's distribution has `CONFIDENCE` of its mass. */
export function criticalT(freedom: number): number {
  let [low, high] = [0, Math.PI / 2];
  while (high - low > 1e-14) {
    const middle = (low + high) / 2;
    if (centralMass(middle, freedom) < CONFIDENCE) low = middle;
    else high = middle;
  }
  return Math.sqrt(freedom) * Math.tan(low);
}

function sum(values: number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

/** Of the values that are not null. */
export function estimate(samples: readonly (number | null)[]): Estimate {
  const values = samples.filter((value) => value !== null);
  const count = values.length;
  const [first = null] = values;
  if (first === null || count === 1) return { count, mean: first, halfWidth: null, low: null, high: null };
  // Measured from the first value, so that equal values give exactly that mean and no width.
  const mean = first + sum(values.map((value) => value - first)) / count;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (count - 1);
  const halfWidth = criticalT(count - 1) * Math.sqrt(variance / count);
  return { count, mean, halfWidth, low: mean - halfWidth, high: mean + halfWidth };
}

/** Both lists are in the order of the seeds. A seed counts towards the difference if both have a value for it. */
export function summarise(
  samples: readonly (number | null)[],
  baseline: readonly (number | null)[] | null,
): Summary {
  if (!baseline) return { ...estimate(samples), difference: null };
  const paired = estimate(
    samples.map((value, i) => {
      const base = baseline[i] ?? null;
      return value === null || base === null ? null : value - base;
    }),
  );
  const significant = paired.halfWidth === null ? null : Math.abs(paired.mean ?? 0) > paired.halfWidth;
  return { ...estimate(samples), difference: { ...paired, significant } };
}
