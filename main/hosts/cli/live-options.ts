import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../../../shared/input-error';
import type { Endpoint } from '../../../shared/model/sniffer';
import { endpointName } from '../../links/endpoint';
import { wholeNumber } from './option-values';

/** The flags that every command on a link shares. */

const LOOPBACK = '127.0.0.1';
/** `PORT`, `HOST:PORT` or `[IPV6]:PORT`. */
const ADDRESS = /^(?:(?:\[([^\]\s]+)\]|([^:[\]\s]*)):)?(\d{1,5})$/;

/** An address that stands for all of this machine's, and one of them that can be connected to. */
const REACHABLE: Record<string, string> = { '0.0.0.0': LOOPBACK, '::': '::1' };

export const FREE_PORT: Endpoint = { type: 'listen', host: LOOPBACK, port: 0 };
export const baudRate = wholeNumber(300, 4_000_000);

function addressOf(type: 'connect' | 'listen', text: string): Endpoint {
  const [, ipv6, name, port] = ADDRESS.exec(text) ?? [];
  const lowestPort = type === 'listen' ? 0 : 1;
  if (!(Number(port) >= lowestPort && Number(port) <= 65_535)) {
    const form = type === 'listen' ? 'a port, or a host and a port' : 'a host and a port';
    throw new InvalidArgumentError(`Give ${form}, as in 127.0.0.1:17754 or [::1]:17754.`);
  }
  return { type, host: ipv6 ?? (name || LOOPBACK), port: Number(port) };
}

/** Declares the three flags. The list that it returns fills as they are parsed, in the order in which they come. */
export function addEndpointOptions(command: Command, help: Record<Endpoint['type'], string>): Endpoint[] {
  const endpoints: Endpoint[] = [];
  command
    .option('--serial <path>', help.serial, (path) => {
      if (path === '') throw new InvalidArgumentError('Give a port, as in /dev/ttyUSB0 or COM3.');
      return endpoints.push({ type: 'serial', path });
    })
    .option('--connect <host:port>', help.connect, (text) => endpoints.push(addressOf('connect', text)))
    .option('--listen <[host:]port>', `${help.listen} (default host: loopback)`, (text) =>
      endpoints.push(addressOf('listen', text)),
    );
  return endpoints;
}

export function withBaud(endpoints: Endpoint[], baud: number | undefined): Endpoint[] {
  if (baud !== undefined && endpoints.every(({ type }) => type !== 'serial')) {
    throw new InputError('--baud is for a serial port, and none is given');
  }
  return endpoints.map((endpoint) => (endpoint.type === 'serial' ? { ...endpoint, baud } : endpoint));
}

/** The flags with which another command reaches this endpoint. */
export function otherEnd(endpoint: Endpoint): string {
  if (endpoint.type === 'serial') {
    return `--serial OTHER-END${endpoint.baud === undefined ? '' : ` --baud ${endpoint.baud}`}`;
  }
  if (endpoint.type === 'connect') return `--listen ${endpointName(endpoint)}`;
  return `--connect ${endpointName({ ...endpoint, host: REACHABLE[endpoint.host] ?? endpoint.host })}`;
}

/** For a flag that may be repeated, or list its values with commas. */
export function several<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map(parse)];
}

export interface Interruption {
  /** Settles at SIGINT or SIGTERM, or at `stop`. */
  stopped: Promise<unknown>;
  stop: () => void;
}

/** The listeners stay: Ctrl+C under `npm start` arrives twice, from the terminal and from npm. */
export function interruption(): Interruption {
  let stop = (): void => undefined;
  const stopped = new Promise<void>((resolve) => (stop = resolve));
  process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop);
  return { stopped, stop };
}
