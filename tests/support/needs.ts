import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

/** A suite that needs something from outside the project: skipped visibly without it, but failed in CI. */
export function describeNeeding(what: string, present: boolean) {
  return (name: string, suite: () => void) => {
    if (present) describe(name, suite);
    else if (process.env.CI !== 'true') it.skip(`${name} (needs ${what})`, () => {});
    else {
      it(name, () => {
        throw new Error(`${what} is missing`);
      });
    }
  };
}

/** A file of the reference material, which lies beside the checkout. */
export function reference(path: string) {
  return fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
}

export const describeWithReference = describeNeeding('../shared', existsSync(reference('samples')));
