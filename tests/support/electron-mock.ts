import type { BrowserWindowConstructorOptions, MenuItemConstructorOptions } from 'electron';
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

/** As much of the `electron` module as the desktop shell uses, behaving as its documentation says. */
export function mockElectron() {
  const app = Object.assign(new EventEmitter(), {
    setName: vi.fn(),
    quit: vi.fn(),
    requestSingleInstanceLock: vi.fn(() => true),
    whenReady: () => Promise.resolve(),
  });
  const windows: BrowserWindow[] = [];

  class BrowserWindow extends EventEmitter {
    readonly webContents = Object.assign(new EventEmitter(), {
      send: vi.fn(),
      undo: vi.fn(),
      redo: vi.fn(),
      setWindowOpenHandler: vi.fn<(handler: () => object) => void>(),
    });
    readonly loadURL = vi.fn<(url: string) => Promise<void>>();
    readonly reload = vi.fn();
    readonly focus = vi.fn();
    readonly setDocumentEdited = vi.fn();
    readonly isMinimized = () => false;
    private destroyed = false;

    constructor(readonly options: BrowserWindowConstructorOptions) {
      super();
      windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    isDestroyed() {
      return this.destroyed;
    }

    close() {
      if (isPrevented(this, 'close')) return;
      this.destroyed = true;
      this.emit('closed');
    }
  }

  return {
    app,
    windows,
    BrowserWindow,
    ipcMain: new EventEmitter(),
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBoxSync: vi.fn() },
    protocol: {
      registerSchemesAsPrivileged: vi.fn(),
      handle: vi.fn<(scheme: string, handler: (request: { url: string }) => Response) => void>(),
    },
    session: {
      defaultSession: {
        setPermissionCheckHandler: vi.fn<(handler: () => boolean) => void>(),
        setPermissionRequestHandler: vi.fn<(handler: (...args: unknown[]) => void) => void>(),
        setSpellCheckerEnabled: vi.fn(),
      },
    },
    Menu: {
      buildFromTemplate: (template: MenuItemConstructorOptions[]) => template,
      setApplicationMenu: vi.fn<(menu: MenuItemConstructorOptions[]) => void>(),
    },
  };
}

/** Emits an event that a listener may veto. */
export function isPrevented(emitter: EventEmitter, name: string, ...args: unknown[]) {
  const preventDefault = vi.fn();
  emitter.emit(name, { preventDefault }, ...args);
  return preventDefault.mock.calls.length > 0;
}
