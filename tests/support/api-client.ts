import { createBirpc } from 'birpc';
import { once } from 'node:events';
import { WebSocket, type ClientOptions } from 'ws';
import { WEB_SOCKET_PATH, type Api, type CaptureUpdate, type SimulationUpdate } from '../../shared/api';
import type { Server } from './product';

/** Rejects if the server refuses the socket. */
export async function openSocket(
  server: Server,
  { token = server.token, ...options }: ClientOptions & { token?: string } = {},
) {
  const address = `${server.origin.replace('http', 'ws')}${WEB_SOCKET_PATH}?token=${token}`;
  const socket = new WebSocket(address, { origin: server.origin, ...options });
  await once(socket, 'open');
  return socket;
}

/** Talks to the web host as its page does. */
export async function connectTo(server: Server) {
  const socket = await openSocket(server);
  const updates: SimulationUpdate[] = [];
  const progress: number[] = [];
  const captures: CaptureUpdate[] = [];
  const statuses = [];
  const api = createBirpc<Api>(
    {
      planProgress: (fraction: number) => progress.push(fraction),
      simulationUpdate: (update: SimulationUpdate) => updates.push(update),
      captureUpdate: (update: CaptureUpdate) => captures.push(update),
      liveUpdate: (_: number, status: unknown) => statuses.push(status),
    },
    {
      post: (message: string) => {
        socket.send(message);
      },
      on: (listener) => socket.on('message', listener),
      serialize: JSON.stringify,
      deserialize: JSON.parse,
      timeout: -1,
    },
  );
  return { api, socket, updates, progress, captures, statuses };
}
