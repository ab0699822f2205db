import { dialog, type BrowserWindow, type FileFilter } from 'electron';

const PROJECTS: FileFilter = { name: 'Meshwright projects', extensions: ['json'] };
const SITES: FileFilter = {
  name: 'Cooja simulations, K7 traces and tables',
  extensions: ['csc', 'k7', 'gz', 'csv', 'tsv', 'txt'],
};
const ANY: FileFilter = { name: 'All files', extensions: ['*'] };

export async function chooseOpenPath(
  window: BrowserWindow,
  purpose: 'project' | 'import',
): Promise<string | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: purpose === 'project' ? 'Open a project' : 'Import a site',
    filters: [purpose === 'project' ? PROJECTS : SITES, ANY],
    properties: ['openFile'],
  });
  return canceled ? null : (filePaths[0] ?? null);
}

export async function chooseSavePath(window: BrowserWindow, fileName: string): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: 'Save the project',
    defaultPath: fileName,
    filters: [PROJECTS],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled ? null : filePath;
}

/** Synchronous, because a `close` event has to be answered before its listener returns. */
export function confirmDiscard(window: BrowserWindow): boolean {
  const choice = dialog.showMessageBoxSync(window, {
    type: 'warning',
    message: 'Close without saving?',
    detail: 'The project has changes that will be lost.',
    buttons: ['Keep editing', 'Discard changes'],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  return choice === 1;
}

export function confirmReload(window: BrowserWindow, reason: string): boolean {
  const choice = dialog.showMessageBoxSync(window, {
    type: 'error',
    message: 'The window has stopped working.',
    detail: `The system gave the reason "${reason}". Changes since the last save are lost.`,
    buttons: ['Reopen', 'Quit'],
    defaultId: 0,
    cancelId: 1,
    noLink: true,
  });
  return choice === 0;
}
