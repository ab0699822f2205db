import type { CaptureReport } from '../../shared/model/observed';
import { FRAME_KINDS, type FrameKind } from '../../shared/model/packets';
import { formatShort } from '../wire/ieee802154/address';
import { panOf } from '../wire/ieee802154/frame';
import type { Moment } from './clock';
import type { Decoded } from './dissect/decoded';

const ACTIVITY_STEPS = 256;
const SHORTEST_STEP_S = 0.125;
const PANS_KEPT = 64;

/** Counts frames: by kind, by PAN and over time. */
export class Census {
  frames = 0;
  private decrypted = 0;
  private readonly kinds = new Map(Object.keys(FRAME_KINDS).map((kind) => [kind, { frames: 0 }]));
  private readonly pans = new Set<number>();
  private readonly activity = new Float64Array(ACTIVITY_STEPS);
  private stepS = SHORTEST_STEP_S;

  count({ kind, mac, decrypted, fault }: Decoded, { atS }: Moment): void {
    this.frames++;
    const ofKind = this.kinds.get(kind);
    if (ofKind) ofKind.frames++;
    if (decrypted) this.decrypted++;
    const pan = mac && fault?.cause !== 'bad-fcs' && fault?.cause !== 'malformed-mac' ? panOf(mac) : null;
    if (pan !== null && this.pans.size < PANS_KEPT) this.pans.add(pan);

    const { activity } = this;
    for (; atS >= this.stepS * ACTIVITY_STEPS; this.stepS *= 2) {
      activity.forEach((_, i) => (activity[i] = (activity[2 * i] ?? 0) + (activity[2 * i + 1] ?? 0)));
    }
    const step = Math.floor(atS / this.stepS);
    activity[step] = (activity[step] ?? 0) + 1;
  }

  totals({ atS }: Moment): Pick<CaptureReport, 'counts' | 'pans' | 'decrypted' | 'activity'> {
    const counts = Object.fromEntries([...this.kinds].map(([kind, { frames }]) => [kind, frames]));
    const steps = this.frames === 0 ? 0 : Math.floor(atS / this.stepS) + 1;
    return {
      counts: counts as Record<FrameKind, number>,
      pans: [...this.pans].map(formatShort),
      decrypted: this.decrypted,
      activity: { stepS: this.stepS, frames: [...this.activity.subarray(0, steps)] },
    };
  }
}
