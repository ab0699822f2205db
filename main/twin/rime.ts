import type { NodeId } from '../../shared/model/fields';
import { ByteWriter } from '../wire/bytes';
import { LONGEST_FRAME_BYTES, MAC_BYTES } from './phy';

/** Those of the public SDN-WISE firmware. */
const RIME_CHANNELS = { unicast: 29, broadcast: 30 };

/**
 * The firmware sends a packet behind Contiki's Rime header. Without it, Wireshark takes a Data packet for a
 * malformed one of Lightweight Mesh. A keep-alive has no payload, and the longest packets leave no room.
 */
export function behindRime(from: NodeId, to: NodeId | null, packet: Uint8Array): Uint8Array {
  if (packet.length === 0) return packet;
  const writer = new ByteWriter();
  if (to === null) writer.u16le(RIME_CHANNELS.broadcast);
  else writer.u16le(RIME_CHANNELS.unicast).u16(to);
  const payload = writer.u16(from).bytes(packet).finish();
  return MAC_BYTES + payload.length <= LONGEST_FRAME_BYTES ? payload : packet;
}
