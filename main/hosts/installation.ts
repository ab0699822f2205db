import { join } from 'node:path';
import { version } from '../../package.json';

/** Where the build puts things. Every chunk of the main build lies in one folder, this code's too. */
const mainDirectory = import.meta.dirname;

export const INSTALLATION = {
  version,
  mainDirectory,
  desktopScript: join(mainDirectory, 'desktop.js'),
  examplesDirectory: join(mainDirectory, 'examples'),
  preloadScript: join(mainDirectory, '..', 'preload', 'bridge.cjs'),
  pageDirectory: join(mainDirectory, '..', 'renderer'),
} as const;
