import { constants, gunzipSync } from 'node:zlib';
import { fileError, type InputError } from '../../../shared/input-error';
import { formatCount, listed } from '../../../shared/units';
import { toHex } from '../../wire/bytes';
import type { CapturedFrame } from '../../wire/captured-frame';
import { contentOf, fileChunks, withHead, type Content } from './content';
import { FrameExtractor } from './extractor';
import { isGzip } from './gunzip';
import { linkKindOf, linkNameOf } from './link-types';
import { PcapReader, pcapVariantOf } from './pcap';
import { isPcapng, PcapngReader } from './pcapng';
import { Damage, type RecordReader } from './records';

const SIGNATURE_BYTES = 12;
/** zip, bzip2, xz, 7z, zstd and lz4. */
const OTHER_ARCHIVE = /^(504b0304|425a68|fd377a585a|377abcaf|28b52ffd|04224d18)/;
const BATCH_FRAMES = 4096;
/** A gzip file is given up once it has unpacked to this much that is no frame, and so many times its size. */
const MOST_FILLER = { bytes: 32 * 1024 * 1024, ratio: 50 };

/** It can be iterated once. A frame's bytes stay valid for good. */
export interface CaptureFile extends AsyncIterable<CapturedFrame[]> {
  /** From 0 to 1. For a pipe it stays 0 until the end. */
  readonly progress: number;
  /** The conventions that were worked out, and what was skipped. */
  readonly notes: string[];
  /** Where the file is cut off or damaged. Complete when the iteration ends. */
  readonly warnings: string[];
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Takes as little as will do, so that neither damage further on nor a bomb matters. */
function unpackedHead(packed: Uint8Array): Uint8Array {
  let head: Uint8Array = new Uint8Array(0);
  try {
    for (let end = 32; head.length < SIGNATURE_BYTES && end < Math.min(packed.length, 4096) + 32; end += 32) {
      head = gunzipSync(packed.subarray(0, end), { finishFlush: constants.Z_SYNC_FLUSH });
    }
  } catch {
    // What came out before the damage is all there is to go by.
  }
  return head;
}

/** `head` is the start of a file: 12 bytes, or 4 kB to be sure of a gzipped one. */
export function looksLikeCapture(head: Uint8Array): boolean {
  const view = viewOf(isGzip(head) ? unpackedHead(head) : head);
  return isPcapng(view) || pcapVariantOf(view) !== undefined;
}

class Capture implements CaptureFile {
  readonly warnings: string[] = [];
  private readonly extractor = new FrameExtractor();
  private readonly content: Content;
  private sizeBytes = 0;
  private ended = false;

  constructor(
    private readonly name: string,
    chunks: (onSize: (bytes: number) => void) => AsyncIterable<Uint8Array>,
  ) {
    this.content = contentOf(chunks((bytes) => (this.sizeBytes = bytes)));
  }

  get progress(): number {
    if (this.ended) return 1;
    return this.sizeBytes > 0 ? Math.min(1, this.content.bytesRead / this.sizeBytes) : 0;
  }

  get notes(): string[] {
    return this.extractor.notes();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<CapturedFrame[]> {
    const { head, all } = await withHead(this.content, SIGNATURE_BYTES);
    let reader: RecordReader | undefined;
    let fault: string | null = null;
    for await (const chunk of all) {
      reader ??= this.readerFor(head);
      fault = this.push(reader, chunk);
      if (fault !== null) break;
      if (reader instanceof PcapReader) this.refuseForeign();
      yield* this.batches();
    }
    if (reader) this.conclude(reader, fault ?? this.faultAtEnd(reader));
    this.extractor.release();
    yield* this.batches();
    this.ended = true;
  }

  private *batches(): Generator<CapturedFrame[]> {
    const frames = this.extractor.take();
    for (let at = 0; at < frames.length; at += BATCH_FRAMES) yield frames.slice(at, at + BATCH_FRAMES);
  }

  private readerFor(head: Uint8Array): RecordReader {
    const variant = pcapVariantOf(viewOf(head));
    if (variant) return new PcapReader(this.extractor, variant);
    if (isPcapng(viewOf(head))) return new PcapngReader(this.extractor);
    const { fault, bytesRead } = this.content;
    if (fault && head.length < SIGNATURE_BYTES) {
      throw this.refusal(`is a gzip file that is ${fault}; copy or download it again`);
    }
    if (OTHER_ARCHIVE.test(toHex(head))) {
      throw this.refusal('is compressed, but not with gzip; unpack it first');
    }
    throw this.refusal(bytesRead === 0 ? 'is empty' : 'is not a pcap or pcapng capture');
  }

  /** Returns the reason to stop, if there is one. */
  private push(reader: RecordReader, chunk: Uint8Array): string | null {
    try {
      reader.push(chunk);
    } catch (error) {
      if (error instanceof Damage) return `is damaged: ${error.message}`;
      throw error;
    }
    const { frames, bytes } = this.extractor.found;
    // Each frame is allowed the headers of its record.
    const filler = reader.offset - bytes - frames * 64;
    return filler > MOST_FILLER.bytes && filler > MOST_FILLER.ratio * this.content.bytesRead
      ? `unpacks to over ${MOST_FILLER.bytes / 2 ** 20} MB that hold no frame, and was given up; to read all of it, unpack it first`
      : null;
  }

  private faultAtEnd(reader: RecordReader): string | null {
    const { fault } = this.content;
    if (fault === 'damaged') return 'has damaged gzip data, so the last frames read may be wrong too';
    return fault !== null || reader.midRecord ? 'is cut off' : null;
  }

  private conclude(reader: RecordReader, fault: string | null): void {
    const { linkTypes, found, skipped } = this.extractor;
    const byte = `byte ${formatCount(reader.offset)}${this.content.gzipped ? ' when unpacked' : ''}`;
    const place = reader.packets > 0 ? `after packet ${formatCount(reader.packets)} (${byte})` : `at ${byte}`;
    const hasRadio = [...linkTypes].some((linkType) => linkKindOf(linkType) === 'radio');
    const wiredOnly = !hasRadio && found.frames === 0 && skipped.size > 0;
    if (fault !== null && linkTypes.size === 0) throw fileError(this.name, place, fault);
    if (linkTypes.size === 0) throw this.refusal('is a capture that declares no interface');
    this.refuseForeign();
    if (wiredOnly) {
      const rest = fault === null ? '' : `; ${place} it ${fault}`;
      throw this.refusal(`holds ${this.extractor.skippedText()}, but no IEEE 802.15.4 frame in ZEP${rest}`);
    }
    if (fault !== null) {
      this.warnings.push(`${this.name}, ${place}: the file ${fault}. Everything before that was read.`);
    }
  }

  private refuseForeign(): void {
    const linkTypes = [...this.extractor.linkTypes];
    if (linkTypes.length > 0 && linkTypes.every((linkType) => linkKindOf(linkType) === 'foreign')) {
      throw this.refusal(
        `is a capture of ${listed([...new Set(linkTypes.map(linkNameOf))])}, not of IEEE 802.15.4`,
      );
    }
  }

  private refusal(cause: string): InputError {
    return fileError(this.name, null, cause);
  }
}

/** Nothing is read until the iteration begins, and it is the iteration that throws an InputError. */
export function openCapture(path: string, name = path): CaptureFile {
  return new Capture(name, (onSize) => fileChunks(path, name, onSize));
}

/** The same, for bytes that are not in a file. The chunks must not be written to afterwards. */
export function readCapture(chunks: AsyncIterable<Uint8Array>, name: string): CaptureFile {
  return new Capture(name, () => chunks);
}
