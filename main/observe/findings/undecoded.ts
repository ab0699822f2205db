import type { CaptureFinding } from '../../../shared/model/observed';
import {
  UNDECODED_CAUSES,
  type Address,
  type Fault,
  type UndecodedCause,
} from '../../../shared/model/packets';
import { counted, formatRatio } from '../../../shared/units';
import type { Moment } from '../clock';
import { keepFirst } from './cases';

/** Every radio hears a few broken or foreign frames. */
const WORRYING_SHARE = 0.1;
const SENDERS_KEPT = 20;

const ADVICE: Record<UndecodedCause, string> = {
  'bad-fcs':
    'They were damaged on their way to the sniffer. If there are many, move it nearer, or look for interference.',
  truncated: 'Capture again with a snapshot length of 0, so that whole frames are kept.',
  'malformed-mac':
    'If there are many, the sniffer adds or drops bytes, or another kind of radio shares the channel.',
  'missing-key': 'Give the key with that index. If you have given one, check its index.',
  'wrong-key': 'Check the key and its index. The network may use several keys, or may have changed its key.',
  'missing-address':
    'The nonce needs the sender’s long address. Give it, or capture while the node joins or sends under it.',
  'missing-asn':
    'The nonce needs the TSCH slot number. Capture until an enhanced beacon is heard, or use a sniffer that records it.',
  'unsupported-security': 'Only the frames’ addresses and timing can be used.',
  'malformed-payload': 'If they come from one node, suspect its firmware; if from all, the sniffer.',
  zigbee: 'Zigbee is not decoded above the MAC layer. If this is not your network, it shares your channel.',
  'unknown-payload': 'They are neither 6LoWPAN nor SDN-WISE. Nodes and links still show, but not routes.',
};

function adviceFor(cause: UndecodedCause, senders: ReadonlySet<Address>): string {
  const short = cause === 'wrong-key' && [...senders].some((address) => !address.includes(':'));
  return short
    ? `${ADVICE[cause]} The right key also fails without the long address of a sender that uses a short one.`
    : ADVICE[cause];
}

interface Count {
  frames: number;
  first: Moment[];
  detail: string;
  senders: Set<Address>;
}

/** Frames that could not be decoded, by cause. */
export class Undecoded {
  private readonly causes = new Map<UndecodedCause, Count>();

  count({ cause, detail }: Fault, now: Moment, sender: Address | null): void {
    let count = this.causes.get(cause);
    if (!count) this.causes.set(cause, (count = { frames: 0, first: [], detail, senders: new Set() }));
    count.frames++;
    keepFirst(count.first, now);
    if (sender !== null && count.senders.size < SENDERS_KEPT) count.senders.add(sender);
  }

  totals(): Partial<Record<UndecodedCause, number>> {
    return Object.fromEntries([...this.causes].map(([cause, { frames }]) => [cause, frames]));
  }

  findings(allFrames: number): CaptureFinding[] {
    return [...this.causes]
      .sort((a, b) => b[1].frames - a[1].frames)
      .map(([cause, { frames, first, detail, senders }]) => ({
        rule: 'undecoded-frames',
        cause,
        severity: frames >= WORRYING_SHARE * allFrames ? 'warning' : 'info',
        message: `${counted(frames, 'frame')} could not be decoded: ${UNDECODED_CAUSES[cause]}`,
        evidence: `That is ${formatRatio(frames / allFrames)} of the capture. Frame ${first[0]?.frame ?? 0}: ${detail.replace(/\.$/, '')}.`,
        advice: adviceFor(cause, senders),
        nodes: [...senders],
        flows: [],
        frames: first.map(({ frame }) => frame),
        atS: null,
      }));
  }
}
