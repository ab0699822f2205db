import { BrowserWindow, ipcMain, type IpcMainEvent } from 'electron';
import type { DesktopChannel, MenuCommand } from '../../../shared/api';
import { connect, type Connection } from '../../app/connection';
import type { Host } from '../../app/session';
import { INSTALLATION } from '../installation';
import { isPageUrl, PAGE_URL } from './confinement';
import { chooseOpenPath, chooseSavePath, confirmDiscard, confirmReload } from './dialogs';
import type { MenuTarget } from './menu';

const CHANNEL: DesktopChannel = 'meshwright:rpc';

/** The one window, and its line to the application. */
export class MainWindow implements MenuTarget {
  private readonly window = new BrowserWindow({
    title: 'Meshwright',
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 560,
    show: false,
    webPreferences: {
      preload: INSTALLATION.preloadScript,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  /** Null until the page has spoken; before that it would miss an event. */
  private connection: Connection | null = null;
  private waitingPath: string | null = null;
  private unsaved = false;

  constructor(private readonly host: Host) {
    const { window } = this;
    ipcMain.on(CHANNEL, (event, message: unknown) => {
      if (this.isFromPage(event) && typeof message === 'string') this.receive(message);
    });
    window.once('ready-to-show', () => {
      window.show();
    });
    window.on('close', (event) => {
      if (this.unsaved && !confirmDiscard(window)) event.preventDefault();
    });
    window.on('closed', () => {
      this.disconnect();
    });
    window.webContents.on('render-process-gone', (_event, { reason }) => {
      this.disconnect();
      if (reason === 'clean-exit') return;
      // Navigating from inside this event can crash the main process.
      setImmediate(() => {
        if (window.isDestroyed()) return;
        if (confirmReload(window, reason)) window.reload();
        else window.close();
      });
    });
  }

  load(): Promise<void> {
    return this.window.loadURL(PAGE_URL);
  }

  raise(): void {
    if (this.window.isDestroyed()) return;
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  requestOpen(path: string): void {
    if (this.connection) this.connection.events.openRequested(path);
    else this.waitingPath = path;
  }

  command(command: MenuCommand): void {
    this.connection?.events.menuCommand(command);
  }

  editText(action: 'undo' | 'redo'): void {
    this.window.webContents[action]();
  }

  private isFromPage({ sender, senderFrame }: IpcMainEvent): boolean {
    if (this.window.isDestroyed() || sender !== this.window.webContents) return false;
    return senderFrame?.parent === null && isPageUrl(senderFrame.url);
  }

  private receive(message: string): void {
    this.connection ??= this.connect();
    this.connection.receive(message);
  }

  private connect(): Connection {
    const { window, host } = this;
    const initialPath = this.waitingPath ?? host.info.initialPath;
    this.waitingPath = null;
    return connect(
      {
        ...host,
        info: { ...host.info, initialPath },
        shell: {
          chooseOpenPath: (purpose) => chooseOpenPath(window, purpose),
          chooseSavePath: (fileName) => chooseSavePath(window, fileName),
          setUnsaved: (unsaved) => {
            this.unsaved = unsaved;
            window.setDocumentEdited(unsaved);
          },
        },
      },
      {
        send: (message) => {
          if (!window.isDestroyed()) window.webContents.send(CHANNEL, message);
        },
      },
    );
  }

  private disconnect(): void {
    this.connection?.close();
    this.connection = null;
    this.unsaved = false;
  }
}
