import type { NodeId } from '../../../shared/model/fields';
import { MAC_BYTES } from '../phy';

/** What CSMA puts on the air. */

export const CHANNEL = 26;
const ACK_BYTES = 5;

export interface DataFrame<Message> {
  type: 'data';
  from: NodeId;
  /** Null for a broadcast. */
  to: NodeId | null;
  sequence: number;
  /** The message as it is sent, which sets the airtime. */
  payload: Uint8Array;
  message: Message;
  /** It has reached its receiver, whatever became of the acknowledgement. For the run's records alone. */
  arrived: boolean;
}

/** On the air it has no addresses. */
export interface AckFrame {
  type: 'ack';
  from: NodeId;
  to: NodeId;
  sequence: number;
}

export type Frame<Message> = DataFrame<Message> | AckFrame;

/** Checksum included. */
export function frameBytes(frame: Frame<unknown>): number {
  return frame.type === 'ack' ? ACK_BYTES : MAC_BYTES + frame.payload.length;
}
