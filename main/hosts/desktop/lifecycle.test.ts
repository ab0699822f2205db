import { createBirpc } from 'birpc';
import type { MenuItemConstructorOptions } from 'electron';
import { resolve } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { MENU_COMMANDS, type Api } from '../../../shared/api';
import { isPrevented, mockElectron } from '../../../tests/support/electron-mock';
import { menuTemplate } from './menu';

// These tests run the shell against a mock. They show what it asks of Electron, not what Electron does.

const CHANNEL = 'meshwright:rpc';

vi.mock('../page', async (original) => ({
  ...(await original<object>()),
  loadPage: () => Promise.resolve(new Map([['/', { contentType: 'text/html', body: Buffer.from('page') }]])),
}));

async function load() {
  const electron = mockElectron();
  vi.resetModules();
  vi.doMock('electron', () => electron);
  return { electron, startDesktop: (await import('./lifecycle')).startDesktop };
}

function pageOf(electron: ReturnType<typeof mockElectron>) {
  const window = electron.windows[0]!;
  const url = window.loadURL.mock.calls[0]![0];
  const fromPage = { sender: window.webContents, senderFrame: { parent: null, url } };
  const events = { menuCommand: vi.fn(), openRequested: vi.fn() };
  const api = createBirpc<Api>(events, {
    post: (message) => electron.ipcMain.emit(CHANNEL, fromPage, message),
    on: (listener) =>
      window.webContents.send.mockImplementation((_, message) => {
        listener(message);
      }),
    serialize: JSON.stringify,
    deserialize: JSON.parse,
  });
  return { ...electron, window, url, fromPage, api, events };
}

async function launch(args: string[] = []) {
  const { electron, startDesktop } = await load();
  await startDesktop(args);
  return pageOf(electron);
}

function itemsOf(menus: MenuItemConstructorOptions[]) {
  return menus.flatMap(({ submenu }) => (submenu ?? []) as MenuItemConstructorOptions[]);
}

function click(item: MenuItemConstructorOptions, triggeredByAccelerator = false) {
  item.click?.(undefined as never, undefined, { triggeredByAccelerator });
}

describe('confinement', () => {
  it('isolates and sandboxes the page, and lets it go nowhere and ask for nothing', async () => {
    const { window, session } = await launch();
    expect(window.options.webPreferences).toMatchObject({
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
    });
    expect(isPrevented(window.webContents, 'will-navigate')).toBe(true);
    expect(isPrevented(window.webContents, 'will-attach-webview')).toBe(true);
    expect(window.webContents.setWindowOpenHandler.mock.calls[0]![0]()).toEqual({ action: 'deny' });
    const answer = vi.fn();
    session.defaultSession.setPermissionRequestHandler.mock.calls[0]![0](null, 'media', answer);
    expect(answer).toHaveBeenCalledWith(false);
    expect(session.defaultSession.setPermissionCheckHandler.mock.calls[0]![0]()).toBe(false);
  });

  it('serves only the page, under a policy that allows no connection', async () => {
    const { protocol, url } = await launch();
    const serve = protocol.handle.mock.calls[0]![1];
    expect(await serve({ url }).text()).toBe('page');
    expect(serve({ url }).headers.get('Content-Security-Policy')).toMatch(
      /script-src 'self';.*connect-src 'none'/,
    );
    expect(serve({ url: `${url}..%2fmain/cli.js` }).status).toBe(404);
    expect(serve({ url: 'meshwright://other/' }).status).toBe(404);
  });

  it("answers only the window's own top frame", async () => {
    const { ipcMain, window, fromPage, url, api } = await launch();
    const call = JSON.stringify({ t: 'q', i: 'x', m: 'hostInfo', a: [] });
    const strangers = [
      { sender: {} },
      { senderFrame: null },
      { senderFrame: { parent: {}, url } },
      { senderFrame: { parent: null, url: 'meshwright://app.other/' } },
    ];
    for (const stranger of strangers) ipcMain.emit(CHANNEL, { ...fromPage, ...stranger }, call);
    expect(await api.hostInfo()).toMatchObject({ host: 'desktop' });
    expect(window.webContents.send).toHaveBeenCalledOnce();
  });
});

describe('files', () => {
  it('opens the file on its command line', async () => {
    const { api } = await launch(['--disable-gpu', 'site.csc']);
    expect((await api.hostInfo()).initialPath).toBe(resolve('site.csc'));
  });

  it('loses no open request, however early it comes', async () => {
    const { electron, startDesktop } = await load();
    const starting = startDesktop([]);
    expect(isPrevented(electron.app, 'open-file', '/before-ready')).toBe(true);
    await starting;
    expect((await pageOf(electron).api.hostInfo()).initialPath).toBe('/before-ready');

    const { app, api, events } = await launch();
    isPrevented(app, 'open-file', '/before-the-page');
    expect((await api.hostInfo()).initialPath).toBe('/before-the-page');
    app.emit('second-instance', {}, [], '/', { path: '/later' });
    await expect.poll(() => events.openRequested.mock.calls).toEqual([['/later']]);
  });

  it('hands its file to an instance that is already running', async () => {
    const { electron, startDesktop } = await load();
    electron.app.requestSingleInstanceLock.mockReturnValue(false);
    await startDesktop(['site.csc']);
    expect(electron.app.requestSingleInstanceLock).toHaveBeenCalledWith({ path: resolve('site.csc') });
    expect(electron.app.quit).toHaveBeenCalled();
    expect(electron.windows).toEqual([]);
  });

  it('answers with the choice made in a native dialog', async () => {
    const { api, dialog } = await launch();
    dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: ['/site.csc'] });
    dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
    expect(await api.chooseOpenPath('import')).toBe('/site.csc');
    expect(await api.chooseSavePath('site.mesh.json')).toBeNull();
  });

  it('offers captures to open, and saves them as pcapng', async () => {
    const { api, dialog } = await launch();
    dialog.showOpenDialog.mockResolvedValue({ canceled: true, filePaths: [] });
    dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
    await api.chooseOpenPath('capture');
    await api.chooseSavePath('plant.pcapng');
    await api.chooseSavePath('plant.mesh.json');
    const offered = [...dialog.showOpenDialog.mock.calls, ...dialog.showSaveDialog.mock.calls].map(
      ([, { filters }]) => filters[0].extensions,
    );
    expect(offered).toEqual([expect.arrayContaining(['pcap', 'pcapng', 'gz']), ['pcapng'], ['json']]);
  });
});

describe('closing', () => {
  it('asks nothing once the work is saved', async () => {
    const { api, window, dialog } = await launch();
    await api.setUnsaved(true);
    await api.setUnsaved(false);
    window.close();
    expect(window.isDestroyed()).toBe(true);
    expect(dialog.showMessageBoxSync).not.toHaveBeenCalled();
  });

  it('stays open with unsaved work until the user gives it up', async () => {
    const { api, window, dialog } = await launch();
    await api.setUnsaved(true);
    dialog.showMessageBoxSync.mockReturnValueOnce(0).mockReturnValueOnce(1);
    window.close();
    expect(window.isDestroyed()).toBe(false);
    window.close();
    expect(window.isDestroyed()).toBe(true);
  });

  it('offers to reopen a page that crashed', async () => {
    const { api, window, dialog } = await launch();
    dialog.showMessageBoxSync.mockReturnValue(0);
    window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
    await expect.poll(() => window.reload.mock.calls.length).toBe(1);
    expect(await api.hostInfo()).toMatchObject({ host: 'desktop' });
  });
});

describe('the menu', () => {
  it('sends every command to the page', async () => {
    const { Menu, api, events } = await launch();
    await api.hostInfo();
    for (const item of itemsOf(Menu.setApplicationMenu.mock.calls[0]![0])) click(item);
    await expect.poll(() => events.menuCommand.mock.calls.flat().sort()).toEqual([...MENU_COMMANDS].sort());
  });

  it('leaves undo and the clipboard to text fields', () => {
    const target = { command: vi.fn(), editText: vi.fn() };
    const undoOn = (platform: NodeJS.Platform) =>
      itemsOf(menuTemplate(target, platform)).find(({ label }) => label === '&Undo')!;
    expect(undoOn('linux').registerAccelerator).toBe(false);
    click(undoOn('darwin'), true);
    expect(target.editText).toHaveBeenCalledExactlyOnceWith('undo');
    expect(target.command).not.toHaveBeenCalled();
    const roles = itemsOf(menuTemplate(target, 'darwin')).map(({ role }) => role);
    expect(roles).toEqual(expect.arrayContaining(['cut', 'copy', 'paste', 'selectAll']));
  });
});
