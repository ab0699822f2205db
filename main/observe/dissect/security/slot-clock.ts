import { DEFAULT_TIMESLOT_US } from '../../../wire/ieee802154/tsch';

/** A serial sniffer's frames are stamped when the host reads them, which may be tenths of a second late. */
const JITTER_SLOTS = 32;
const MAX_RADIUS_SLOTS = 128;
/** How fast the estimate may drift: by two crystals, or by the error of a measured slot length. */
const DRIFT = { announced: 1e-4, measured: 0.02 };
const BASELINE_SLOTS = { shortest: 100, longest: 30_000 };
const PLAUSIBLE_SLOT_US = { shortest: 2000, longest: 200_000 };

interface Anchor {
  asn: number;
  timeUs: number;
}

/** Estimates one TSCH network's slot number from the time. */
export class SlotClock {
  private announcedUs = DEFAULT_TIMESLOT_US;
  /** Only where it contradicts the beacons: Contiki-NG names the 10 ms template whatever its slots last. */
  private measuredUs: number | null = null;
  private base: Anchor;

  constructor(private latest: Anchor) {
    this.base = latest;
  }

  announce(timeslotUs: number | null): void {
    if (timeslotUs) this.announcedUs = timeslotUs;
  }

  anchor(anchor: Anchor): void {
    this.latest = anchor;
    const slots = anchor.asn - this.base.asn;
    if (Math.abs(slots) < BASELINE_SLOTS.shortest) return;
    const slotUs = (anchor.timeUs - this.base.timeUs) / slots;
    // Otherwise the network has restarted, or the capture's clock has jumped.
    const plausible = slotUs >= PLAUSIBLE_SLOT_US.shortest && slotUs <= PLAUSIBLE_SLOT_US.longest;
    if (plausible) {
      const errorSlots = Math.abs(slots * (slotUs / this.announcedUs - 1));
      this.measuredUs = errorSlots > JITTER_SLOTS ? slotUs : null;
    }
    if (!plausible || Math.abs(slots) > BASELINE_SLOTS.longest) this.base = anchor;
  }

  /** The likeliest slot number, and how far from it the true one may lie. */
  estimate(timeUs: number): { asn: number; radius: number } {
    const slots = Math.round((timeUs - this.latest.timeUs) / (this.measuredUs ?? this.announcedUs));
    const drift = Math.ceil(Math.abs(slots) * (this.measuredUs === null ? DRIFT.announced : DRIFT.measured));
    return { asn: this.latest.asn + slots, radius: Math.min(MAX_RADIUS_SLOTS, JITTER_SLOTS + drift) };
  }
}
