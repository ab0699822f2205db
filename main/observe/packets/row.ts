import type { PacketDetail, PacketRow } from '../../../shared/model/packets';
import { toHex } from '../../wire/bytes';
import type { CapturedFrame } from '../../wire/captured-frame';
import { Trace } from '../../wire/trace';
import type { Decoded, Recollection } from '../dissect/decoded';
import type { Dissector } from '../dissect/dissector';
import { summarise } from '../dissect/summary';

/** A frame as people read it: one line, or the whole decoded tree. */

const CHECKSUMS = { good: 'right', bad: 'wrong', unchecked: 'not checked' };

export function secondsSince(startUs: number, frame: CapturedFrame): number {
  return (frame.timeUs - startUs) / 1e6;
}

export function rowOf(frame: CapturedFrame, decoded: Decoded, repeat: boolean, startUs: number): PacketRow {
  return {
    number: frame.number,
    timeS: secondsSince(startUs, frame),
    channel: frame.channel,
    rssi: frame.rssi,
    source: decoded.mac?.source ?? null,
    destination: decoded.mac?.destination ?? null,
    kind: decoded.kind,
    lengthBytes: frame.bytes.length,
    summary: summarise(decoded),
    repeat,
    cause: decoded.fault?.cause ?? null,
  };
}

/** A damaged file can hold a time that no calendar has. */
function formatInstant(timeUs: number): string {
  const wholeUs = Math.floor(timeUs);
  const date = new Date(Math.floor(wholeUs / 1000));
  if (timeUs < 0 || Number.isNaN(date.getTime())) return 'not valid';
  return date
    .toISOString()
    .replace('T', ' ')
    .replace('Z', `${String(wholeUs % 1000).padStart(3, '0')} UTC`);
}

/** What the sniffer says about the frame, as against what the frame says. */
function traceReception(trace: Trace, frame: CapturedFrame, repeat: boolean): void {
  const length = `${frame.bytes.length} bytes${frame.truncated ? ', cut short' : ''}`;
  trace.open('Reception');
  trace.note('time', formatInstant(frame.timeUs));
  trace.note('length', length);
  trace.note('checksum', CHECKSUMS[frame.fcs]);
  if (frame.channel !== null) trace.note('channel', frame.channel);
  if (frame.rssi !== null) trace.note('signal', `${Math.round(frame.rssi * 10) / 10} dBm`);
  if (frame.lqi !== null) trace.note('link quality', frame.lqi);
  if (frame.asn !== null) trace.note('slot number (ASN)', frame.asn);
  if (frame.sniffer > 0) trace.note('sniffer', frame.sniffer + 1);
  if (repeat) trace.note('repeat', "a retransmission, or a second sniffer's copy");
  trace.close(frame.channel === null ? length : `${length} on channel ${frame.channel}`);
}

export function detailOf(
  dissector: Dissector,
  frame: CapturedFrame,
  recollection: Recollection,
  repeat: boolean,
  startUs: number,
): PacketDetail {
  const trace = new Trace(frame.bytes);
  traceReception(trace, frame, repeat);
  const decoded = dissector.explain(frame, recollection, trace);
  return {
    row: rowOf(frame, decoded, repeat, startUs),
    fields: trace.fields,
    buffers: trace.buffers.map(({ name, bytes }) => ({ name, hex: toHex(bytes) })),
    fault: decoded.fault,
  };
}
