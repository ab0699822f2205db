import type { MessagePort } from 'node:worker_threads';
import type { OpenedProject } from '../../../shared/api';
import type { ObservedNetwork } from '../../../shared/model/observed';
import type { Decoding } from '../../../shared/model/sniffer';
import { observedSite } from '../../observe/site';
import type { CapturedFrame } from '../../wire/captured-frame';
import { packetCalls, type PacketCalls } from '../capture/observation';
import { OpenCapture, type CaptureListener, type CaptureSource } from '../capture/open-capture';
import { Failure } from '../failure';
import { answerCalls } from './thread';

/** One capture, from a file or live. A worker serves one, and ends with it. */
export interface CaptureCalls extends PacketCalls {
  /** For a file, it resolves once the first frames have been read. */
  open: (source: CaptureSource, decoding: Decoding) => Promise<void>;
  /** `skipped` frames came before these, and were not sent for lack of time. */
  add: (frames: CapturedFrame[], skipped: number) => void;
  setDecoding: (decoding: Decoding) => Promise<void>;
  observedAt: (timeS: number) => ObservedNetwork;
  project: (timeS: number) => Promise<Omit<OpenedProject, 'path'>>;
  /** The kept frames with these numbers, both included. */
  frames: (first: number, last: number) => CapturedFrame[];
}

export type CaptureEvents = CaptureListener;

export function serveCapture(port: MessagePort): void {
  let capture: OpenCapture | undefined;
  const opened = (): OpenCapture => {
    if (!capture) throw new Failure('The capture was not opened.');
    return capture;
  };
  const calls: CaptureCalls = {
    ...packetCalls(() => opened().observation.store),
    open: (source, decoding) => {
      capture = new OpenCapture(source, {
        update: (update) => void notify('update', update),
        failed: (message) => void notify('failed', message),
      });
      return capture.decode(decoding);
    },
    add: (frames, skipped) => {
      opened().add(frames, skipped);
    },
    setDecoding: (decoding) => opened().decode(decoding),
    observedAt: (timeS) => opened().observation.analysis.networkAt(timeS),
    project: async (timeS) => {
      const { source, observation } = opened();
      const site = observedSite(source.name, observation.analysis, timeS);
      return (await import('../ready-site')).readySite(source.name, site, {});
    },
    frames: (first, last) => [...opened().observation.store.frames(`frame:${first}-${last}`)],
  };
  const notify = answerCalls<CaptureEvents>(port, calls);
}
