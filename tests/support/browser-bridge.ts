import type { DesktopBridge } from '../../shared/api';

export interface StandIn {
  meshwright: DesktopBridge;
  /** Sends the page one of the application's events. */
  tell: (name: string, argument: string) => void;
  unsavedCalls: unknown[];
}

/** Stands in for the preload script and the native save dialog; every other call goes to the real web host. */
export function installBridge({ socketUrl, savePath }: { socketUrl: string; savePath: string }) {
  const socket = new WebSocket(socketUrl);
  const opened = new Promise((resolve) => (socket.onopen = resolve));
  let deliver: (message: string) => void;
  socket.onmessage = ({ data }) => deliver(data);
  const standIn: StandIn = {
    unsavedCalls: [],
    tell: (name, argument) => deliver(JSON.stringify({ t: 'q', m: name, a: [argument] })),
    meshwright: {
      onMessage: (listener) => (deliver = listener),
      post(message) {
        const { i, m, a } = JSON.parse(message);
        if (m === 'setUnsaved') standIn.unsavedCalls.push(a[0]);
        void opened.then(() => {
          if (m === 'chooseSavePath') deliver(JSON.stringify({ t: 's', i, r: savePath }));
          // A test's server may stop before its page does.
          else if (socket.readyState === WebSocket.OPEN) socket.send(message);
        });
      },
    },
  };
  Object.assign(window, standIn);
}
