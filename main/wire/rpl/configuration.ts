import type { ByteReader, ByteWriter } from '../bytes';
import { fitting, flag, readFlags, type Names } from '../ipv6/fields';

/** The DODAG configuration option (RFC 6550, 6.7.6). */
export interface Configuration {
  type: 'configuration';
  /** The four highest bits of the flags, in place. Later RFCs gave them meanings. */
  features: number;
  authenticated: boolean;
  pathControlSize: number;
  intervalDoublings: number;
  /** Trickle's shortest interval is 2 to this power, in ms. */
  intervalMin: number;
  redundancy: number;
  maxRankIncrease: number;
  minHopRankIncrease: number;
  /** 0 is OF0 and 1 is MRHOF. */
  objective: number;
  /** In lifetime units. */
  defaultLifetime: number;
  lifetimeUnitS: number;
}

export const OBJECTIVES: Names = { 0: 'OF0', 1: 'MRHOF' };

/** The first four are of RFC 9914, 9010, 9035 and 9008. */
const FLAGS = {
  projectedRoutes: 0x80,
  rootProxies: 0x40,
  compressedRoutingHeaders: 0x20,
  newOptionType: 0x10,
  authenticated: 0x08,
  pathControlSize: 0x07,
};

/** With the defaults of RFC 6550, 17, and routes that never expire. */
export function configuration(fields: Partial<Configuration> = {}): Configuration {
  return {
    type: 'configuration',
    features: 0,
    authenticated: false,
    pathControlSize: 0,
    intervalDoublings: 20,
    intervalMin: 3,
    redundancy: 10,
    maxRankIncrease: 0,
    minHopRankIncrease: 256,
    objective: 0,
    defaultLifetime: 0xff,
    lifetimeUnitS: 0xffff,
    ...fields,
  };
}

export function parseConfiguration(reader: ByteReader): Configuration {
  const flags = readFlags(reader, FLAGS);
  const intervalDoublings = reader.u8('DIO interval doublings');
  const intervalMin = reader.u8('shortest DIO interval');
  reader.trace?.show(`${2 ** intervalMin} ms (${intervalMin})`);
  const redundancy = reader.u8('DIO redundancy');
  const maxRankIncrease = reader.u16('largest rank increase');
  const minHopRankIncrease = reader.u16('least rank increase for a hop');
  const objective = reader.u16('objective function');
  reader.trace?.show(`${OBJECTIVES[objective] ?? 'Unknown'} (${objective})`);
  reader.u8('reserved');
  return {
    type: 'configuration',
    features: flags & 0xf0,
    authenticated: (flags & FLAGS.authenticated) !== 0,
    pathControlSize: flags & FLAGS.pathControlSize,
    intervalDoublings,
    intervalMin,
    redundancy,
    maxRankIncrease,
    minHopRankIncrease,
    objective,
    defaultLifetime: reader.u8('default lifetime'),
    lifetimeUnitS: reader.u16('lifetime unit in seconds'),
  };
}

export function emitConfiguration(writer: ByteWriter, option: Configuration): void {
  writer.u8(
    (option.features & 0xf0) |
      flag(option.authenticated, FLAGS.authenticated) |
      fitting(option.pathControlSize, 3, 'path control size'),
  );
  writer.u8(option.intervalDoublings).u8(option.intervalMin).u8(option.redundancy);
  writer.u16(option.maxRankIncrease).u16(option.minHopRankIncrease).u16(option.objective);
  writer.u8(0).u8(option.defaultLifetime).u16(option.lifetimeUnitS);
}
