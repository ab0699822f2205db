import { codeOf } from '../../shared/error-code';
import { InputError } from '../../shared/input-error';
import type { Endpoint } from '../../shared/model/sniffer';

/** How endpoints, and what goes wrong with them, are put to an admin. */

export type NetworkEndpoint = Extract<Endpoint, { host: string }>;

export function endpointName(endpoint: Endpoint): string {
  if (endpoint.type === 'serial') return endpoint.path;
  return endpoint.host.includes(':')
    ? `[${endpoint.host}]:${endpoint.port}`
    : `${endpoint.host}:${endpoint.port}`;
}

const PERMISSION_ADVICE =
  process.platform === 'linux'
    ? 'permission denied. Join the group that owns the port, usually dialout ("sudo usermod -aG dialout $USER"), and log in again'
    : 'permission denied. Close any other program that uses the port';

/** serialport gives no error codes, only each system's words. */
const SERIAL_CAUSES: [RegExp, string][] = [
  [
    /no such file|file not found|no such device|not a directory/i,
    'there is no such port. Is the device plugged in?',
  ],
  [/permission denied|access denied|not permitted/i, PERMISSION_ADVICE],
  [
    /busy|cannot lock/i,
    'the port is busy. Close the program that uses it, such as a terminal or ModemManager',
  ],
  [/inappropriate ioctl|is a directory/i, 'it is not a serial port'],
  [/baud/i, 'the port does not support that baud rate'],
];

const NETWORK_CAUSES: Record<string, string> = {
  EACCES: 'permission denied. Ports below 1024 need special rights',
  EADDRINUSE: 'the address is in use. Stop the program that listens there, or choose another port',
  EADDRNOTAVAIL: 'this machine has no such address',
  EAI_AGAIN: 'the host name could not be looked up',
  ECONNREFUSED: 'nothing listens there',
  ECONNRESET: 'the other side reset the connection',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  ENOTFOUND: 'the host name is not known',
  ETIMEDOUT: 'the host does not answer',
};

export function causeOf(endpoint: Endpoint, error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  if (endpoint.type !== 'serial') return NETWORK_CAUSES[codeOf(error)] ?? message;
  // The path is the user's text, and may hold any of the words.
  const words = message.replace(`open ${endpoint.path}`, '');
  return SERIAL_CAUSES.find(([pattern]) => pattern.test(words))?.[1] ?? message;
}

export function openingError(endpoint: Endpoint, error: unknown): InputError {
  const verb = { serial: 'open', connect: 'connect to', listen: 'listen on' }[endpoint.type];
  return new InputError(`cannot ${verb} ${endpointName(endpoint)}: ${causeOf(endpoint, error)}`, {
    cause: error,
  });
}
