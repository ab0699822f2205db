import { endsInFcs, type FcsBytes } from '../../wire/capture/fcs';
import { parseTiTrailer } from '../../wire/capture/ti-trailer';
import { provesWhole } from './whole-frame';

/** Sniffers disagree on what surrounds a frame, whatever the link type says. This works it out from samples. */

export interface Convention {
  /** Each frame is preceded by the PHY's length byte. */
  lengthByte: boolean;
  /** `signal` is a TI trailer whose CRC bit is never set. After `zeros`, real ones may yet come. */
  trailer: 'none' | 'fcs' | 'ti' | 'signal' | 'zeros' | 'wrong';
  trailerBytes: 0 | FcsBytes;
}

export interface Sample {
  bytes: Uint8Array;
  /** Bytes that were sent but not stored. */
  missing: number;
}

/** What the file says of an interface. */
export interface Claim {
  /** The link type has an FCS. */
  promised: boolean;
  /** Its length, where an option gives it. */
  fcsBytes: number | null;
}

type Trailer = Omit<Convention, 'lengthByte'>;

const NONE: Trailer = { trailer: 'none', trailerBytes: 0 };
const FCS_SIZES = [2, 4] as const;
/** Wide, since firmware may pass on the radio's register with its offset of up to 76 dB. */
const PLAUSIBLE_RSSI = { least: -110, most: 60 };
/** Fewer frames than this could end like a TI trailer by chance. */
const FEWEST_FOR_TI = 4;
/** An immediate acknowledgement, without its FCS. */
const SHORTEST_FRAME = 3;

function count<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.filter(test).length;
}

export function endsInZeros(bytes: Uint8Array, size: number): boolean {
  for (let i = 1; i <= size; i++) if (bytes[bytes.length - i] !== 0) return false;
  return true;
}

/** The byte counts the FCS, which may or may not follow. */
function hasLengthBytes(samples: readonly Sample[]): boolean {
  const matches = ({ bytes, missing }: Sample): boolean =>
    [-1, 1].includes(((bytes[0] ?? 0) & 0x7f) - bytes.length - missing);
  const matching = samples.filter(matches);
  // Frames of one kind and one length could begin with that length by chance.
  return (
    matching.length >= 0.9 * samples.length &&
    (new Set(matching.map(({ bytes }) => bytes[0])).size > 1 ||
      matching.some(({ bytes }) => endsInFcs(bytes.subarray(1)) || provesWhole(bytes.subarray(1))))
  );
}

/** Among many frames, one may match by chance. Where no FCS is promised, most must. */
function matchingFcs(frames: readonly Uint8Array[], promised: boolean): FcsBytes | undefined {
  const needed = promised ? (frames.length > 32 ? 2 : 1) : Math.max(2, frames.length / 2);
  return FCS_SIZES.find(
    (size) => count(frames, (frame) => !endsInZeros(frame, size) && endsInFcs(frame, size)) >= needed,
  );
}

/** The trailer after which the most frames are provably whole. */
function provenTrailerBytes(frames: readonly Uint8Array[]): Trailer['trailerBytes'] | undefined {
  const sizes = [2, 0, 4] as const;
  const votes = sizes.map((size) =>
    count(frames, (frame) => provesWhole(frame.subarray(0, frame.length - size))),
  );
  return Math.max(...votes) > 0 ? sizes[votes.indexOf(Math.max(...votes))] : undefined;
}

function tiTrailerOf(frames: readonly Uint8Array[], sized: boolean): 'ti' | 'signal' | undefined {
  const trailers = frames.filter((frame) => !endsInZeros(frame, 2)).map(parseTiTrailer);
  if (trailers.length < Math.max(FEWEST_FOR_TI, 0.9 * frames.length)) return undefined;
  const plausible = trailers.filter(
    ({ rssi }) => rssi >= PLAUSIBLE_RSSI.least && rssi <= PLAUSIBLE_RSSI.most,
  );
  if (plausible.length < 0.98 * trailers.length) return undefined;
  const good = count(trailers, ({ crcGood }) => crcGood);
  // Of many random trailers a third would be implausible, so then any share of damaged frames is believed.
  if (good >= 0.75 * trailers.length || (good > 0 && sized && trailers.length >= 16)) return 'ti';
  return good === 0 && trailers.every(({ rssi }) => rssi < 0) ? 'signal' : undefined;
}

function trailerOf(whole: readonly Uint8Array[], cut: readonly Sample[], claim: Claim): Trailer {
  const matching = matchingFcs(whole, claim.promised);
  if (matching) return { trailer: 'fcs', trailerBytes: matching };
  if (!claim.promised || claim.fcsBytes === 0) return NONE;
  const claimed = FCS_SIZES.find((size) => size === claim.fcsBytes);
  if (whole.length === 0) {
    const all32 =
      cut.length > 1 &&
      cut.every(({ missing }) => missing === 4) &&
      new Set(cut.map(({ bytes }) => bytes.length)).size > 1;
    return { trailer: 'fcs', trailerBytes: claimed ?? (all32 ? 4 : 2) };
  }

  const proven = provenTrailerBytes(whole);
  const trailerBytes = proven ?? claimed ?? (whole.some(({ length }) => length === SHORTEST_FRAME) ? 0 : 2);
  if (trailerBytes === 0) return NONE;
  if (whole.every((frame) => endsInZeros(frame, trailerBytes))) return { trailer: 'zeros', trailerBytes };
  const ti = trailerBytes === 2 ? tiTrailerOf(whole, proven !== undefined) : undefined;
  return { trailer: ti ?? 'wrong', trailerBytes };
}

export function conventionOf(samples: readonly Sample[], claim: Claim): Convention {
  const lengthByte = hasLengthBytes(samples);
  const kept = samples.filter(({ missing }) => missing === 0).map(({ bytes }) => bytes);
  const cut = samples.filter(({ missing }) => missing > 0);
  if (!lengthByte) return { lengthByte, ...trailerOf(kept, cut, claim) };
  const countsMore = count(
    samples,
    ({ bytes, missing }) => ((bytes[0] ?? 0) & 0x7f) > bytes.length + missing,
  );
  if (countsMore > samples.length / 2) return { lengthByte, ...NONE };
  const frames = kept.map((bytes) => bytes.subarray(1));
  return { lengthByte, ...trailerOf(frames, cut, { ...claim, promised: true }) };
}
