import { VERSION_2015 } from '../../wire/ieee802154/control';
import { parseFrame, type MacFrame } from '../../wire/ieee802154/frame';
import { innermost } from '../../wire/ipv6/packet';
import { parseDatagram } from '../../wire/lowpan/datagram';
import { parseEnvelope } from '../../wire/lowpan/envelope';

/** A frame with no payload, all of whose fields have a known length. */
function endsWithItsFields({ type, version, command, headerIes, payloadIes }: MacFrame): boolean {
  if (type === 'ack' && version < VERSION_2015) return true;
  // Two zeros read as an empty header IE, so one of unknown type proves nothing.
  return command !== null || payloadIes.length > 0 || headerIes.at(-1)?.type === 'time-correction';
}

/** An IP checksum covers the length, so even zeros that are added or taken away make it fail. */
function endsWithItsPacket({ payload, source, destination }: MacFrame): boolean {
  const envelope = parseEnvelope(payload);
  if (!envelope.ok) return false;
  const { fragment, body } = envelope.value;
  if (fragment) {
    return fragment.type === 'next' && fragment.offsetBytes + body.length === fragment.datagramBytes;
  }
  const { packet, fault } = parseDatagram(body, { source, destination, contexts: [], root: null });
  return fault === null && packet !== null && innermost(packet).checksum === 'good';
}

/** Whether a frame's own content proves that it ends exactly here. Many frames cannot tell. */
export function provesWhole(bytes: Uint8Array): boolean {
  const parsed = parseFrame(bytes);
  if (!parsed.ok || parsed.value.security) return false;
  const frame = parsed.value;
  return frame.payload.length === 0
    ? endsWithItsFields(frame)
    : frame.type === 'data' && endsWithItsPacket(frame);
}
