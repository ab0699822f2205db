import type { NodeId } from '../../shared/model/fields';
import type { CapturedFrame } from '../wire/captured-frame';
import { formatShort } from '../wire/ieee802154/address';
import { emitFrame, macFrame, type MacFrame } from '../wire/ieee802154/frame';

/** What the sniffers of all MAC layers share. */

export type FrameListener = (frame: CapturedFrame) => void;

/** Every run starts at this instant, so that a seed fixes the whole capture. */
const EPOCH_US = Date.UTC(2025, 0, 1) * 1000;
/** Contiki-NG's default. */
const PAN = 0xabcd;
const BROADCAST = 0xffff;

/** Numbers and stamps the frames of a run. */
export class Recorder {
  private frames = 0;

  constructor(private readonly listener: FrameListener) {}

  record(sinceStartUs: number, bytes: Uint8Array, channel: number, asn: number | null): void {
    this.listener({
      number: ++this.frames,
      timeUs: EPOCH_US + Math.round(sinceStartUs),
      bytes,
      fcs: 'good',
      truncated: false,
      channel,
      rssi: null,
      lqi: null,
      asn,
      sniffer: 0,
    });
  }
}

/** A frame from one short address to another, or to all. */
export function emitAddressed(
  from: NodeId,
  to: NodeId | null,
  fields: Partial<MacFrame> & Pick<MacFrame, 'type'>,
): Uint8Array {
  const frame = macFrame(fields);
  frame.destinationPan = PAN;
  frame.destination = formatShort(to ?? BROADCAST);
  frame.source = formatShort(from);
  return emitFrame(frame);
}
