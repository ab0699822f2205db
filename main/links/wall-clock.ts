const STEP_MS = 1000;

let originMs = performance.timeOrigin;

/** Microseconds since 1970. It runs evenly, but follows the system's clock over a sleep or a large step. */
export function nowUs(): number {
  const runMs = performance.now();
  if (Math.abs(Date.now() - originMs - runMs) > STEP_MS) originMs = Date.now() - runMs;
  return Math.round((originMs + runMs) * 1000);
}
