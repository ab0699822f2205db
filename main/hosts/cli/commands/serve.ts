import { INSTALLATION } from '../../installation';
import { installedHost } from '../../installed-host';
import { loadPage } from '../../page';
import { startWebHost } from '../../web/server';
import { EXIT, type ExitStatus } from '../exit-status';
import { checkedInitialPath } from '../initial-file';
import { print, printJson, type OutputOptions } from '../terminal';

export interface ServeOptions extends OutputOptions {
  port?: number;
}

export async function serveUntilStopped(
  initialPath: string | null,
  { port, json }: ServeOptions,
): Promise<ExitStatus> {
  const host = installedHost({ host: 'web', initialPath, directory: process.cwd() });
  const web = await startWebHost(host, await loadPage(INSTALLATION.pageDirectory), port ?? 0);
  // The listeners stay: Ctrl+C under `npm start` arrives twice, from the terminal and from npm.
  const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  if (json) printJson({ host: 'web', url: web.url });
  else print([web.url]);
  await stopped;
  await web.close();
  return EXIT.done;
}

export async function serve(file: string | undefined, options: ServeOptions): Promise<ExitStatus> {
  return serveUntilStopped(await checkedInitialPath(file), options);
}
