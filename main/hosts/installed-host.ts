import type { HostInfo } from '../../shared/api';
import { configDirectory, RecentFiles } from '../app/recent-files';
import type { Host } from '../app/session';
import { INSTALLATION } from './installation';
import { startInstalledWorker } from './installed-worker';

/** What both window hosts give the application: the built workers, the examples and the user's settings. */
export function installedHost(info: Omit<HostInfo, 'version'>): Host {
  return {
    info: { ...info, version: INSTALLATION.version },
    examplesDirectory: INSTALLATION.examplesDirectory,
    recentFiles: new RecentFiles(configDirectory()),
    startWorker: startInstalledWorker,
  };
}
