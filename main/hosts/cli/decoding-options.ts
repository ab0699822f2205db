import type { Command } from 'commander';
import { fileError, InputError } from '../../../shared/input-error';
import { LIMITS } from '../../../shared/limits';
import type { Decoding } from '../../../shared/model/sniffer';

/** The flags that help the decoder. They are checked here and not by commander, whose messages quote the value. */

export interface DecodingOptions {
  key?: string[];
  keyFile?: string;
  context?: string[];
  longAddress?: string[];
}

const KEY_FORM =
  'a key is 32 hexadecimal digits, with its index from 0 to 255 before it if you like: 1:0011…eeff';

export function addDecodingOptions(command: Command): Command {
  const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];
  return command
    .option('--key <[index:]hex>', 'a key to decrypt with; repeatable', collect)
    .option('--key-file <file>', 'the same, one to a line, which keeps keys out of the shell’s history')
    .option('--context <[id=]prefix>', 'a 6LoWPAN context, such as 0=fd00::/64; repeatable', collect)
    .option('--long-address <address>', 'of a node that encrypts under a short one; repeatable', collect);
}

function keyOf(text: string): Decoding['keys'][number] | null {
  const digits = (part: string): string => part.replace(/0x|[\s:,"'-]/gi, '').toLowerCase();
  const isKey = (part: string): boolean => /^[0-9a-f]{32}$/.test(digits(part));
  if (isKey(text)) return { hex: digits(text) };
  const [, index, rest = ''] = /^\s*(\d{1,3})\s*[:=,\s](.*)$/s.exec(text) ?? [];
  return isKey(rest) && Number(index) <= 255 ? { hex: digits(rest), index: Number(index) } : null;
}

async function keysIn(path: string): Promise<Decoding['keys']> {
  if (keyOf(path)) throw new InputError('--key-file takes the name of a file. Give a key itself with --key.');
  const [{ readInputFile }, { decodeText }] = await Promise.all([
    import('../../formats/files'),
    import('../../formats/text'),
  ]);
  const keys = decodeText(path, await readInputFile(path))
    .text.split(/\r\n?|\n/)
    .flatMap((line, i) => {
      const text = line.replace(/#.*/, '').trim();
      const key = text === '' ? [] : keyOf(text);
      if (!key) throw fileError(path, `line ${i + 1}`, KEY_FORM);
      return key;
    });
  if (keys.length === 0) throw fileError(path, null, 'holds no key');
  return keys;
}

function addressOf(text: string): string {
  const bytes = /^[0-9a-f]{16}$/.test(text.replace(/^0x|[:.-]/gi, '').toLowerCase())
    ? text
        .replace(/^0x/i, '')
        .toLowerCase()
        .match(/[0-9a-f]{2}/g)
    : null;
  if (!bytes) throw new InputError('--long-address: give eight bytes, as in 00:12:74:01:00:01:01:01');
  return bytes.join(':');
}

export async function decodingOf(options: DecodingOptions): Promise<Decoding> {
  const { parsePrefix } = await import('../../wire/ipv6/address');
  const keys = (options.key ?? []).map((text, i, all) => {
    const key = keyOf(text);
    if (!key) throw new InputError(`--key${all.length > 1 ? `, number ${i + 1}` : ''}: ${KEY_FORM}`);
    return key;
  });
  const contexts = (options.context ?? []).map((text) => {
    const [, id = '0', prefix = ''] = /^(?:(\d+)=)?(.*)$/s.exec(text) ?? [];
    if (Number(id) <= 15 && parsePrefix(prefix)) return { id: Number(id), prefix };
    throw new InputError('--context: give a number from 0 to 15 and a prefix, as in 0=fd00::/64');
  });
  const filed = options.keyFile === undefined ? [] : await keysIn(options.keyFile);
  const decoding = {
    keys: [...keys, ...filed],
    contexts,
    addresses: (options.longAddress ?? []).map(addressOf),
  };
  if (Math.max(decoding.keys.length, decoding.addresses.length) > LIMITS.keys) {
    throw new InputError(`Give at most ${LIMITS.keys} keys, and as many long addresses.`);
  }
  return decoding;
}

/** For a message that quotes what was typed: a key may have been put in the wrong place. */
export function withoutKeys(message: string): string {
  return message.replace(
    /(?<![\w/\\.-])(0x)?([0-9a-f]{2}[:-]?){15,}[0-9a-f]{1,2}(?![\w/\\.-])/gi,
    '[hidden, as it may be a key]',
  );
}
