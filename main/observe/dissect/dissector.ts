import type { Fault, FrameKind } from '../../../shared/model/packets';
import type { Decoding } from '../../../shared/model/sniffer';
import { counted } from '../../../shared/units';
import { hexOf, sameBytes, toHex } from '../../wire/bytes';
import type { CapturedFrame } from '../../wire/captured-frame';
import { formatShort } from '../../wire/ieee802154/address';
import { VERSION_2015 } from '../../wire/ieee802154/control';
import { readFrame, type MacFrame, type Unseal } from '../../wire/ieee802154/frame';
import { parseMpx } from '../../wire/ieee802154/mpx';
import { MPX_GROUP } from '../../wire/ieee802154/payload-ie';
import type { Trace } from '../../wire/trace';
import type { Decoded, Recollection } from './decoded';
import { isZigbeeData, wisunFrameName } from './foreign';
import { LowpanLayer } from './lowpan/layer';
import { SdnWiseLayer } from './sdn-wise-layer';
import { Decryptor, type Sealed } from './security/decryptor';
import { SixpLayer } from './sixp-layer';

const NOTHING_RECALLED: Recollection = { asn: null, reassembled: null };
const BAD_FCS: Fault = {
  cause: 'bad-fcs',
  detail: 'The checksum is wrong, so any of the fields may be wrong too.',
};

/** One reading of one frame. */
interface Reading {
  frame: CapturedFrame;
  decoded: Decoded;
  /** Null on the first reading of a sound frame, which is the only one to learn from. */
  recollection: Recollection | null;
  trace: Trace | undefined;
}

function kindOf(mac: MacFrame): FrameKind {
  switch (mac.type) {
    case 'beacon':
      return mac.version === VERSION_2015 ? 'eb' : 'beacon';
    case 'ack':
    case 'command':
      return mac.type;
    case 'data':
    case 'multipurpose':
      return 'data';
    default:
      return 'unknown';
  }
}

function showBytes(trace: Trace | undefined, name: string, bytes: Uint8Array): void {
  if (bytes.length > 0) trace?.read(name, toHex(bytes), bytes, 0, bytes.length);
}

function malformed(layer: string, error: string): Fault {
  return { cause: 'malformed-payload', detail: `${layer}: ${error}` };
}

/** Reads frames through all their layers. It never throws: what stops it becomes the frame's fault. */
export class Dissector {
  private readonly decryptor: Decryptor;
  private readonly lowpan: LowpanLayer;
  private readonly sixp = new SixpLayer();
  private readonly sdnWise = new SdnWiseLayer();

  private repeatable: { bytes: Uint8Array; decoded: Decoded } | null = null;

  constructor(decoding: Decoding) {
    this.decryptor = new Decryptor(decoding);
    this.lowpan = new LowpanLayer(decoding.contexts);
  }

  /** Call in the order of the capture: it learns from each frame that is not damaged. */
  dissect(frame: CapturedFrame): Decoded {
    if (frame.fcs === 'bad' || frame.truncated) return this.read(frame, NOTHING_RECALLED, undefined);
    // A retry, a copy or a strobe reads as before, and has nothing to teach.
    if (this.repeatable && sameBytes(frame.bytes, this.repeatable.bytes)) return this.repeatable.decoded;
    const decoded = this.read(frame, null, undefined);
    const { kind, ip, mac, reassembled, fault } = decoded;
    const settled = ip?.addressesKnown && !reassembled && !fault && !mac?.security;
    if (kind !== 'ack') this.repeatable = settled ? { bytes: frame.bytes, decoded } : null;
    return decoded;
  }

  /** Reads an earlier frame again, and changes nothing. */
  explain(frame: CapturedFrame, recollection: Recollection, trace?: Trace): Decoded {
    return this.read(frame, recollection, trace);
  }

  /** What had to be guessed, in plain sentences. */
  notes(): string[] {
    return [this.decryptor, this.sixp, this.sdnWise, this.lowpan].flatMap((layer) => layer.notes());
  }

  private read(frame: CapturedFrame, recollection: Recollection | null, trace: Trace | undefined): Decoded {
    const decoded: Decoded = {
      kind: 'unknown',
      mac: null,
      decrypted: false,
      sixp: null,
      ip: null,
      sdnWise: null,
      fault: null,
      asn: null,
      reassembled: null,
    };
    // Noise makes the codecs throw on most frames, and a stack trace costs more than reading the frame.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    try {
      this.readLayers({ frame, decoded, recollection, trace });
    } catch (error) {
      // A defect in one decoder must not end a capture that has run for days.
      decoded.fault = malformed('Internal error', error instanceof Error ? error.message : String(error));
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
    trace?.closeAll();
    if (frame.fcs === 'bad') decoded.fault = BAD_FCS;
    else if (frame.truncated) {
      const detail = `The capture holds only the first ${counted(frame.bytes.length, 'byte')} of it.`;
      decoded.fault = { cause: 'truncated', detail };
    }
    return decoded;
  }

  private readLayers(reading: Reading): void {
    const { frame, decoded, trace } = reading;
    const unseal: Unseal = (mac, security, privateAt) =>
      this.unseal(reading, { frame, mac, security, privateAt });
    const { frame: mac, error } = readFrame(frame.bytes, trace, frame.truncated ? undefined : unseal);
    decoded.mac = mac;
    if (mac) decoded.kind = kindOf(mac);
    if (!mac || error !== null) {
      decoded.fault = { cause: 'malformed-mac', detail: `IEEE 802.15.4: ${error ?? ''}` };
      return;
    }
    if (reading.recollection === null) this.decryptor.learn(frame, mac);
    if (mac.ciphertext) return;

    if (decoded.kind === 'unknown') {
      showBytes(trace, 'content', mac.payload);
      decoded.fault = { cause: 'unknown-payload', detail: `IEEE 802.15.4 ${mac.type} frames are not read.` };
    } else if (mac.type === 'data' && mac.payload.length === 0 && mac.payloadIes.length === 0) {
      if (wisunFrameName(mac) === null) decoded.kind = 'keepalive';
    } else {
      const carriesData = decoded.kind === 'data';
      if (mac.payloadIes.length > 0) this.readIes(reading, mac);
      if (carriesData && mac.payload.length > 0) this.readPayload(reading, mac);
      else showBytes(trace, 'payload', mac.payload);
    }
  }

  private unseal({ decoded, recollection, trace }: Reading, sealed: Sealed): Uint8Array | null {
    const { mac } = sealed;
    if (!mac.ciphertext && mac.mic.length === 0) return null;
    const outcome = recollection
      ? this.decryptor.reopen(sealed, recollection.asn)
      : this.decryptor.open(sealed);
    if (outcome.fault) {
      // A frame that is only authenticated can be read all the same.
      if (mac.ciphertext) decoded.fault = outcome.fault;
      trace?.note(mac.ciphertext ? 'Not decrypted' : 'Integrity not confirmed', outcome.fault.detail);
      return null;
    }
    decoded.decrypted = mac.ciphertext !== null;
    decoded.asn = outcome.asn;
    trace?.note('Integrity', mac.mic.length > 0 ? 'confirmed' : 'unknown: the frame has no integrity code');
    if (outcome.asn !== null) trace?.note('Slot number in the nonce', outcome.asn);
    return outcome.clear;
  }

  private readIes(reading: Reading, mac: MacFrame): void {
    const { frame, decoded, recollection, trace } = reading;
    for (const ie of mac.payloadIes) {
      const sixp = decoded.sixp ? null : this.sixp.read(mac, ie, frame.number, recollection === null, trace);
      if (sixp) {
        decoded.kind = 'sixp';
        if (sixp.ok) decoded.sixp = sixp.value;
        else decoded.fault = malformed('6P', sixp.error);
      } else if (ie.type === 'other' && ie.group === MPX_GROUP) this.readMpx(reading, mac, ie.content);
      trace?.closeAll();
      if (decoded.fault) return;
    }
  }

  private readMpx(reading: Reading, mac: MacFrame, content: Uint8Array): void {
    const { decoded, trace } = reading;
    trace?.open('MPX');
    const mpx = parseMpx(content, trace);
    trace?.close();
    if (!mpx.ok) {
      decoded.fault = malformed('MPX', mpx.error);
      return;
    }
    const { carries, multiplexId, payload } = mpx.value;
    if (carries === 'lowpan' && this.readLowpan(reading, { ...mac, payload })) return;
    showBytes(trace, carries === 'eapol' ? 'EAPOL' : 'payload', payload);
    if (carries === 'eapol') decoded.kind = 'eapol';
    else if (carries !== 'abort') {
      const detail =
        multiplexId === null
          ? 'MPX: fragments are not put together.'
          : `MPX: the payload with multiplex ID ${formatShort(multiplexId)} is not read.`;
      decoded.fault = { cause: 'unknown-payload', detail };
    }
  }

  /** SDN-WISE goes first, because its length byte can look like a 6LoWPAN dispatch. */
  private readPayload(reading: Reading, mac: MacFrame): void {
    const { frame, decoded, recollection, trace } = reading;
    const sdnWise = this.sdnWise.read(mac, frame.number, recollection === null, trace);
    if (sdnWise) {
      decoded.kind = sdnWise.kind;
      if (sdnWise.parsed.ok) decoded.sdnWise = sdnWise.parsed.value;
      else decoded.fault ??= malformed('SDN-WISE', sdnWise.parsed.error);
    } else if (isZigbeeData(mac)) {
      showBytes(trace, 'Zigbee', mac.payload);
      decoded.fault ??= { cause: 'zigbee', detail: 'Zigbee is recognised, but not decoded.' };
    } else if (!this.readLowpan(reading, mac)) {
      showBytes(trace, 'payload', mac.payload);
      const detail = `The payload begins with ${hexOf(mac.payload[0] ?? 0)}, and is not 6LoWPAN, SDN-WISE or Zigbee.`;
      decoded.fault ??= { cause: 'unknown-payload', detail };
    }
  }

  private readLowpan({ frame, decoded, recollection, trace }: Reading, mac: MacFrame): boolean {
    const read = recollection
      ? this.lowpan.reread(mac, recollection.reassembled, trace)
      : this.lowpan.read(mac, frame.timeUs);
    if (!read) return false;
    decoded.kind = read.kind;
    decoded.ip = read.ip;
    decoded.reassembled = read.reassembled;
    decoded.fault ??= read.fault;
    return true;
  }
}
