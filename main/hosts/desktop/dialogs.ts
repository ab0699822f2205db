import { dialog, type BrowserWindow, type FileFilter } from 'electron';

const PROJECTS: FileFilter = { name: 'Meshwright projects', extensions: ['json'] };
const SITES: FileFilter = {
  name: 'Cooja simulations, K7 traces and tables',
  extensions: ['csc', 'k7', 'gz', 'csv', 'tsv', 'txt', 'dat'],
};
const CAPTURES: FileFilter = { name: 'Captures', extensions: ['pcap', 'pcapng', 'cap', 'gz'] };
const PCAPNG: FileFilter = { name: 'pcapng captures', extensions: ['pcapng'] };
const OURS: FileFilter = {
  name: 'Projects and captures',
  extensions: [...PROJECTS.extensions, ...CAPTURES.extensions],
};
const ANY: FileFilter = { name: 'All files', extensions: ['*'] };

const OPEN_DIALOGS = {
  project: { title: 'Open', filters: [OURS, ANY] },
  import: { title: 'Import a site', filters: [SITES, ANY] },
  capture: { title: 'Open a capture', filters: [CAPTURES, ANY] },
};

export async function chooseOpenPath(
  window: BrowserWindow,
  purpose: keyof typeof OPEN_DIALOGS,
): Promise<string | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    ...OPEN_DIALOGS[purpose],
    properties: ['openFile'],
  });
  return canceled ? null : (filePaths[0] ?? null);
}

export async function chooseSavePath(window: BrowserWindow, fileName: string): Promise<string | null> {
  const capture = fileName.endsWith('.pcapng');
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: capture ? 'Save the capture' : 'Save the project',
    defaultPath: fileName,
    filters: [capture ? PCAPNG : PROJECTS],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled ? null : filePath;
}

/** Synchronous, because a `close` event has to be answered before its listener returns. */
export function confirmDiscard(window: BrowserWindow): boolean {
  const choice = dialog.showMessageBoxSync(window, {
    type: 'warning',
    message: 'Close the window?',
    detail: 'Edits or live frames that are not saved will be lost, and any gateway will be disconnected.',
    buttons: ['Keep working', 'Close'],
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
