import { counted } from '../../../../shared/units';
import { formatIpv6 } from '../../../wire/ipv6/address';
import { PROTOCOL_NAMES } from '../../../wire/ipv6/extension';
import {
  ERROR_REASONS,
  ICMPV6_NAMES,
  icmpTypeOf,
  quotedDestination,
  type Icmpv6Message,
} from '../../../wire/ipv6/icmpv6';
import {
  finalDestination,
  innermost,
  isPiece,
  rplInformationOf,
  type Ipv6Packet,
} from '../../../wire/ipv6/packet';
import { TCP_FLAGS, type Tcp } from '../../../wire/ipv6/tcp';
import { parseEnvelope } from '../../../wire/lowpan/envelope';
import { describeReceived, isAbort } from '../../../wire/lowpan/recoverable';
import { describeRpl } from '../../../wire/rpl/describe';

/** One line for the list of packets. */

const TCP_EVENTS = { SYN: TCP_FLAGS.synchronise, FIN: TCP_FLAGS.finish, RST: TCP_FLAGS.reset };

function describeIcmpv6(message: Icmpv6Message): string {
  const type = icmpTypeOf(message);
  const name = ICMPV6_NAMES[type] ?? `ICMPv6 type ${type}`;
  if ('sequence' in message) return `${name} ${message.sequence}`;
  if ('target' in message) return `${name} for ${formatIpv6(message.target)}`;
  if (message.type !== 'error') return name;
  const reason = ERROR_REASONS[type]?.[message.code];
  const destination = quotedDestination(message);
  return `${name}${reason ? ` (${reason})` : ''}${destination ? ` for ${formatIpv6(destination)}` : ''}`;
}

function describeTcp(tcp: Tcp): string {
  const events = Object.entries(TCP_EVENTS).flatMap(([name, mask]) => (tcp.flags & mask ? [name] : []));
  return [`TCP ${tcp.sourcePort} → ${tcp.destinationPort}`, ...events, counted(tcp.data.length, 'byte')].join(
    ', ',
  );
}

function describe(packet: Ipv6Packet): string {
  const { payload } = packet;
  const ends = (): string =>
    `${formatIpv6(packet.source)} → ${formatIpv6(finalDestination(packet) ?? packet.destination)}`;
  switch (payload.type) {
    case 'ipv6':
      return describe(payload.packet);
    case 'rpl':
      return describeRpl(payload.message);
    case 'udp':
      return `UDP ${payload.sourcePort} → ${payload.destinationPort}, ${counted(payload.data.length, 'byte')}, ${ends()}`;
    case 'tcp':
      return `${describeTcp(payload)}, ${ends()}`;
    case 'icmpv6':
      return `${describeIcmpv6(payload.message)}, ${ends()}`;
    case 'other': {
      if (payload.data.length === 0) return `IPv6, ${ends()}`;
      const name = isPiece(packet)
        ? 'IPv6 fragment'
        : (PROTOCOL_NAMES[payload.protocol] ?? `Protocol ${payload.protocol}`);
      return `${name}, ${counted(payload.data.length, 'byte')}, ${ends()}`;
    }
  }
}

export function summariseIp(ip: Ipv6Packet): string {
  const information = rplInformationOf(ip);
  let line = describe(ip);
  if (information?.rankError) line += ', rank error';
  if (information?.forwardingError) line += ', forwarding error';
  return innermost(ip).checksum === 'bad' ? `${line}, bad checksum` : line;
}

/** For a fragment that completes nothing, given the frame's payload. */
export function summariseFragment(payload: Uint8Array): string {
  const parsed = parseEnvelope(payload);
  if (!parsed.ok || !parsed.value.fragment) return 'Malformed fragment';
  const { fragment, body } = parsed.value;
  const datagram = `datagram ${fragment.tag}`;
  if (fragment.type === 'recoverable-ack') {
    return `Fragments received of ${datagram}: ${describeReceived(fragment.received)}`;
  }
  if (fragment.type === 'recoverable' && isAbort(fragment)) return `Gives up ${datagram}`;
  const whole = fragment.datagramBytes === null ? '' : ` (${counted(fragment.datagramBytes, 'byte')})`;
  if (fragment.offsetBytes === 0) return `Start of ${datagram}${whole}`;
  return `Bytes ${fragment.offsetBytes} to ${fragment.offsetBytes + body.length - 1} of ${datagram}${whole}`;
}
