import { SNIFFER_PROTOCOLS, type SnifferProtocol, type SnifferStatus } from '../../../shared/model/sniffer';
import { startsLikeZep } from '../../wire/capture/zep';
import { NrfDecoder } from '../../wire/sniffer/nrf';
import { isText } from '../../wire/sniffer/reception';
import { SensniffDecoder } from '../../wire/sniffer/sensniff-decoder';
import { SNIFFER_BAUD } from './driver';

/** Says what is on a line that gives no frames. It never quotes the bytes: a mote's log may hold keys. */

export type Trouble = NonNullable<SnifferStatus['trouble']>;

export interface LineFacts {
  /** The protocol that was asked for or detected. */
  protocol: SnifferProtocol | null;
  /** Null over TCP. */
  baud: number | null;
  /** Frames have come over this line, so its settings are right. */
  proven?: boolean;
}

const USUAL_BAUD = 115_200;
const FLASH = 'Flash it with sensniff or the nRF Sniffer for 802.15.4, or choose another port.';
const NAMES = { sensniff: 'sensniff', nrf: "the nRF sniffer's protocol" };

function shareOf(sample: Uint8Array, test: (byte: number) => boolean): number {
  return sample.filter(test).length / sample.length;
}

export function looksLikeText(sample: Uint8Array): boolean {
  return shareOf(sample, isText) >= 0.9;
}

/** What lies between two delimiters. */
function delimited(sample: Uint8Array, delimiter: number): Uint8Array[] {
  const bodies: Uint8Array[] = [];
  for (let at = sample.indexOf(delimiter), end; (end = sample.indexOf(delimiter, at + 1)) >= 0; at = end) {
    if (end > at + 1) bodies.push(sample.subarray(at + 1, end));
  }
  return bodies;
}

function unescaped(body: Uint8Array, escape: number, mask: number): Uint8Array {
  return body
    .map((byte, i) => (body[i - 1] === escape ? byte ^ mask : byte))
    .filter((_, i) => body[i] !== escape);
}

/** Contiki's requests for a prefix and its address, its debug lines, or a whole IPv6 packet (RFC 1055). */
function isSlip(sample: Uint8Array): boolean {
  return delimited(sample, 0xc0).some((body) => {
    const text = Buffer.from(body).toString('latin1');
    if (/^(\?P|!M[\da-f]{16}|\r[ -~]{8,}\s*)$/i.test(text)) return true;
    const packet = Buffer.from(text.replaceAll('\xdb\xdc', '\xc0').replaceAll('\xdb\xdd', '\xdb'), 'latin1');
    return (
      packet.length >= 40 && packet.readUInt8(0) >> 4 === 6 && packet.readUInt16BE(4) === packet.length - 40
    );
  });
}

/** An HDLC frame under OpenWSN's flow control, with a known type and a good FCS (RFC 1662, appendix C). */
function isOpenWsn(sample: Uint8Array): boolean {
  const stream = unescaped(
    sample.filter((byte) => byte !== 0x11 && byte !== 0x13),
    0x12,
    0x10,
  );
  return delimited(stream, 0x7e).some((escaped) => {
    const body = unescaped(escaped, 0x7d, 0x20);
    let crc = 0xffff;
    for (const byte of body) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
    }
    return crc === 0xf0b8 && 'DSVIWUECPF'.includes(String.fromCharCode(body[0] ?? 0));
  });
}

/** `7a`, a packet with its length in the first or second byte and a small type, and `7e 0a`. */
function isSdnWise(sample: Uint8Array): boolean {
  const endsAfter = (at: number, length = 0): boolean =>
    length >= 10 &&
    length <= 116 &&
    (sample[at + 7] ?? 0) < 16 &&
    sample[at + 1 + length] === 0x7e &&
    sample[at + 2 + length] === 0x0a;
  return sample.some(
    (byte, at) => byte === 0x7a && (endsAfter(at, sample[at + 1]) || endsAfter(at, sample[at + 2])),
  );
}

const OTHER_DEVICES = [
  { name: 'an RPL border router, which speaks SLIP', test: isSlip },
  { name: 'an OpenWSN mote', test: isOpenWsn },
  { name: 'an SDN-WISE sink', test: isSdnWise },
];

/** The device on the line, if it is known to be no sniffer. */
export function otherDevice(sample: Uint8Array): string | null {
  return OTHER_DEVICES.find(({ test }) => test(sample))?.name ?? null;
}

function speaks(protocol: SnifferProtocol, sample: Uint8Array): boolean {
  if (protocol === 'nrf') return new NrfDecoder().push(sample).some(({ type }) => type === 'frame');
  const decoder = new SensniffDecoder();
  return decoder.push(sample, 0).length + decoder.settle().length > 0;
}

/** A line that is read too fast shows each bit several times over, so its bytes are a run or two of equal bits. */
function isStretched(byte: number): boolean {
  const edges = (byte ^ (byte >> 1)) & 0x7f;
  return edges.toString(2).replaceAll('0', '').length <= 2;
}

function garbage(sample: Uint8Array, baud: number | null): Trouble {
  if (baud === null) {
    return {
      message: 'What arrives is no sniffer protocol.',
      advice: startsLikeZep(sample)
        ? 'It looks like ZEP, which must be sent over UDP.'
        : `Check the port number, and the baud rate of the serial bridge: sensniff sends at ${SNIFFER_BAUD}.`,
    };
  }
  const slower = shareOf(sample, isStretched) > 0.7;
  const rates = [SNIFFER_BAUD, USUAL_BAUD, 57_600, 38_400, 9600];
  const next = rates.find((rate) => (slower ? rate < baud : rate !== baud)) ?? SNIFFER_BAUD;
  return {
    message: `Only garbage arrives at ${baud} baud${slower ? ', as from a device that sends more slowly' : ''}.`,
    advice: `The baud rate is probably wrong: try ${next}. sensniff sends at ${SNIFFER_BAUD} unless it was built otherwise, and most other mote firmware at ${USUAL_BAUD}.`,
  };
}

function turnedToGarbage(baud: number | null): Trouble {
  return {
    message: `Garbage arrives where frames came before${baud === null ? '' : `, at the same ${baud} baud`}.`,
    advice: 'Reset the device, and check its cable and its power.',
  };
}

/** `sample` is what has arrived since the last message. */
export function diagnose(sample: Uint8Array, { protocol, baud, proven }: LineFacts): Trouble {
  if (sample.length === 0) {
    return {
      message: 'Nothing arrives, and the device does not answer.',
      advice: `Check that this is the sniffer's port, that it runs sniffer firmware, and that the baud rate fits (${SNIFFER_BAUD} for sensniff). Then reset the device.`,
    };
  }
  const spoken = SNIFFER_PROTOCOLS.find((other) => other !== protocol && speaks(other, sample));
  if (spoken && protocol) {
    return {
      message: `The device speaks ${NAMES[spoken]}, not ${NAMES[protocol]}.`,
      advice: `Choose the protocol "${spoken}", or leave it to be detected.`,
    };
  }
  const device = otherDevice(sample);
  if (device) return { message: `The device is ${device}, not a sniffer.`, advice: FLASH };
  if (!looksLikeText(sample)) return proven ? turnedToGarbage(baud) : garbage(sample, baud);
  return {
    message: 'The device prints log text, but no frames.',
    advice: `The baud rate is right, but it seems to run other firmware. ${FLASH}`,
  };
}

export function quietChannel(channel: number | null): Trouble {
  return {
    message: `The sniffer works, but has heard nothing on ${channel === null ? 'its channel' : `channel ${channel}`}.`,
    advice: 'Survey the channels to find the network, or move the sniffer closer to it.',
  };
}

export function notTuned(wanted: number, actual: number | null, refused: boolean): Trouble {
  const stays = actual === null ? '' : ` It stays on channel ${actual}.`;
  return refused
    ? {
        message: `The sniffer refuses channel ${wanted}.${stays}`,
        advice: 'Choose a channel that its radio has: 11 to 26 at 2.4 GHz.',
      }
    : {
        message: `The sniffer does not answer the command to go to channel ${wanted}.${stays}`,
        advice: 'Old firmware takes no commands: update it, or set the channel when building it.',
      };
}
