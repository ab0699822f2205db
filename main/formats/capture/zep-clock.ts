/** A ZEP message has two times: the sniffer's, and that of the record, when the datagram was captured. */

export interface TimePair {
  sniffer: number;
  recordUs: number;
  zepUs: number | null;
}

/** A sniffer's clock that is further off than this is a constant, or counts from when it started. */
const MOST_DISAGREEMENT_US = 10e6;

export function clocksAgree(recordUs: number, zepUs: number | null): zepUs is number {
  return zepUs !== null && Math.abs(zepUs - recordUs) <= MOST_DISAGREEMENT_US;
}

/**
 * The record's time is one clock for all sniffers, and is what Wireshark shows. It gives way only if it runs
 * backwards among one sniffer's own frames more often than that sniffer's clock fails to advance.
 */
export function prefersZepTime(samples: readonly TimePair[]): boolean {
  const latest = new Map<number, { recordUs: number; zepUs: number }>();
  let lead = 0;
  for (const { sniffer, recordUs, zepUs } of samples) {
    if (!clocksAgree(recordUs, zepUs)) return false;
    const before = latest.get(sniffer);
    if (before) lead += Number(recordUs < before.recordUs) - Number(zepUs <= before.zepUs);
    latest.set(sniffer, { recordUs, zepUs });
  }
  return lead > 0;
}
