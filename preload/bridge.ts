import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopBridge, DesktopChannel } from '../shared/api';

const CHANNEL: DesktopChannel = 'meshwright:rpc';

const bridge: DesktopBridge = {
  post(message) {
    ipcRenderer.send(CHANNEL, message);
  },
  onMessage(listener) {
    // The event stays here, as it would hand `ipcRenderer` to the page.
    ipcRenderer.on(CHANNEL, (_event, message: string) => {
      listener(message);
    });
  },
};

contextBridge.exposeInMainWorld('meshwright', bridge);
