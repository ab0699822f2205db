import type { EnergyProfile } from '../../../shared/model/energy';
import type { Clock } from '../clock';

const UC_PER_MAH = 3.6e6;
const HOURS_PER_YEAR = 8766;
const MS_PER_DAY = 86_400_000;

/** Totals since the run began. A milliampere for a millisecond is a microcoulomb. */
export interface EnergyReading {
  poweredMs: number;
  radioMs: number;
  chargeUc: number;
}

export function since(earlier: EnergyReading, later: EnergyReading): EnergyReading {
  return {
    poweredMs: later.poweredMs - earlier.poweredMs,
    radioMs: later.radioMs - earlier.radioMs,
    chargeUc: later.chargeUc - earlier.chargeUc,
  };
}

export function meanCurrentMa({ chargeUc, poweredMs }: EnergyReading): number {
  return poweredMs > 0 ? Math.max(0, chargeUc / poweredMs) : 0;
}

export function lifetimeDays(remainingUc: number, reading: EnergyReading): number | null {
  if (remainingUc <= 0) return 0;
  const currentMa = meanCurrentMa(reading);
  return currentMa > 0 ? remainingUc / currentMa / MS_PER_DAY : null;
}

/**
 * One node's radio time and battery. Idle listening is a share of the time that passes, so it costs no events;
 * frames are added one by one. The processor is awake exactly while the radio is on.
 */
export class EnergyMeter {
  private rxMs = 0;
  private txMs = 0;
  private poweredMs = 0;
  private settledMs = 0;
  /** Null while the node is off. */
  private listeningShare: number | null = null;
  private readonly capacityUc: number;
  /** The charge drawn at which the battery is empty. */
  private emptyAtUc: number;

  constructor(
    private readonly clock: Clock,
    private readonly profile: EnergyProfile,
    battery: number,
  ) {
    this.capacityUc = profile.capacityMah * UC_PER_MAH;
    this.emptyAtUc = battery * this.capacityUc;
  }

  private get unsettledMs(): number {
    return this.listeningShare === null ? 0 : this.clock.nowMs - this.settledMs;
  }

  private get selfDischargeMa(): number {
    return (this.profile.capacityMah * this.profile.selfDischargePerYear) / HOURS_PER_YEAR;
  }

  /** From now on the receiver is on for this share of the time; null switches the node off. */
  listen(share: number | null): void {
    this.rxMs += this.unsettledMs * (this.listeningShare ?? 0);
    this.poweredMs += this.unsettledMs;
    this.settledMs = this.clock.nowMs;
    this.listeningShare = share;
  }

  /** Radio time beyond the idle listening, so `rxMs` is negative where a frame replaces some. */
  add(rxMs: number, txMs: number): void {
    this.rxMs += rxMs;
    this.txMs += txMs;
  }

  read(): EnergyReading {
    const { mcuActiveMa, mcuSleepUa, rxMa, txMa, radioSleepUa } = this.profile;
    const poweredMs = this.poweredMs + this.unsettledMs;
    const rxMs = this.rxMs + this.unsettledMs * (this.listeningShare ?? 0);
    const radioMs = rxMs + this.txMs;
    const awakeUc = rxMs * rxMa + this.txMs * txMa + radioMs * mcuActiveMa;
    const asleepUc = ((poweredMs - radioMs) * (mcuSleepUa + radioSleepUa)) / 1000;
    return { poweredMs, radioMs, chargeUc: awakeUc + asleepUc + poweredMs * this.selfDischargeMa };
  }

  get remainingUc(): number {
    return Math.max(0, this.emptyAtUc - this.read().chargeUc);
  }

  get level(): number {
    return Math.min(1, this.remainingUc / this.capacityUc);
  }

  set level(level: number) {
    this.emptyAtUc = this.read().chargeUc + level * this.capacityUc;
  }

  /** The battery lasts at least this long, whatever the node does. */
  get safeForMs(): number {
    const { mcuActiveMa, mcuSleepUa, rxMa, txMa, radioSleepUa } = this.profile;
    const peakMa = Math.max(Math.max(rxMa, txMa) + mcuActiveMa, (mcuSleepUa + radioSleepUa) / 1000);
    return this.remainingUc / (peakMa + this.selfDischargeMa);
  }
}
