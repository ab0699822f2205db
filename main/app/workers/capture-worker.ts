import { parentPort } from 'node:worker_threads';
import { serveCapture } from './capture';

if (parentPort) serveCapture(parentPort);
