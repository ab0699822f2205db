import type { Address } from '../../../shared/model/packets';
import { counted } from '../../../shared/units';
import { WireError, type ByteReader, type ByteWriter } from '../bytes';
import { addressMode, emitAddress, formatShort, LONG_ADDRESS, parseAddress, SHORT_ADDRESS } from './address';

/** The fields of a beacon before 2015 (IEEE 802.15.4-2015, 7.3.1). An enhanced beacon has none of them. */
export interface Beacon {
  /** 15 in a network that sends beacons only when asked. */
  beaconOrder: number;
  superframeOrder: number;
  finalCapSlot: number;
  batteryLifeExtension: boolean;
  panCoordinator: boolean;
  associationPermit: boolean;
  gtsPermit: boolean;
  /** Guaranteed time slots. */
  gts: { address: Address; startSlot: number; slots: number; receive: boolean }[];
  /** The nodes for which the coordinator holds data, short addresses first. */
  pendingAddresses: Address[];
}

const MAX_LISTED = 7;

function parseGts(reader: ByteReader): Pick<Beacon, 'gtsPermit' | 'gts'> {
  const specification = reader.u8('guaranteed slots');
  const count = specification & MAX_LISTED;
  const gtsPermit = specification >= 0x80;
  reader.trace?.show(`${count}, requests ${gtsPermit ? 'accepted' : 'not accepted'}`);
  const directions = count > 0 ? reader.u8('slot directions') : 0;
  const gts = Array.from({ length: count }, (_, i) => {
    const address = parseAddress(reader, SHORT_ADDRESS, 'slot owner');
    const span = reader.u8('slots');
    reader.trace?.show(`${span >> 4} from slot ${span & 0xf}`);
    return { address, startSlot: span & 0xf, slots: span >> 4, receive: (directions & (1 << i)) !== 0 };
  });
  return { gtsPermit, gts };
}

function parsePending(reader: ByteReader): Address[] {
  const counts = reader.u8('data pending for');
  const short = counts & MAX_LISTED;
  const length = short + ((counts >> 4) & MAX_LISTED);
  reader.trace?.show(counted(length, 'node'));
  return Array.from({ length }, (_, i) =>
    parseAddress(reader, i < short ? SHORT_ADDRESS : LONG_ADDRESS, 'pending address'),
  );
}

export function parseBeacon(reader: ByteReader): Beacon {
  const { trace } = reader;
  trace?.open('Beacon');
  const bits = reader.u16le('superframe');
  const superframe = {
    beaconOrder: bits & 0xf,
    superframeOrder: (bits >> 4) & 0xf,
    finalCapSlot: (bits >> 8) & 0xf,
    batteryLifeExtension: (bits & 0x1000) !== 0,
    panCoordinator: (bits & 0x4000) !== 0,
    associationPermit: (bits & 0x8000) !== 0,
  };
  trace?.show(formatShort(bits));
  trace?.bits('Beacon order', superframe.beaconOrder);
  trace?.bits('Superframe order', superframe.superframeOrder);
  trace?.bits('Last contention slot', superframe.finalCapSlot);
  trace?.bits('Battery life extension', superframe.batteryLifeExtension);
  trace?.bits('PAN coordinator', superframe.panCoordinator);
  trace?.bits('Association permitted', superframe.associationPermit);
  const beacon = { ...superframe, ...parseGts(reader), pendingAddresses: parsePending(reader) };
  trace?.close();
  return beacon;
}

export function emitBeacon(writer: ByteWriter, beacon: Beacon): void {
  const { gts, pendingAddresses } = beacon;
  const short = pendingAddresses.filter((address) => addressMode(address) === SHORT_ADDRESS);
  const long = pendingAddresses.filter((address) => addressMode(address) === LONG_ADDRESS);
  if (Math.max(gts.length, short.length, long.length) > MAX_LISTED) {
    throw new WireError(`a list in a beacon holds at most ${MAX_LISTED} entries`);
  }
  writer.u8(beacon.beaconOrder | (beacon.superframeOrder << 4));
  writer.u8(
    beacon.finalCapSlot |
      (beacon.batteryLifeExtension ? 0x10 : 0) |
      (beacon.panCoordinator ? 0x40 : 0) |
      (beacon.associationPermit ? 0x80 : 0),
  );
  writer.u8(gts.length | (beacon.gtsPermit ? 0x80 : 0));
  if (gts.length > 0) writer.u8(gts.reduce((bits, { receive }, i) => bits | (Number(receive) << i), 0));
  for (const { address, startSlot, slots } of gts) {
    emitAddress(writer, address);
    writer.u8(startSlot | (slots << 4));
  }
  writer.u8(short.length | (long.length << 4));
  for (const address of [...short, ...long]) emitAddress(writer, address);
}
