import { InputError } from '../../shared/input-error';
import type { Endpoint } from '../../shared/model/sniffer';
import { optionalNumber, wholeNumber } from '../components/number-entry';

/** A serial port or a TCP address, as it is typed. */
export interface EndpointDraft {
  type: Endpoint['type'];
  path: string;
  baud: string;
  /** `HOST:PORT` or `PORT`. */
  address: string;
}

/** What a kind of device calls the two ways over a network, and where it listens unless told otherwise. */
export interface Ways {
  connect: string;
  listen: string;
  listenAddress: string;
  listenHint: string;
}

export const LOOPBACK = '127.0.0.1';

export function readEndpoint({ type, path, baud, address }: EndpointDraft): Endpoint {
  if (type === 'serial') {
    if (path.trim() === '') throw new InputError('Choose a port, or type its path.');
    return { type, path: path.trim(), baud: optionalNumber('The baud rate', baud, 300, 4_000_000) };
  }
  const [, bracketed, plain, port] = /^(?:(?:\[(.+)\]|([^:\s]+))?:)?(\d+)$/.exec(address.trim()) ?? [];
  if (!port) throw new InputError('The address must be a host and a port, such as 127.0.0.1:9000.');
  return { type, host: bracketed ?? plain ?? LOOPBACK, port: wholeNumber('The port', port, 1, 65_535) };
}
