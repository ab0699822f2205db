const WRAP_US = 2 ** 32;
/** How far a device's account of a gap may differ from ours: its lines can wait long in buffers. */
const SLACK_US = 30e6;
/** A step back that is frames out of order. No device restarts as fast. */
const JITTER_US = 50_000;
/** A lead or lag beyond the line's delay is drift, and is worked off faster than any crystal drifts. */
const DELAY_US = 50_000;
const SLEW = 1e-4;

/**
 * Turns a device's microseconds since its start into wall time. Gaps between frames are the device's own.
 * The counter may be signed, may wrap at 32 bits, and starts again with the device.
 */
export class DeviceClock {
  private last: { clockUs: number; arrivedUs: number; timeUs: number } | null = null;

  timeUs(clockUs: number, arrivedUs: number): number {
    const { last } = this;
    let timeUs = arrivedUs;
    if (last) {
      const waitedUs = Math.max(0, arrivedUs - last.arrivedUs);
      // The radio's driver gives 0 for a frame that it failed to stamp.
      if (clockUs === 0) return last.timeUs + waitedUs;
      const gapUs = deviceGapUs(clockUs - last.clockUs, waitedUs);
      timeUs = gapUs === null ? Math.max(arrivedUs, last.timeUs) : last.timeUs + gapUs;
      const lagUs = arrivedUs - timeUs;
      if (Math.abs(lagUs) > DELAY_US) timeUs += Math.sign(lagUs) * Math.floor(waitedUs * SLEW);
    }
    this.last = { clockUs, arrivedUs, timeUs };
    return timeUs;
  }
}

/** Null if the device has restarted. */
function deviceGapUs(stepUs: number, waitedUs: number): number | null {
  const wraps = Math.round((waitedUs - stepUs) / WRAP_US);
  const unwrappedUs = stepUs + wraps * WRAP_US;
  if (unwrappedUs >= -JITTER_US && Math.abs(unwrappedUs - waitedUs) <= SLACK_US) return unwrappedUs;
  // A capture that is played fast runs ahead of the wall clock.
  return stepUs > waitedUs ? stepUs : null;
}
