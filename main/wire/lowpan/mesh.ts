import type { Address } from '../../../shared/model/packets';
import type { ByteReader, ByteWriter } from '../bytes';
import { addressBytes } from '../ieee802154/address';
import { formatLinkAddress } from '../ipv6/address';
import { flag, readFlags } from '../ipv6/fields';
import { DISPATCHES } from './dispatch';

/** Forwarding below IPv6: the mesh header (RFC 4944, 5.2) and the broadcast header (11.1). */
export interface Mesh {
  hopsLeft: number;
  originator: Address;
  finalDestination: Address;
}

const FLAGS = { shortOriginator: 0x20, shortDestination: 0x10, hopsLeft: 0x0f };

function readLinkAddress(reader: ByteReader, short: number, field: string): Address {
  const address = formatLinkAddress(reader.bytes(short ? 2 : 8, field));
  reader.trace?.show(address);
  return address;
}

export function parseMesh(reader: ByteReader): Mesh {
  reader.trace?.open('6LoWPAN mesh header');
  const flags = readFlags(reader, FLAGS);
  const hops = flags & FLAGS.hopsLeft;
  const mesh = {
    hopsLeft: hops === FLAGS.hopsLeft ? reader.u8('deep hops left') : hops,
    originator: readLinkAddress(reader, flags & FLAGS.shortOriginator, 'originator'),
    finalDestination: readLinkAddress(reader, flags & FLAGS.shortDestination, 'final destination'),
  };
  reader.trace?.close(`${mesh.originator} → ${mesh.finalDestination}`);
  return mesh;
}

export function emitMesh(writer: ByteWriter, mesh: Mesh): void {
  const [from, to] = [addressBytes(mesh.originator), addressBytes(mesh.finalDestination)];
  const sizes =
    flag(from.length === 2, FLAGS.shortOriginator) | flag(to.length === 2, FLAGS.shortDestination);
  writer.u8(DISPATCHES.mesh.value | sizes | Math.min(mesh.hopsLeft, FLAGS.hopsLeft));
  if (mesh.hopsLeft >= FLAGS.hopsLeft) writer.u8(mesh.hopsLeft);
  writer.bytes(from).bytes(to);
}

/** Gives the sequence number. */
export function parseBroadcast(reader: ByteReader): number {
  reader.trace?.open('6LoWPAN broadcast header');
  reader.u8('dispatch');
  const sequence = reader.u8('sequence number');
  reader.trace?.close();
  return sequence;
}

export function emitBroadcast(writer: ByteWriter, sequence: number): void {
  writer.u8(DISPATCHES.broadcast.value).u8(sequence);
}
