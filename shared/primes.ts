export function isPrime(n: number): boolean {
  if (!Number.isInteger(n) || n < 2) return false;
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return true;
}

/** The primes from `low` to `high` inclusive, ascending. */
export function primesBetween(low: number, high: number): number[] {
  const primes: number[] = [];
  for (let n = low; n <= high; n++) if (isPrime(n)) primes.push(n);
  return primes;
}
