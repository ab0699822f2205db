import { parentPort } from 'node:worker_threads';
import { serveJobs } from './jobs';

if (parentPort) serveJobs(parentPort);
