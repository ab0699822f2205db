import { EventEmitter } from 'node:events';
import { expect, it, vi } from 'vitest';
import type { DesktopBridge } from '../shared/api';

it('gives the page text in both directions, and nothing of Electron', async () => {
  const ipcRenderer = Object.assign(new EventEmitter(), { send: vi.fn() });
  const exposeInMainWorld = vi.fn<(name: string, bridge: DesktopBridge) => void>();
  vi.doMock('electron', () => ({ ipcRenderer, contextBridge: { exposeInMainWorld } }));
  await import('./bridge');

  const [name, bridge] = exposeInMainWorld.mock.calls[0]!;
  expect([name, ...Object.keys(bridge)]).toEqual(['meshwright', 'post', 'onMessage']);
  const listener = vi.fn();
  bridge.onMessage(listener);
  bridge.post('out');
  ipcRenderer.emit('meshwright:rpc', { sender: ipcRenderer }, 'in');
  expect(ipcRenderer.send.mock.calls).toEqual([['meshwright:rpc', 'out']]);
  expect(listener.mock.calls).toEqual([['in']]);
});
