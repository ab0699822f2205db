import { buildIfStale } from '../../scripts/bundle.js';
import { OUT_DIR } from '../../scripts/checkout.js';

/** Whole-product tests run what a user runs: the built command line. */
export function setup() {
  buildIfStale(OUT_DIR);
}
