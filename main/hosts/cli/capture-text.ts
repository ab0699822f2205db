import type {
  CaptureFinding,
  CaptureReport,
  ObservedCell,
  ObservedChannel,
  ObservedLink,
  ObservedNode,
} from '../../../shared/model/observed';
import {
  FRAME_KINDS,
  UNDECODED_CAUSES,
  type FrameKind,
  type PacketDetail,
  type PacketField,
  type PacketRow,
  type UndecodedCause,
} from '../../../shared/model/packets';
import { counted, formatCount, formatMs, formatShare } from '../../../shared/units';
import { findingLines } from './findings-text';
import { table } from './table';

const MISSING = '–';
const ADDRESS_WIDTH = 23;
const KIND_WIDTH = Math.max(...Object.values(FRAME_KINDS).map((title) => title.length));
/** How to follow the advice on the command line. */
const FLAG_FOR: Partial<Record<UndecodedCause, string>> = {
  'missing-key': '--key or --key-file',
  'wrong-key': '--key, or --long-address',
  'missing-address': '--long-address',
};

function summaryLines(report: CaptureReport): string[] {
  const { frames, durationS, start, nodes, links, protocols, pans, counts, decrypted, notes } = report;
  if (frames === 0) return ['No frames.', ...notes.map((note) => `Note: ${note}`)];
  const kinds = (Object.entries(counts) as [FrameKind, number][])
    .filter(([, count]) => count > 0)
    .sort((a, b) => b[1] - a[1])
    .map(([kind, count]) => `${FRAME_KINDS[kind]} ${formatCount(count)}`);
  const from = start === null ? '' : ` from ${start.slice(0, 19).replace('T', ' ')} UTC`;
  return [
    `${counted(frames, 'frame')} in ${formatMs(durationS * 1000)}${from}: ${counted(nodes.length, 'node')}, ${counted(links.length, 'link')}.`,
    `Protocols: ${['IEEE 802.15.4', ...protocols].join('; ')}. PAN: ${pans.join(', ') || 'none'}.`,
    `Frames: ${kinds.join(', ')}.${decrypted > 0 ? ` Decrypted: ${formatCount(decrypted)}.` : ''}`,
    ...notes.map((note) => `Note: ${note}`),
  ];
}

function dbm(rssi: number | null): string {
  return rssi === null ? MISSING : `${Math.round(rssi)} dBm`;
}

function nodeLines(nodes: ObservedNode[]): string[] {
  return table<ObservedNode>(
    [
      { title: 'Node', cell: ({ address }) => address },
      { title: 'Parent', cell: ({ root, parent }) => parent ?? (root ? '(root)' : MISSING) },
      { title: 'Rank', figure: true, cell: ({ rank }) => rank ?? MISSING },
      { title: 'Hops', figure: true, cell: ({ hops }) => hops ?? MISSING },
      { title: 'Frames', figure: true, cell: ({ frames }) => formatCount(frames) },
      { title: 'Retries', figure: true, cell: ({ retryRate }) => formatShare(retryRate) },
      { title: 'Signal', figure: true, cell: ({ rssi }) => dbm(rssi) },
      {
        title: 'Last heard',
        figure: true,
        cell: ({ lastS }) => (lastS === null ? MISSING : `${lastS.toFixed(1)} s`),
      },
      { title: 'State', cell: ({ state }) => state },
    ],
    nodes,
  );
}

function channelLines(channels: ObservedChannel[]): string[] {
  return table<ObservedChannel>(
    [
      { title: 'Channel', figure: true, cell: ({ channel }) => channel },
      { title: 'Frames', figure: true, cell: ({ frames }) => formatCount(frames) },
      { title: 'Repeated', figure: true, cell: ({ failureRate }) => formatShare(failureRate) },
    ],
    channels,
  );
}

export function linkLines(links: ObservedLink[]): string[] {
  return table<ObservedLink>(
    [
      { title: 'From', cell: ({ from }) => from },
      { title: 'To', cell: ({ to }) => to },
      { title: 'Attempts', figure: true, cell: ({ attempts }) => formatCount(attempts) },
      { title: 'Acknowledged', figure: true, cell: ({ acknowledged }) => formatCount(acknowledged) },
      { title: 'Retries', figure: true, cell: ({ retryRate }) => formatShare(retryRate) },
      { title: 'Reported signal', figure: true, cell: ({ rssi }) => dbm(rssi) },
    ],
    links,
  );
}

export function cellLines(cells: ObservedCell[]): string[] {
  const origins = { beacon: 'beacon', sixp: '6P', openpath: 'OpenPath' };
  return table<ObservedCell>(
    [
      { title: 'Slotframe', figure: true, cell: ({ slotframe }) => slotframe },
      { title: 'Slot', figure: true, cell: ({ slot }) => slot },
      { title: 'Channel offset', figure: true, cell: ({ channel }) => channel },
      { title: 'From', cell: ({ from }) => from ?? 'any' },
      { title: 'To', cell: ({ to }) => to ?? 'any' },
      { title: 'Use', cell: ({ shared }) => (shared ? 'shared' : 'dedicated') },
      { title: 'Seen in', cell: ({ origin, frame }) => `${origins[origin]}, frame ${frame}` },
    ],
    cells,
  );
}

function captureFindingLines(findings: CaptureFinding[]): string[] {
  if (findings.length === 0) return ['No findings.'];
  return findings.flatMap((finding) => {
    const flag = finding.cause && FLAG_FOR[finding.cause];
    return [
      ...findingLines([flag ? { ...finding, advice: `${finding.advice} Use ${flag}.` } : finding]),
      ...(finding.frames.length > 0 ? [`  Frames: ${finding.frames.join(', ')}`] : []),
    ];
  });
}

/** `details` stand before the findings, which come last so that they stay on the screen. */
export function captureText(report: CaptureReport, ...details: string[][]): string[][] {
  const { frames, nodes, channels, findings } = report;
  return [
    summaryLines(report),
    nodeLines(nodes),
    channelLines(channels),
    ...details,
    frames > 0 || findings.length > 0 ? captureFindingLines(findings) : [],
  ];
}

/** Fixed widths, since lines are printed as they come. */
export function packetLine(row: PacketRow): string {
  const { number, timeS, channel, rssi, source, destination, kind, summary, repeat, cause } = row;
  const fault = cause && UNDECODED_CAUSES[cause];
  const remarks = [...(repeat ? ['repeat'] : []), ...(fault && !summary.includes(fault) ? [fault] : [])];
  return [
    String(number).padStart(6),
    `${timeS.toFixed(3)} s`.padStart(11),
    ...(channel === null ? [] : [`ch ${channel}`.padEnd(5)]),
    ...(rssi === null ? [] : [dbm(rssi).padStart(8)]),
    `${source ?? MISSING} → ${destination ?? MISSING}`.padEnd(2 * ADDRESS_WIDTH + 3),
    FRAME_KINDS[kind].padEnd(KIND_WIDTH),
    `${summary}${remarks.length > 0 ? ` [${remarks.join('; ')}]` : ''}`,
  ]
    .join('  ')
    .trimEnd();
}

function fieldLines({ name, value, children }: PacketField): string[] {
  return [
    value === '' ? name : `${name}: ${value}`,
    ...children.flatMap(fieldLines).map((line) => `  ${line}`),
  ];
}

export function detailText({ row, fields, buffers, fault }: PacketDetail): string[][] {
  const dumps = buffers.map(({ name, hex }) => [
    `${name}:`,
    ...(hex.match(/.{1,32}/g) ?? []).map(
      (line, i) => `  ${(i * 16).toString(16).padStart(4, '0')}  ${line.replace(/(..)(?!$)/g, '$1 ')}`,
    ),
  ]);
  return [
    [
      `Frame ${row.number}: ${FRAME_KINDS[row.kind]}. ${row.summary}`.trimEnd(),
      ...fields.flatMap(fieldLines),
    ],
    fault ? [`Not decoded to its end (${UNDECODED_CAUSES[fault.cause]}): ${fault.detail}`] : [],
    ...dumps,
  ];
}
