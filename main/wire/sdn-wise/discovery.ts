import type { ByteReader, ByteWriter } from '../bytes';
import { nodeName, parseNode } from './header';

/** Topology discovery: a node broadcasts Beacons, and sends the controller Reports of those it hears. */

export const MAX_REPORTED_NEIGHBOURS = 34;
/** A Report that leaves room for the Rime header holds fewer. */
export const MAX_REPORTED_BEHIND_RIME = 32;

export interface Beacon {
  type: 'beacon';
  hops: number;
  /** 0 is empty and 255 is full. */
  battery: number;
}

export interface Report {
  type: 'report';
  hops: number;
  battery: number;
  /** The meaning of the RSSI byte depends on the firmware. */
  neighbours: { address: number; rssi: number }[];
}

export function describeBattery(battery: number): string {
  return `${Math.round((battery / 0xff) * 100)} %`;
}

export function parseBeacon(reader: ByteReader): Beacon {
  const hops = reader.u8('hop count');
  const battery = reader.u8('battery level');
  reader.trace?.show(`${battery} (${describeBattery(battery)})`);
  return { type: 'beacon', hops, battery };
}

export function emitBeacon(writer: ByteWriter, beacon: Beacon): void {
  writer.u8(beacon.hops).u8(beacon.battery);
}

export function parseReport(reader: ByteReader): Report {
  const { hops, battery } = parseBeacon(reader);
  const neighbours = reader.list(reader.u8('neighbour count'), () => {
    reader.trace?.open('Neighbour');
    const neighbour = { address: parseNode(reader, 'neighbour address'), rssi: reader.u8('neighbour RSSI') };
    reader.trace?.close(nodeName(neighbour.address));
    return neighbour;
  });
  return { type: 'report', hops, battery, neighbours };
}

export function emitReport(writer: ByteWriter, report: Report): void {
  writer.u8(report.hops).u8(report.battery).u8(report.neighbours.length);
  for (const { address, rssi } of report.neighbours) writer.u16(address).u8(rssi);
}

/**
 * On TSCH the RSSI byte is signed dBm, as on hardware. Its two lowest values are ours: a neighbour that has
 * stopped answering in dedicated cells, and one that did not answer in shared slots, where frames may collide.
 */
export const RSSI_LOST = 0x80;
export const RSSI_DOUBTFUL = 0x81;

export function rssiToByte(dbm: number): number {
  return Math.max(-126, Math.round(dbm)) & 0xff;
}

export function rssiFromByte(byte: number): number {
  return byte < 0x80 ? byte : byte - 0x100;
}
