import type { HeaderOrder } from '../../../shared/model/project';
import { ByteWriter, parseWith, WireError, type ByteReader, type Parsed } from '../bytes';
import type { Trace } from '../trace';
import { emitConfig, parseConfig, type Config } from './config';
import { emitBeacon, emitReport, parseBeacon, parseReport, type Beacon, type Report } from './discovery';
import { emitFlowEntry, parseFlowEntry, type FlowEntry } from './flow-entry';
import {
  HEADER_BYTES,
  HEADER_LAYOUTS,
  INITIAL_TTL,
  MAX_PACKET_BYTES,
  readHeader,
  traceHeader,
  writeHeader,
  type Header,
} from './header';
import {
  emitOpenPath,
  emitOpenPathTsch,
  parseOpenPath,
  parseOpenPathTsch,
  type OpenPath,
  type OpenPathTsch,
} from './open-path';
import { emitRegProxy, parseRegProxy, type RegProxy } from './reg-proxy';
import { emitRequest, parseRequest, type Request } from './request';

/** In the order of their codes. */
export const PACKET_TYPES = [
  'data',
  'beacon',
  'report',
  'request',
  'response',
  'openpath',
  'config',
  'regproxy',
] as const;
export const DATA_TYPE = 0;

export type Body =
  | { type: 'data'; payload: Uint8Array }
  | Beacon
  | Report
  | Request
  | { type: 'response'; entry: FlowEntry }
  | OpenPath
  | OpenPathTsch
  | Config
  | RegProxy
  | { type: 'unknown'; code: number; payload: Uint8Array };

export interface Packet extends Header {
  body: Body;
}

/** What the bytes themselves do not say. */
export interface Dialect {
  headerOrder: HeaderOrder;
  /** Type 5 is OpenPathTSCH rather than OpenPath. */
  tsch: boolean;
}

function parseBody(reader: ByteReader, code: number, dialect: Dialect): Body {
  switch (PACKET_TYPES[code]) {
    case 'data':
      return { type: 'data', payload: reader.rest('data') };
    case 'beacon':
      return parseBeacon(reader);
    case 'report':
      return parseReport(reader);
    case 'request':
      return parseRequest(reader);
    case 'response':
      return { type: 'response', entry: parseFlowEntry(reader) };
    case 'openpath':
      return dialect.tsch ? parseOpenPathTsch(reader) : parseOpenPath(reader);
    case 'config':
      return parseConfig(reader);
    case 'regproxy':
      return parseRegProxy(reader);
    default:
      return { type: 'unknown', code, payload: reader.rest('payload') };
  }
}

function emitBody(writer: ByteWriter, body: Body): void {
  if (body.type === 'beacon') emitBeacon(writer, body);
  else if (body.type === 'report') emitReport(writer, body);
  else if (body.type === 'request') emitRequest(writer, body);
  else if (body.type === 'response') emitFlowEntry(writer, body.entry);
  else if (body.type === 'openpath') emitOpenPath(writer, body);
  else if (body.type === 'openpathtsch') emitOpenPathTsch(writer, body);
  else if (body.type === 'config') emitConfig(writer, body);
  else if (body.type === 'regproxy') emitRegProxy(writer, body);
  else writer.bytes(body.payload);
}

export function typeCodeOf(body: Body): number {
  if (body.type === 'unknown') return body.code;
  return PACKET_TYPES.indexOf(body.type === 'openpathtsch' ? 'openpath' : body.type);
}

function parseWhole(reader: ByteReader, dialect: Dialect): Packet {
  const { source: bytes, trace } = reader;
  const layout = HEADER_LAYOUTS[dialect.headerOrder];
  const code = bytes[layout.type] ?? 0;
  trace?.open('SDN-WISE');
  const header = reader.part(HEADER_BYTES, 'header');
  if (trace) traceHeader(header, layout, PACKET_TYPES[code] ?? `unknown (${code})`);
  const length = bytes[layout.length] ?? 0;
  if (length !== bytes.length) throw new WireError(`the header gives ${length} bytes, not ${bytes.length}`);
  if (length > MAX_PACKET_BYTES) throw new WireError(`${length} bytes are more than ${MAX_PACKET_BYTES}`);
  const { net, dst, src, ttl, nextHop } = readHeader(bytes, layout);
  const body = parseBody(reader, code, dialect);
  trace?.close(body.type === 'openpathtsch' ? 'openpath with TSCH cells' : body.type);
  return { net, dst, src, ttl, nextHop, body };
}

export function parsePacket(bytes: Uint8Array, dialect: Dialect, trace?: Trace): Parsed<Packet> {
  return parseWith(bytes, (reader) => parseWhole(reader, dialect), trace);
}

/** Throws rather than make a packet that no node could take. */
export function emitPacket(packet: Packet, headerOrder: HeaderOrder): Uint8Array {
  const writer = new ByteWriter().bytes(new Uint8Array(HEADER_BYTES));
  emitBody(writer, packet.body);
  const bytes = writer.finish();
  if (bytes.length > MAX_PACKET_BYTES) {
    throw new WireError(`a ${packet.body.type} packet of ${bytes.length} bytes is over ${MAX_PACKET_BYTES}`);
  }
  writeHeader(bytes, HEADER_LAYOUTS[headerOrder], packet, typeCodeOf(packet.body));
  return bytes;
}

/** A sink ignores what the controller sends unless it is named as the next hop. */
export function controllerPacket(net: number, sink: number, dst: number, body: Body): Packet {
  return { net, dst, src: sink, ttl: INITIAL_TTL, nextHop: sink, body };
}
