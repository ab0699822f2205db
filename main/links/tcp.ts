import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import type { Connection } from './connection';
import { causeOf, type NetworkEndpoint } from './endpoint';

const CONNECT_TIMEOUT_MS = 5000;
/** A peer that lost power says nothing; only probes find that out. */
const KEEP_ALIVE_MS = 5000;

function connectionOf(socket: Socket, endpoint: NetworkEndpoint): Connection {
  let cause = 'the other side closed the connection';
  socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
  socket.on('error', (error) => (cause = causeOf(endpoint, error)));
  let closedHere = false;
  return {
    read(data, ended) {
      socket.on('data', data).on('close', () => {
        if (!closedHere) ended(cause);
      });
    },
    write: (bytes) =>
      new Promise((resolve) => {
        socket.write(bytes, () => {
          resolve();
        });
      }),
    close() {
      closedHere = true;
      socket.destroy();
      return Promise.resolve();
    },
  };
}

function systemError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

export async function connectTcp(endpoint: NetworkEndpoint, signal: AbortSignal): Promise<Connection> {
  const socket = connect({ host: endpoint.host, port: endpoint.port });
  const timer = setTimeout(() => socket.destroy(systemError('ETIMEDOUT')), CONNECT_TIMEOUT_MS);
  try {
    await once(socket, 'connect', { signal });
    // Retrying a free local port for long enough connects a socket to itself.
    if (socket.localPort === socket.remotePort && socket.localAddress === socket.remoteAddress) {
      throw systemError('ECONNREFUSED');
    }
    return connectionOf(socket, endpoint);
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

export async function listenTcp(
  endpoint: NetworkEndpoint,
  accepted: (connection: Connection) => void,
): Promise<{ server: Server; bound: NetworkEndpoint }> {
  const server = createServer((socket) => {
    accepted(connectionOf(socket, endpoint));
  });
  await once(server.listen(endpoint.port, endpoint.host), 'listening');
  // A peer that could not be accepted tries again; the server goes on.
  server.on('error', () => undefined);
  const { address, port } = server.address() as AddressInfo;
  return { server, bound: { type: 'listen', host: address, port } };
}
