import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { WEB_SOCKET_PATH } from '../../../shared/api';
import { InputError } from '../../../shared/input-error';
import { connect, MAX_MESSAGE_BYTES } from '../../app/connection';
import type { Host } from '../../app/session';
import { securityHeaders, type PageFiles } from '../page';
import { Guard, LOOPBACK } from './guard';

/** With this much unsent, as over a slow tunnel, the page is sent only the updates that it cannot miss. */
const CONGESTED_BYTES = 256 * 1024;

export interface WebHost {
  /** The address to open. The token is in its fragment, which a browser never sends anywhere. */
  url: string;
  close: () => Promise<void>;
}

function targetOf({ url = '' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path = '', query] = url.split('?', 2);
  return { path, query: new URLSearchParams(query) };
}

function servePage(page: PageFiles, guard: Guard, request: IncomingMessage, response: ServerResponse): void {
  const host = guard.ownHost(request);
  const answer = (status: number, contentType: string, body: Buffer | string): void => {
    const headers = { ...securityHeaders(host && `ws://${host}`), Allow: 'GET, HEAD' };
    response.writeHead(status, { ...headers, 'Content-Type': contentType }).end(body);
  };
  const file = page.get(targetOf(request).path);
  if (host === null) {
    answer(403, 'text/plain', 'Open the exact address that Meshwright printed, port included.\n');
  } else if (request.method !== 'GET' && request.method !== 'HEAD') {
    answer(405, 'text/plain', 'Not allowed.\n');
  } else if (!file) answer(404, 'text/plain', 'Not found.\n');
  else answer(200, file.contentType, file.body);
}

function serveSocket(host: Host, socket: WebSocket): void {
  const connection = connect(host, {
    send: (message) => {
      socket.send(message);
    },
    congested: () => socket.bufferedAmount > CONGESTED_BYTES,
  });
  socket.on('message', (data: Buffer, isBinary) => {
    if (!isBinary) connection.receive(data.toString('utf8'));
  });
  // After a broken or oversized frame ws closes the socket itself.
  socket.on('error', connection.close).on('close', connection.close);
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    const cause = code === 'EADDRINUSE' ? 'is already in use' : 'is not open to this user';
    throw new InputError(
      `Port ${port} ${cause}. Choose another with --port, or leave it out to get a free one.`,
    );
  }
  return (server.address() as AddressInfo).port;
}

/** Port 0 takes any free port. */
export async function startWebHost(host: Host, page: PageFiles, requestedPort: number): Promise<WebHost> {
  const server = createServer();
  const port = await listen(server, requestedPort);
  const guard = new Guard(port);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  server.on('request', (request, response) => {
    servePage(page, guard, request, response);
  });
  server.on('upgrade', (request, stream, head) => {
    const { path, query } = targetOf(request);
    if (path === WEB_SOCKET_PATH && guard.admitsSocket(request, query.get('token') ?? '')) {
      sockets.handleUpgrade(request, stream, head, (socket) => {
        serveSocket(host, socket);
      });
      return;
    }
    // An upgraded stream has no error listener, and a peer that resets it would end the process.
    stream.on('error', () => stream.destroy());
    stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });

  return {
    url: `http://${LOOPBACK}:${port}/#token=${guard.token}`,
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      await closed;
    },
  };
}
