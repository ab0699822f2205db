import { ByteWriter, WireError } from '../bytes';
import { emitRpl, rplCodeOf } from '../rpl/message';
import { checksumOf, sumOf } from './checksum';
import { emitExtension } from './extension';
import { fitting } from './fields';
import { emitIcmpv6, ICMPV6_CHECKSUM_AT, RPL_TYPE } from './icmpv6';
import { finalDestination, protocolAt, type Ipv6Packet } from './packet';
import { emitTcp, TCP_CHECKSUM_AT } from './tcp';
import { emitUdp, UDP_CHECKSUM_AT } from './udp';

const CHECKSUM_AT = {
  udp: UDP_CHECKSUM_AT,
  tcp: TCP_CHECKSUM_AT,
  icmpv6: ICMPV6_CHECKSUM_AT,
  rpl: ICMPV6_CHECKSUM_AT,
};

/** What follows the extension headers, with its checksum: a whole ICMPv6 message, for one. */
export function emitPayload(packet: Ipv6Packet): Uint8Array {
  const { payload } = packet;
  if (payload.type === 'other') return payload.data;
  if (payload.type === 'ipv6') return emitIpv6Packet(payload.packet);

  const writer = new ByteWriter();
  if (payload.type === 'udp') emitUdp(writer, payload);
  else if (payload.type === 'tcp') emitTcp(writer, payload);
  else if (payload.type === 'icmpv6') emitIcmpv6(writer, payload.message);
  else emitRpl(writer.u8(RPL_TYPE).u8(rplCodeOf(payload.message)).u16(0), payload.message);
  const bytes = writer.finish();

  const destination = finalDestination(packet);
  if (!destination) {
    throw new WireError('the checksum needs the final destination, which the routing header hides');
  }
  const sum = checksumOf(
    packet.source,
    destination,
    protocolAt(packet, packet.headers.length),
    bytes.length,
    sumOf(bytes),
  );
  const checksum = sum === 0 && payload.type === 'udp' ? 0xffff : sum;
  bytes.set([checksum >> 8, checksum & 0xff], CHECKSUM_AT[payload.type]);
  return bytes;
}

/** The extension headers from `first` on, and the payload. */
export function emitNextHeaders(packet: Ipv6Packet, first = 0): Uint8Array {
  const writer = new ByteWriter();
  for (const [index, header] of packet.headers.entries()) {
    if (index >= first) emitExtension(writer, header, protocolAt(packet, index + 1), packet.destination);
  }
  return writer.bytes(emitPayload(packet)).finish();
}

/** Uncompressed, as a border router takes it. Throws a WireError for a value that does not fit its field. */
export function emitIpv6Packet(packet: Ipv6Packet): Uint8Array {
  const rest = emitNextHeaders(packet);
  const classAndFlow =
    (fitting(packet.trafficClass, 8, 'traffic class') << 20) | fitting(packet.flowLabel, 20, 'flow label');
  const writer = new ByteWriter().uint(4, 0x6000_0000 | classAndFlow).u16(rest.length);
  writer.u8(protocolAt(packet, 0)).u8(packet.hopLimit).bytes(packet.source).bytes(packet.destination);
  return writer.bytes(rest).finish();
}
