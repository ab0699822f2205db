import { emitFrame, macFrame } from '../../wire/ieee802154/frame';
import { emitAddressed, Recorder, type FrameListener } from '../capture';
import { CHANNEL, type Frame } from './frame';

const VERSION_2006 = 1;
/** A plain acknowledgement has every field of its frame control at 0 but the type (IEEE 802.15.4-2006, 7.2.2.3.1). */
const VERSION_OF_ACKS = 0;

/** Hears every transmission, and turns it into the bytes that a radio would send. */
export class Sniffer {
  private readonly recorder: Recorder;

  constructor(listener: FrameListener) {
    this.recorder = new Recorder(listener);
  }

  hear(startMs: number, frame: Frame<unknown>): void {
    this.recorder.record(startMs * 1000, bytesOf(frame), CHANNEL, null);
  }
}

function bytesOf(frame: Frame<unknown>): Uint8Array {
  const { type, from, to, sequence } = frame;
  if (type === 'ack') return emitFrame(macFrame({ type, version: VERSION_OF_ACKS, sequence }));
  const { payload } = frame;
  return emitAddressed(from, to, { type, version: VERSION_2006, sequence, ackRequest: to !== null, payload });
}
