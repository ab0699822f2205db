import type { NodeSetting } from '../../../../shared/model/change';
import { ByteWriter, fromHex, NO_BYTES, toHex } from '../../../wire/bytes';
import { CONFIG_IDS, type Config } from '../../../wire/sdn-wise/config';
import type { Errand } from './errands';

const VALUE_BYTES: Record<NodeSetting, number> = { beaconPeriod: 2, reportPeriod: 2, packetTtl: 1 };

export function settingHex(setting: NodeSetting, value: number): string {
  return toHex(new ByteWriter().uint(VALUE_BYTES[setting], value).finish());
}

export function settingWrite(setting: NodeSetting, hex: string): Config {
  return { type: 'config', write: true, id: CONFIG_IDS[setting], params: fromHex(hex) };
}

/** Writes the value if one is given, and returns what the node then has, in hex. Null if that is no value. */
export function* askSetting(setting: NodeSetting, hex: string | null = null): Errand<string | null> {
  const value = yield {
    writes: hex === null ? [] : [settingWrite(setting, hex)],
    read: { type: 'config', write: false, id: CONFIG_IDS[setting], params: NO_BYTES },
    mayBeSilent: false,
  };
  return value?.length === VALUE_BYTES[setting] ? toHex(value) : null;
}
