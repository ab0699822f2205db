import { parentPort } from 'node:worker_threads';
import { serveRun } from './run';

if (parentPort) serveRun(parentPort);
