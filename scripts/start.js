// npm start [-- ARGUMENTS]: installs and builds as needed, then becomes the command line.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildIfStale } from './bundle.js';
import { orExit, OUT_DIR } from './checkout.js';
import { installIfStale } from './dependencies.js';

const shell = process.ppid;

orExit(() => {
  installIfStale();
  buildIfStale(OUT_DIR);
});

// npm passes a signal only to the shell that it runs us in, and some shells die without passing it on.
setInterval(() => {
  if (process.env.npm_lifecycle_event && process.ppid !== shell) process.kill(process.pid, 'SIGTERM');
}, 500).unref();

// npm runs scripts in the package's folder, but the user's paths are relative to where they typed.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import(pathToFileURL(join(OUT_DIR, 'main', 'cli.js')).href);
