import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { StartWorker } from '../app/workers/thread';
import { INSTALLATION } from './installation';

export const startInstalledWorker: StartWorker = (name) =>
  new Worker(join(INSTALLATION.mainDirectory, `${name}.js`));
