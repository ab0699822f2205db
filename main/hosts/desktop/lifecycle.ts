import { app, Menu } from 'electron';
import { resolve } from 'node:path';
import { z } from 'zod';
import { INSTALLATION } from '../installation';
import { installedHost } from '../installed-host';
import { loadPage } from '../page';
import { confineToPage, prepareConfinement } from './confinement';
import { menuTemplate } from './menu';
import { MainWindow } from './window';

/** What a second launch hands to the first before it quits. */
const handoverSchema = z.object({ path: z.string() });

/** Everything up to the first `await` has to happen before Electron is ready. */
export async function startDesktop(args: string[]): Promise<void> {
  const file = args.find((arg) => !arg.startsWith('-'));
  let initialPath = file === undefined ? null : resolve(file);
  let window: MainWindow | null = null;

  app.setName('Meshwright');
  if (!app.requestSingleInstanceLock({ path: initialPath })) {
    app.quit();
    return;
  }
  prepareConfinement();

  const open = (path: string): void => {
    if (window) window.requestOpen(path);
    else initialPath = path;
  };
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('second-instance', (_event, _argv, _directory, handover) => {
    window?.raise();
    const { data } = handoverSchema.safeParse(handover);
    if (data) open(data.path);
  });
  app.on('window-all-closed', () => {
    app.quit();
  });

  const [page] = await Promise.all([loadPage(INSTALLATION.pageDirectory), app.whenReady()]);
  confineToPage(page);
  window = new MainWindow(installedHost({ host: 'desktop', initialPath, directory: process.cwd() }));
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(window, process.platform)));
  await window.load();
}
