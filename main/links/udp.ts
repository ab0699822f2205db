import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { openingError, type NetworkEndpoint } from './endpoint';

/** UDP has no back-pressure, so a burst must fit here. The system may grant less. */
const RECEIVE_BUFFER_BYTES = 4 * 1024 * 1024;

/** Bound for `listen`; for `connect`, connected, so that a refusal comes back as an `error` event. */
export async function openUdp(endpoint: NetworkEndpoint): Promise<Socket> {
  let socket: Socket | undefined;
  try {
    const { address, family } = await lookup(endpoint.host);
    socket = createSocket({ type: family === 6 ? 'udp6' : 'udp4', recvBufferSize: RECEIVE_BUFFER_BYTES });
    const opened = once(socket, endpoint.type === 'listen' ? 'listening' : 'connect');
    if (endpoint.type === 'listen') socket.bind(endpoint.port, address);
    else socket.connect(endpoint.port, address);
    await opened;
    // An error on a datagram socket concerns one datagram.
    return socket.on('error', () => undefined);
  } catch (error) {
    socket?.close();
    throw openingError(endpoint, error);
  }
}
