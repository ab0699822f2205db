import { z } from 'zod';

const currentSchema = z.number().min(0).max(10_000);

/** A hardware and battery profile. A project sets one for all nodes; a node may override any field. */
export const energySchema = z.looseObject({
  mcuActiveMa: currentSchema.optional(),
  mcuSleepUa: currentSchema.optional(),
  rxMa: currentSchema.optional(),
  txMa: currentSchema.optional(),
  radioSleepUa: currentSchema.optional(),
  capacityMah: z.number().positive().max(1e7).optional(),
  /** The share of the full capacity that the battery loses by itself in a year. */
  selfDischargePerYear: z.number().min(0).max(1).optional(),
});

export interface HardwareProfile {
  mcuActiveMa: number;
  mcuSleepUa: number;
  rxMa: number;
  txMa: number;
  radioSleepUa: number;
}

export interface BatteryProfile {
  capacityMah: number;
  selfDischargePerYear: number;
}

export type EnergyProfile = HardwareProfile & BatteryProfile;

/** Starting points for the editor. The first is Table 4 of the slicing paper; the others are typical values. */
export const HARDWARE_PRESETS = {
  'OpenMote B': { mcuActiveMa: 7, mcuSleepUa: 1.3, rxMa: 20, txMa: 24, radioSleepUa: 1 },
  CC2650: { mcuActiveMa: 2.9, mcuSleepUa: 1, rxMa: 5.9, txMa: 6.1, radioSleepUa: 0 },
  'Tmote Sky': { mcuActiveMa: 1.8, mcuSleepUa: 5.1, rxMa: 19.7, txMa: 17.4, radioSleepUa: 1 },
} as const satisfies Record<string, HardwareProfile>;

export const BATTERY_PRESETS = {
  'Two AA cells': { capacityMah: 2400, selfDischargePerYear: 0 },
  'Lithium C cell': { capacityMah: 8500, selfDischargePerYear: 0.01 },
  'Lithium D cell': { capacityMah: 19_000, selfDischargePerYear: 0.01 },
  'CR2032 coin cell': { capacityMah: 225, selfDischargePerYear: 0.01 },
} as const satisfies Record<string, BatteryProfile>;

export const DEFAULT_ENERGY: EnergyProfile = {
  ...HARDWARE_PRESETS['OpenMote B'],
  ...BATTERY_PRESETS['Two AA cells'],
};
