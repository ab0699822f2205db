import { benchCapacity } from './capacity';
import { benchInspect } from './inspect';
import { benchRouteUpdates } from './route-updates';
import { benchSlicingPaper } from './slicing-paper';
import { benchSpeed } from './speed';

const BENCHMARKS = new Map([
  ['capacity', benchCapacity],
  ['paper', benchSlicingPaper],
  ['routes', benchRouteUpdates],
  ['speed', benchSpeed],
  ['inspect', benchInspect],
]);

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !BENCHMARKS.has(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from ${[...BENCHMARKS.keys()].join(', ')}.`);
  process.exit(2);
}
for (const [name, run] of BENCHMARKS) if (asked.length === 0 || asked.includes(name)) run();
