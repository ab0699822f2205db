import { counted } from '../../../shared/units';
import { ByteWriter, type ByteReader } from '../bytes';
import { fitting, flag, readFlags } from '../ipv6/fields';

/** The objects of a metric container (RFC 6551, 2.1). */
interface MetricObject {
  /** One of `METRICS`, or another. */
  code: number;
  /** Some node on the path could not record it. */
  partial: boolean;
  constraint: boolean;
  optional: boolean;
  recorded: boolean;
  /** 0 sum, 1 maximum, 2 minimum, 3 product. */
  aggregation: number;
  precedence: number;
  /** As sent: an ETX counts in 128ths. A recorded metric has one for each hop. */
  values: number[];
  /** The TLVs after the values, or the whole body of an unknown object. */
  rest: Uint8Array;
}

export interface MetricContainer {
  type: 'metric-container';
  objects: MetricObject[];
}

const METRICS = {
  nodeState: 1,
  energy: 2,
  hopCount: 3,
  throughput: 4,
  latency: 5,
  linkQuality: 6,
  etx: 7,
  linkColour: 8,
} as const;

interface Layout {
  name: string;
  /** A reserved byte precedes the values. */
  reserved: boolean;
  valueBytes: number;
  /** It has one value, and then TLVs. */
  single: boolean;
  word: (value: number) => string;
}

const POWER = ['mains', 'battery', 'scavenger', 'unknown source'];
const layout = (name: string, valueBytes: number, word: Layout['word'], more?: Partial<Layout>): Layout => ({
  name,
  valueBytes,
  word,
  reserved: false,
  single: false,
  ...more,
});

/** RFC 6551, 3 and 4. */
const LAYOUTS: Readonly<Record<number, Layout>> = {
  [METRICS.nodeState]: layout(
    'Node state',
    1,
    (value) => `${value & 1 ? '' : 'not '}overloaded${value & 2 ? ', aggregator' : ''}`,
    { reserved: true, single: true },
  ),
  [METRICS.energy]: layout(
    'Node energy',
    2,
    (value) => `${POWER[(value >> 9) & 3] ?? ''}${value & 0x100 ? `, ${value & 0xff} %` : ''}`,
  ),
  [METRICS.hopCount]: layout('Hop count', 1, String, { reserved: true, single: true }),
  [METRICS.throughput]: layout('Throughput', 4, (value) => `${value} bytes/s`),
  [METRICS.latency]: layout('Latency', 4, (value) => `${value} µs`),
  [METRICS.linkQuality]: layout(
    'Link quality',
    1,
    (value) => `level ${value >> 5} on ${counted(value & 0x1f, 'link')}`,
    { reserved: true },
  ),
  [METRICS.etx]: layout('ETX', 2, (value) => (value / 128).toFixed(2)),
  [METRICS.linkColour]: layout('Link colour', 2, (value) => String(value >> 6), { reserved: true }),
};

const FLAGS = {
  partial: 0x400,
  constraint: 0x200,
  optional: 0x100,
  recorded: 0x80,
  aggregation: 0x70,
  precedence: 0x0f,
};

function readValues(body: ByteReader, { reserved, valueBytes, single, word }: Layout): number[] {
  const values: number[] = [];
  if (reserved) body.u8('reserved');
  while (single ? values.length === 0 : body.remaining > 0) {
    const value = body.uint(valueBytes, 'value');
    body.trace?.show(word(value));
    values.push(value);
  }
  return values;
}

function parseObject(reader: ByteReader): MetricObject {
  const known = LAYOUTS[reader.peek() ?? 0];
  reader.trace?.open(known?.name ?? 'Unknown metric');
  const code = reader.u8('metric type');
  const flags = readFlags(reader, FLAGS, 2);
  const body = reader.part(reader.u8('metric length'), 'metric');
  const values = known ? readValues(body, known) : [];
  const rest = body.rest(known ? 'TLVs' : 'data');
  reader.trace?.close(known ? values.map(known.word).join('; ') : '');
  return {
    code,
    partial: (flags & FLAGS.partial) !== 0,
    constraint: (flags & FLAGS.constraint) !== 0,
    optional: (flags & FLAGS.optional) !== 0,
    recorded: (flags & FLAGS.recorded) !== 0,
    aggregation: (flags & FLAGS.aggregation) >> 4,
    precedence: flags & FLAGS.precedence,
    values,
    rest,
  };
}

export function parseMetricContainer(reader: ByteReader): MetricContainer {
  const objects: MetricObject[] = [];
  while (reader.remaining > 0) objects.push(parseObject(reader));
  return { type: 'metric-container', objects };
}

export function emitMetricContainer(writer: ByteWriter, { objects }: MetricContainer): void {
  for (const object of objects) {
    const known = LAYOUTS[object.code];
    const body = new ByteWriter();
    if (known?.reserved) body.u8(0);
    if (known) for (const value of object.values) body.uint(known.valueBytes, value);
    const bytes = body.bytes(object.rest).finish();
    const flags =
      flag(object.partial, FLAGS.partial) |
      flag(object.constraint, FLAGS.constraint) |
      flag(object.optional, FLAGS.optional) |
      flag(object.recorded, FLAGS.recorded) |
      (fitting(object.aggregation, 3, 'aggregation') << 4) |
      fitting(object.precedence, 4, 'precedence');
    writer.u8(object.code).u16(flags).u8(bytes.length).bytes(bytes);
  }
}
