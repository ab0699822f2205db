import type { Fault, FrameKind } from '../../../shared/model/packets';
import type { MacFrame } from '../../wire/ieee802154/frame';
import type { Ipv6Packet } from '../../wire/ipv6/packet';
import type { Packet } from '../../wire/sdn-wise/packet';
import type { SixpMessage } from '../../wire/sixtop/message';

/** What a frame's decoding owed to earlier frames. With it, the frame can be decoded again by itself. */
export interface Recollection {
  /** The slot number that decrypted it. */
  asn: number | null;
  /** The datagram that this fragment completed, in whatever form the reassembler needs to read it again. */
  reassembled: Uint8Array | null;
}

/** The layers of one frame, as far as they could be read. */
export interface Decoded extends Recollection {
  kind: FrameKind;
  /** After decryption, where that succeeded. */
  mac: MacFrame | null;
  decrypted: boolean;
  sixp: SixpMessage | null;
  /** The outermost packet that this frame holds or completes. */
  ip: Ipv6Packet | null;
  sdnWise: Packet | null;
  fault: Fault | null;
}
