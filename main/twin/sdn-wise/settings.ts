import { ByteWriter } from '../../wire/bytes';
import { CONFIG_IDS, type Config } from '../../wire/sdn-wise/config';
import { rssiFromByte, rssiToByte } from '../../wire/sdn-wise/discovery';
import { emitFlowEntry } from '../../wire/sdn-wise/flow-entry';
import { MAX_PAYLOAD_BYTES, wordAt } from '../../wire/sdn-wise/header';
import type { FlowTable } from './flow-table';

/** The parts of a node that Config packets reach. */
export interface Configurable {
  readonly address: number;
  networkId: number;
  packetTtl: number;
  readonly table: FlowTable;
  readonly neighbours: { minRssi: number };
  readonly discovery: {
    readonly beaconPeriodMs: number;
    readonly reportPeriodMs: number;
    setBeaconPeriod: (periodMs: number) => void;
    setReportPeriod: (periodMs: number) => void;
  };
  reboot: () => void;
}

export function writeSetting(node: Configurable, { id, params }: Config): void {
  const [byte] = params;
  const periodMs = params.length === 2 ? wordAt(params, 0) * 1000 : 0;
  if (id === CONFIG_IDS.reset) node.reboot();
  if (byte === undefined) return;
  if (id === CONFIG_IDS.networkId) node.networkId = byte;
  if (id === CONFIG_IDS.packetTtl) node.packetTtl = byte;
  if (id === CONFIG_IDS.minRssi) node.neighbours.minRssi = rssiFromByte(byte);
  if (id === CONFIG_IDS.beaconPeriod && periodMs > 0) node.discovery.setBeaconPeriod(periodMs);
  if (id === CONFIG_IDS.reportPeriod && periodMs > 0) node.discovery.setReportPeriod(periodMs);
  if (id === CONFIG_IDS.removeRule) node.table.remove(node.table.entries[byte]);
}

/** The reply to a read; null for a setting that the node does not have. An absent rule reads as empty. */
export function readSetting(node: Configurable, read: Config): Config | null {
  const value = new ByteWriter().bytes(read.params);
  const seconds = (ms: number): number => Math.min(0xffff, Math.round(ms / 1000));
  switch (read.id) {
    case CONFIG_IDS.networkId:
      value.u8(node.networkId);
      break;
    case CONFIG_IDS.address:
      value.u16(node.address);
      break;
    case CONFIG_IDS.packetTtl:
      value.u8(node.packetTtl);
      break;
    case CONFIG_IDS.minRssi:
      value.u8(rssiToByte(node.neighbours.minRssi));
      break;
    case CONFIG_IDS.beaconPeriod:
      value.u16(seconds(node.discovery.beaconPeriodMs));
      break;
    case CONFIG_IDS.reportPeriod:
      value.u16(seconds(node.discovery.reportPeriodMs));
      break;
    case CONFIG_IDS.getRule: {
      const entry = node.table.entries[read.params[0] ?? -1];
      if (entry) emitFlowEntry(value, entry);
      break;
    }
    default:
      return null;
  }
  const params = value.finish();
  return params.length < MAX_PAYLOAD_BYTES ? { ...read, params } : null;
}
