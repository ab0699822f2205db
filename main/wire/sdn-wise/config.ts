import { ByteWriter, parseWith, type ByteReader, type Parsed } from '../bytes';

export const CONFIG_IDS = {
  reset: 0,
  networkId: 1,
  address: 2,
  packetTtl: 3,
  minRssi: 4,
  beaconPeriod: 5,
  reportPeriod: 6,
  resetPeriod: 7,
  ruleTtl: 8,
  addAlias: 9,
  removeAlias: 10,
  getAlias: 11,
  addRule: 12,
  removeRule: 13,
  getRule: 14,
  addFunction: 15,
  removeFunction: 16,
  getFunction: 17,
  // Meshwright's own, for what the slicing paper leaves open. No public firmware knows them.
  startService: 32,
  sliceReceipt: 33,
} as const;

const WRITE_BIT = 0x80;

/** A write is not acknowledged. The reply to a read repeats it and appends the value. */
export interface Config {
  type: 'config';
  write: boolean;
  id: number;
  params: Uint8Array;
}

/** Such as `beacon period`. */
export function settingName(id: number): string {
  const name = Object.entries(CONFIG_IDS).find(([, code]) => code === id)?.[0] ?? `setting ${id}`;
  return name
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/\b(id|ttl|rssi)\b/, (word) => word.toUpperCase());
}

export function parseConfig(reader: ByteReader): Config {
  const byte = reader.u8('setting id');
  const write = byte >= WRITE_BIT;
  const id = byte & ~WRITE_BIT;
  reader.trace?.show(settingName(id));
  reader.trace?.bits('Write', write);
  return { type: 'config', write, id, params: reader.rest('parameters') };
}

export function emitConfig(writer: ByteWriter, config: Config): void {
  writer.u8(config.id | (config.write ? WRITE_BIT : 0)).bytes(config.params);
}

/** Tells a sink to announce the planned slotframe in its enhanced beacons. */
export interface StartService {
  slotframe: number;
  /** Time for the announcement to cross the network. */
  delayS: number;
  reportPeriodS: number;
}

export function startServiceConfig({ slotframe, delayS, reportPeriodS }: StartService): Config {
  const params = new ByteWriter().u8(slotframe).u8(delayS).u16(reportPeriodS).finish();
  return { type: 'config', write: true, id: CONFIG_IDS.startService, params };
}

export function parseStartService(config: Config): Parsed<StartService> {
  return parseWith(config.params, (reader) => ({
    slotframe: reader.u8('slotframe size'),
    delayS: reader.u8('delay'),
    reportPeriodS: reader.u16('report period'),
  }));
}

/** Sent by the last node of a labelled OpenPathTSCH, to show that the packet passed every node. */
export interface SliceReceipt {
  label: number;
  /** The part that was installed, or `REMOVAL_PART`. */
  part: number;
}

export const REMOVAL_PART = 0xff;

export function sliceReceiptConfig({ label, part }: SliceReceipt): Config {
  const params = new ByteWriter().u16(label).u8(part).finish();
  return { type: 'config', write: false, id: CONFIG_IDS.sliceReceipt, params };
}

export function parseSliceReceipt(config: Config): Parsed<SliceReceipt> {
  return parseWith(config.params, (reader) => ({ label: reader.u16('label'), part: reader.u8('part') }));
}
