import type { MacFrame } from './frame';
import type { TimeslotIe, TschSlotframe } from './nested-ie';
import type { PayloadIe } from './payload-ie';

/** What a frame's information elements say about TSCH; null or empty where they are silent. */
export interface Tsch {
  asn: number | null;
  joinMetric: number | null;
  timeslotUs: number | null;
  slotframes: readonly TschSlotframe[];
  timeCorrectionUs: number | null;
  /** The receiver heard the frame, but refused it. */
  nack: boolean;
}

/** Template 0 at 2.4 GHz (IEEE 802.15.4-2015, Table 8-86). */
export const DEFAULT_TIMESLOT_US = 10_000;
const DEFAULT_TIMINGS_US = [1800, 128, 2120, 1020, 800, 1000, 2200, 400, 192, 2400, 4256];
const TICKS_PER_S = 32_768;

const SILENT: Readonly<Tsch> = {
  asn: null,
  joinMetric: null,
  timeslotUs: null,
  slotframes: [],
  timeCorrectionUs: null,
  nack: false,
};

function timeslotUsOf({ id, timingsUs, lengthTicks }: TimeslotIe): number | null {
  if (lengthTicks !== null) return Math.round((lengthTicks * 1e6) / TICKS_PER_S);
  return timingsUs.at(-1) ?? (id === 0 ? DEFAULT_TIMESLOT_US : null);
}

export function tschOf({ headerIes, payloadIes }: MacFrame): Readonly<Tsch> {
  if (headerIes.length === 0 && payloadIes.length === 0) return SILENT;
  const tsch = { ...SILENT };
  for (const ie of headerIes) {
    if (ie.type !== 'time-correction') continue;
    tsch.timeCorrectionUs = ie.correctionUs;
    tsch.nack = ie.nack;
  }
  for (const outer of payloadIes) {
    if (outer.type !== 'mlme') continue;
    for (const ie of outer.ies) {
      if (ie.type === 'slotframes') tsch.slotframes = ie.slotframes;
      else if (ie.type === 'timeslot') tsch.timeslotUs = timeslotUsOf(ie);
      else if (ie.type === 'synchronisation') {
        tsch.asn = ie.asn;
        tsch.joinMetric = ie.joinMetric;
      }
    }
  }
  return tsch;
}

/** The payload IE of an enhanced beacon, in the order of RFC 8180, A.1. */
export function enhancedBeaconIe(beacon: {
  asn: number;
  joinMetric: number;
  timeslotUs: number;
  slotframes: TschSlotframe[];
}): PayloadIe {
  const { asn, joinMetric, timeslotUs, slotframes } = beacon;
  const timingsUs = timeslotUs === DEFAULT_TIMESLOT_US ? [] : [...DEFAULT_TIMINGS_US, timeslotUs];
  return {
    type: 'mlme',
    ies: [
      { type: 'synchronisation', asn, joinMetric },
      { type: 'timeslot', id: timingsUs.length === 0 ? 0 : 1, timingsUs, lengthTicks: null },
      { type: 'hopping', id: 0, description: new Uint8Array(0) },
      { type: 'slotframes', slotframes },
    ],
  };
}
