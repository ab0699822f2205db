import { ByteWriter, WireError, type ByteReader } from '../bytes';
import { formatIpv6, formatPrefix } from '../ipv6/address';
import { fitting, readNamed, type Names } from '../ipv6/fields';
import { padding } from '../ipv6/options';
import {
  emitPrefixInformation,
  parsePrefixInformation,
  type PrefixInformation,
} from '../ipv6/prefix-information';
import { emitConfiguration, OBJECTIVES, parseConfiguration, type Configuration } from './configuration';
import { emitMetricContainer, parseMetricContainer, type MetricContainer } from './metric';
import { emitRouteInformation, parseRouteInformation, type RouteInformation } from './route-information';
import {
  emitSolicitedInformation,
  parseSolicitedInformation,
  type SolicitedInformation,
} from './solicited-information';
import { emitTarget, parseTarget, type Target } from './target';
import { emitTransit, parseTransit, type Transit } from './transit';

/** The options of RPL control messages (RFC 6550, 6.7). */
export type RplOption =
  | { type: 'pad'; sizeBytes: number }
  | MetricContainer
  | RouteInformation
  | Configuration
  | Target
  | Transit
  | SolicitedInformation
  | PrefixInformation
  | { type: 'target-descriptor'; descriptor: number }
  | { type: 'unknown'; code: number; data: Uint8Array };

const PAD_1 = 0;
const CODES = {
  pad: 1,
  'metric-container': 2,
  'route-information': 3,
  configuration: 4,
  target: 5,
  transit: 6,
  'solicited-information': 7,
  'prefix-information': 8,
  'target-descriptor': 9,
} as const;

const NAMES: Names = {
  0x00: 'Padding',
  0x01: 'Padding',
  0x02: 'Metric container',
  0x03: 'Route information',
  0x04: 'DODAG configuration',
  0x05: 'Target',
  0x06: 'Transit information',
  0x07: 'Solicited information',
  0x08: 'Prefix information',
  0x09: 'Target descriptor',
  0x0a: 'P2P route discovery',
  0x0f: 'Storing-mode via information',
  0x10: 'Non-storing-mode via information',
  0x11: 'Sibling information',
};

export function findOption<T extends RplOption['type']>(
  options: RplOption[],
  type: T,
): Extract<RplOption, { type: T }> | undefined {
  return options.find((option): option is Extract<RplOption, { type: T }> => option.type === type);
}

function parseBody(body: ByteReader, code: number): RplOption {
  switch (code) {
    case PAD_1:
      return { type: 'pad', sizeBytes: 1 };
    case CODES.pad:
      return { type: 'pad', sizeBytes: 2 + body.rest('padding').length };
    case CODES['metric-container']:
      return parseMetricContainer(body);
    case CODES['route-information']:
      return parseRouteInformation(body);
    case CODES.configuration:
      return parseConfiguration(body);
    case CODES.target:
      return parseTarget(body);
    case CODES.transit:
      return parseTransit(body);
    case CODES['solicited-information']:
      return parseSolicitedInformation(body);
    case CODES['prefix-information']:
      return parsePrefixInformation(body);
    case CODES['target-descriptor']:
      return { type: 'target-descriptor', descriptor: body.uint(4, 'descriptor') };
    default:
      return { type: 'unknown', code, data: body.rest('data') };
  }
}

function describe(option: RplOption): string {
  if ('prefix' in option) return formatPrefix(option.prefix);
  if (option.type === 'transit' && option.parent) return `Parent ${formatIpv6(option.parent)}`;
  return option.type === 'configuration' ? (OBJECTIVES[option.objective] ?? '') : '';
}

/** Adds to `options` as it goes, so that those before a malformed one are kept. */
export function readOptions(reader: ByteReader, options: RplOption[]): void {
  while (reader.remaining > 0) {
    const code = reader.peek() ?? PAD_1;
    reader.trace?.open(NAMES[code] ?? 'Unknown option');
    readNamed(reader, 'type', NAMES);
    try {
      const body = reader.part(code === PAD_1 ? 0 : reader.u8('length'), 'body');
      const option = parseBody(body, code);
      if (body.remaining > 0) body.rest('further bytes');
      options.push(option);
      reader.trace?.close(describe(option));
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      throw new WireError(`option ${code} (${NAMES[code] ?? 'unknown'}): ${error.message}`);
    }
  }
}

function emitBody(option: Exclude<RplOption, { type: 'pad' }>): Uint8Array {
  const writer = new ByteWriter();
  if (option.type === 'metric-container') emitMetricContainer(writer, option);
  else if (option.type === 'route-information') emitRouteInformation(writer, option);
  else if (option.type === 'configuration') emitConfiguration(writer, option);
  else if (option.type === 'target') emitTarget(writer, option);
  else if (option.type === 'transit') emitTransit(writer, option);
  else if (option.type === 'solicited-information') emitSolicitedInformation(writer, option);
  else if (option.type === 'prefix-information') emitPrefixInformation(writer, option);
  else if (option.type === 'target-descriptor') writer.uint(4, option.descriptor);
  else writer.bytes(option.data);
  return writer.finish();
}

export function emitOptions(writer: ByteWriter, options: RplOption[]): void {
  for (const option of options) {
    if (option.type === 'pad') writer.bytes(padding(fitting(option.sizeBytes, 8, 'padding')));
    else {
      const body = emitBody(option);
      writer
        .u8(option.type === 'unknown' ? option.code : CODES[option.type])
        .u8(body.length)
        .bytes(body);
    }
  }
}
