import type { PacketDetail, PacketPage } from '../../../shared/model/packets';
import type { Decoding } from '../../../shared/model/sniffer';
import { PcapngWriter } from '../../formats/capture/write';
import { Analysis } from '../../observe/analysis';
import { PacketStore, type PacketLimits } from '../../observe/packets/store';
import type { CapturedFrame } from '../../wire/captured-frame';

/** Frames, both understood and kept, for a window. */
export class Observation {
  readonly analysis: Analysis;
  readonly store: PacketStore;

  constructor(decoding: Decoding, limits?: Partial<PacketLimits>) {
    this.analysis = new Analysis(decoding);
    this.store = new PacketStore(this.analysis.dissector, limits);
  }

  add(frame: CapturedFrame): void {
    const { decoded, repeat } = this.analysis.add(frame);
    this.store.add(frame, decoded, repeat);
  }
}

/** What the Packets view asks of a worker that has frames: a capture's, or a run's. */
export interface PacketCalls {
  packets: (filter: string, start: number | null, count: number) => PacketPage;
  packetPlace: (filter: string, number: number) => number;
  packetDetail: (number: number) => PacketDetail | null;
  savePackets: (filter: string, path: string) => void;
}

export function packetCalls(store: () => PacketStore): PacketCalls {
  return {
    packets: (filter, start, count) => store().page(filter, start, count),
    packetPlace: (filter, number) => store().place(filter, number),
    packetDetail: (number) => store().detail(number),
    savePackets(filter, path) {
      // First, so that a bad filter leaves the file alone.
      const frames = store().frames(filter);
      const writer = new PcapngWriter(path);
      for (const frame of frames) writer.write(frame);
      writer.close();
    },
  };
}
