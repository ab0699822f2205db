import { dataFrame, GIVEN_CONTEXTS, ip, linkBetween } from './ip-packets';
import { ipv6Packet } from '../../main/wire/ipv6/packet';
import { emitDatagram, measureHeaders } from '../../main/wire/lowpan/datagram';
import { splitDatagram } from '../../main/wire/lowpan/split';
import { dio } from '../../main/wire/rpl/dio';
import { LowpanLayer } from '../../main/observe/dissect/lowpan/layer';

/** Short ways to make packets, and to let a 6LoWPAN layer hear them. */

export const link = linkBetween('0x0001', '0xbe12');
export const udp = (size = 24, fill = 0) => ({
  type: 'udp',
  sourcePort: 5683,
  destinationPort: 5683,
  data: Uint8Array.from({ length: size }, (_, i) => i + fill),
});
export const rpl = (message) => ({ type: 'rpl', message });
export const between = (payload, more) => ipv6Packet(ip('fd00::2'), ip('fd00::1'), payload, more);
export const local = (payload) => ipv6Packet(ip('fe80::ff:fe00:1'), ip('ff02::1a'), payload);
export const read = (layer, payload, timeUs = 0) => layer.read(dataFrame(payload), timeUs);
export const hear = (layer, packet, on = link) => read(layer, emitDatagram(packet, on));
export const rootAt = (dodagId, options = []) =>
  local(rpl(dio({ rank: 256, dodagId: ip(dodagId), options })));
export const flat = (fields) => fields.flatMap((field) => [field, ...flat(field.children)]);

/** The first fragment must have room for all compressed headers. */
export const splitTightly = (datagram, extraBytes) =>
  splitDatagram(datagram, measureHeaders(datagram, link).value.sentBytes + 16 + extraBytes, 1);

export function knowingLayer() {
  const layer = new LowpanLayer(GIVEN_CONTEXTS);
  hear(layer, rootAt('fd00::1'));
  return layer;
}
