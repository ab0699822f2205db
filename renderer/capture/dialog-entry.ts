import { InputError } from '../../shared/input-error';
import type { Decoding, SnifferProtocol, SnifferSettings } from '../../shared/model/sniffer';
import { ZEP_PORT } from '../../shared/zep-port';
import { optionalNumber, wholeNumber } from '../components/number-entry';
import { LOOPBACK, readEndpoint, type EndpointDraft } from '../connecting/endpoint-entry';

/** Reads what is typed in the keys and connect dialogs. No complaint quotes the text, as it may be a key. */

export interface DecodingDraft {
  keys: { hex: string; index: string }[];
  contexts: { id: string; prefix: string }[];
  addresses: { hex: string }[];
}

export interface SnifferDraft extends EndpointDraft {
  protocol: SnifferProtocol | undefined;
  channel: string;
}

export const ZEP_ADDRESS = `${LOOPBACK}:${ZEP_PORT}`;

/** Takes any case and any separators, and the bytes of a C array, which may lack their leading zero. */
function hexDigits(name: string, text: string, count: number): string {
  const digits = text
    .toLowerCase()
    .replaceAll(/\b0x(?=[0-9a-f]\b)/g, '0')
    .replaceAll(/0x|[\s:,.{}"'-]/g, '');
  if (/[^0-9a-f]/.test(digits)) throw new InputError(`${name} may hold only the digits 0 to 9 and a to f.`);
  if (digits.length !== count) {
    throw new InputError(`${name} needs ${count} hexadecimal digits, and has ${digits.length}.`);
  }
  return digits;
}

function prefixOf(name: string, text: string): string {
  const [, address, bits = '64'] =
    /^([0-9a-f:]+)(?:\/(\d+))?$/.exec(text.replaceAll(/\s/g, '').toLowerCase()) ?? [];
  if (!address || !URL.canParse(`http://[${address}]`) || Number(bits) > 128) {
    throw new InputError(`${name} needs an IPv6 prefix, such as fd00::/64.`);
  }
  return `${address}/${Number(bits)}`;
}

/** Rows that were left empty do not count. */
export function readDecoding({ keys, contexts, addresses }: DecodingDraft): Decoding {
  const decoding: Decoding = { keys: [], contexts: [], addresses: [] };
  for (const [i, { hex, index }] of keys.entries()) {
    if (hex.trim() === '') continue;
    const name = `Key ${i + 1}`;
    decoding.keys.push({
      hex: hexDigits(name, hex, 32),
      index: optionalNumber(`${name}’s index`, index, 0, 255),
    });
  }
  for (const context of contexts.filter(({ prefix }) => prefix.trim() !== '')) {
    const id = wholeNumber('A context’s number', context.id, 0, 15);
    if (decoding.contexts.some((other) => other.id === id)) {
      throw new InputError(`Context ${id} is given twice.`);
    }
    decoding.contexts.push({ id, prefix: prefixOf(`Context ${id}`, context.prefix) });
  }
  for (const [i, { hex }] of addresses.entries()) {
    if (hex.trim() === '') continue;
    decoding.addresses.push(hexDigits(`Address ${i + 1}`, hex, 16).replaceAll(/..(?!$)/g, '$&:'));
  }
  return decoding;
}

export function readSniffer(draft: SnifferDraft): SnifferSettings {
  const endpoint = readEndpoint(draft);
  if (endpoint.type === 'listen') return { endpoint };
  return {
    endpoint,
    protocol: draft.protocol,
    channel: optionalNumber('The channel', draft.channel, 0, 255),
  };
}
