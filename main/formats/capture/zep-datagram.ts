import { ZEP_PORT } from '../../../shared/zep-port';
import { parseZep, startsLikeZep, type ZepData } from '../../wire/capture/zep';
import { LINK_TYPES } from './link-types';
import { bytesOf, type Packet } from './records';

/** Finds the ZEP message in a packet of a wired network. */

const ETHERTYPES = { ip: [0x0800, 0x86dd], vlan: [0x8100, 0x88a8, 0x9100] };
const UDP = 17;
const UDP_HEADER_BYTES = 8;
/** RFC 8200, section 4: hop-by-hop options, routing and destination options. */
const IPV6_EXTENSIONS = [0, 43, 60];
const LONGEST_ZEP = 32 + 127;

function afterEthertype({ view, end }: Packet, typeAt: number, payloadAt: number): number | null {
  for (let [type, at] = [typeAt, payloadAt]; at <= end; type = at + 2, at += 4) {
    if (ETHERTYPES.ip.includes(view.getUint16(type))) return at;
    if (!ETHERTYPES.vlan.includes(view.getUint16(type))) break;
  }
  return null;
}

function ipStart(packet: Packet): number | null {
  const { start } = packet;
  switch (packet.from.linkType) {
    case LINK_TYPES.ethernet:
      return afterEthertype(packet, start + 12, start + 14);
    case LINK_TYPES.linuxCooked:
      return afterEthertype(packet, start + 14, start + 16);
    case LINK_TYPES.linuxCooked2:
      return afterEthertype(packet, start, start + 20);
    // The address family has another number on each system, so the IP header's own version decides.
    case LINK_TYPES.bsdLoopback:
    case LINK_TYPES.openBsdLoopback:
      return start + 4;
    default:
      return start;
  }
}

function udpStart({ view, end }: Packet, ip: number): number | null {
  if (ip + 20 > end) return null;
  const version = view.getUint8(ip) >> 4;
  if (version === 4) {
    const laterFragment = (view.getUint16(ip + 6) & 0x1fff) !== 0;
    return view.getUint8(ip + 9) === UDP && !laterFragment ? ip + (view.getUint8(ip) & 0x0f) * 4 : null;
  }
  if (version !== 6) return null;
  let next = view.getUint8(ip + 6);
  let at = ip + 40;
  while (IPV6_EXTENSIONS.includes(next) && at + 2 <= end) {
    next = view.getUint8(at);
    at += (view.getUint8(at + 1) + 1) * 8;
  }
  return next === UDP ? at : null;
}

/** Off the usual port, the lengths must agree exactly. `missing` counts the frame's bytes that were not stored. */
export function zepIn(packet: Packet): { zep: ZepData; missing: number } | null {
  const { view, end } = packet;
  const ip = ipStart(packet);
  const udp = ip === null ? null : udpStart(packet, ip);
  if (udp === null || udp + UDP_HEADER_BYTES > end) return null;
  const start = udp + UDP_HEADER_BYTES;
  const length = view.getUint16(udp + 4) - UDP_HEADER_BYTES;
  if (length < 0) return null;
  const stored = bytesOf(view, start, Math.min(end, start + length));
  if (!startsLikeZep(stored)) return null;

  let datagram = stored;
  if (stored.length < length) {
    datagram = new Uint8Array(Math.max(stored.length, Math.min(length, LONGEST_ZEP)));
    datagram.set(stored);
  }
  const parsed = parseZep(datagram, view.getUint16(udp) === ZEP_PORT || view.getUint16(udp + 2) === ZEP_PORT);
  if (!parsed.ok || parsed.value.type !== 'data') return null;
  const zep = parsed.value;
  const room = stored.length - (zep.frame.byteOffset - datagram.byteOffset);
  if (room <= 0) return null;
  const missing = Math.max(0, zep.frame.length - room);
  if (missing > 0) zep.frame = zep.frame.subarray(0, room);
  return { zep, missing };
}
