import { BATTERY_PRESETS, HARDWARE_PRESETS, type EnergyProfile } from '../../shared/model/energy';

/** The name of the preset whose every field the profile has, or `Custom`. */
export function presetOf(presets: Record<string, Partial<EnergyProfile>>, profile: EnergyProfile): string {
  const matches = (preset: Partial<EnergyProfile>): boolean =>
    Object.entries(preset).every(([key, value]) => profile[key as keyof EnergyProfile] === value);
  return Object.entries(presets).find(([, preset]) => matches(preset))?.[0] ?? 'Custom';
}

export function describeEnergy(profile: EnergyProfile): string {
  return `${presetOf(HARDWARE_PRESETS, profile)}, ${presetOf(BATTERY_PRESETS, profile)}`;
}
