import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import type { CapturedFrame } from '../../wire/captured-frame';
import { withFcs } from '../../wire/capture/fcs';
import { emitTap, LONGEST_TAP_HEADER } from '../../wire/capture/tap';
import { writeFailure } from '../files';
import { LINK_TYPES } from './link-types';
import { BLOCKS, BYTE_ORDER_MAGIC, CRC_ERROR_FLAG, MOST_INTERFACES, OPTIONS, padded } from './pcapng-layout';

const BUFFER_BYTES = 256 * 1024;
/** At 2.4 GHz, without the FCS. */
const LONGEST_USUAL_FRAME = 125;
/** All of a packet block but the frame: block fields, TAP header, FCS, padding and flags. */
const MOST_OVERHEAD = 32 + LONGEST_TAP_HEADER + 2 + 3 + 12;

/**
 * Writes pcapng with link type 283, one interface for each sniffer. Only whole blocks reach the file, so it is
 * valid after every flush. Every method throws an InputError if the file cannot be written.
 */
export class PcapngWriter {
  /** Written so far, flushed or not. After a failure, those that the file holds. */
  frames = 0;
  private file: number | null;
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private readonly view = new DataView(this.buffer.buffer);
  private used = 0;
  private interfaces = 0;
  private flushed = { bytes: 0, frames: 0 };

  constructor(readonly path: string) {
    try {
      this.file = openSync(path, 'w');
    } catch (error) {
      throw writeFailure(path, error);
    }
    const start = this.begin(BLOCKS.section);
    // Version 1.0, and a section of unknown length.
    this.words(BYTE_ORDER_MAGIC, 1, 0xffffffff, 0xffffffff);
    this.onlyOption(OPTIONS.application, new TextEncoder().encode('Meshwright'));
    this.end(start);
    this.addInterface();
    this.flush();
  }

  write(frame: CapturedFrame): void {
    if (this.file === null) throw writeFailure(this.path, new Error('it has been closed'));
    const sniffer = Math.min(frame.sniffer, MOST_INTERFACES - 1);
    while (this.interfaces <= sniffer) this.addInterface();
    const { fcs, truncated, rssi, channel, lqi, asn } = frame;
    // A frame does not carry its FCS, so one is made that gives the same verdict.
    const checked = fcs !== 'unchecked' && !truncated;
    const bytes = checked ? withFcs(frame.bytes, fcs === 'good') : frame.bytes;
    const timeUs = Math.max(0, Math.round(frame.timeUs));

    const start = this.begin(BLOCKS.enhancedPacket, bytes.length);
    this.words(sniffer, Math.floor(timeUs / 2 ** 32), timeUs % 2 ** 32);
    const dataAt = this.used + 8;
    const frameAt = emitTap(this.view, dataAt, { fcsBytes: checked ? 2 : 0, rssi, channel, lqi, asn });
    const length = frameAt - dataAt + bytes.length;
    // How much of a truncated frame is missing is not known. Too little would make it look malformed.
    this.words(length, length + (truncated ? Math.max(1, LONGEST_USUAL_FRAME - bytes.length) : 0));
    this.used = frameAt;
    this.bytes(bytes);
    if (fcs === 'bad') this.words(OPTIONS.packetFlags | (4 << 16), CRC_ERROR_FLAG, OPTIONS.end);
    this.end(start);
    this.frames++;
  }

  flush(): void {
    if (this.file === null) return;
    try {
      for (let at = 0; at < this.used;) at += writeSync(this.file, this.buffer, at, this.used - at);
    } catch (error) {
      this.abandon(this.file);
      throw writeFailure(this.path, error);
    }
    this.flushed = { bytes: this.flushed.bytes + this.used, frames: this.frames };
    this.used = 0;
  }

  /** It may be called again, and after a failure. */
  close(): void {
    this.flush();
    const { file } = this;
    this.file = null;
    try {
      if (file !== null) closeSync(file);
    } catch (error) {
      throw writeFailure(this.path, error);
    }
  }

  /** A full disk may have taken half a block. */
  private abandon(file: number): void {
    this.file = null;
    this.frames = this.flushed.frames;
    try {
      ftruncateSync(file, this.flushed.bytes);
    } catch {
      // A pipe or a device cannot take bytes back.
    }
    closeSync(file);
  }

  private addInterface(): void {
    const start = this.begin(BLOCKS.interface);
    // No limit on the length of a packet. Times are in microseconds by default.
    this.words(LINK_TYPES.tap, 0);
    this.onlyOption(OPTIONS.interfaceName, new TextEncoder().encode(`sniffer ${++this.interfaces}`));
    this.end(start);
  }

  private begin(type: number, frameBytes = 0): number {
    if (this.used + MOST_OVERHEAD + frameBytes > BUFFER_BYTES) this.flush();
    const start = this.used;
    this.words(type, 0);
    return start;
  }

  private end(start: number): void {
    const length = this.used + 4 - start;
    this.view.setUint32(start + 4, length, true);
    this.words(length);
  }

  private onlyOption(code: number, value: Uint8Array): void {
    this.words(code | (value.length << 16));
    this.bytes(value);
    this.words(OPTIONS.end);
  }

  private words(...values: number[]): void {
    for (const value of values) {
      this.view.setUint32(this.used, value, true);
      this.used += 4;
    }
  }

  private bytes(bytes: Uint8Array): void {
    this.buffer.set(bytes, this.used);
    this.buffer.fill(0, this.used + bytes.length, this.used + padded(bytes.length));
    this.used += padded(bytes.length);
  }
}
