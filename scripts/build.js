// npm run build [-- --outDir DIR]
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from './bundle.js';
import { orExit, OUT_DIR } from './checkout.js';
import { installIfStale } from './dependencies.js';

orExit(() => {
  const { values } = parseArgs({ options: { outDir: { type: 'string' } } });
  installIfStale();
  build(resolve(values.outDir ?? OUT_DIR), 'info');
});
