import {
  NODE_SETTING_NAMES,
  NODE_SETTINGS,
  type Change,
  type RehearsedFigures,
} from '../../../shared/model/change';
import {
  FIRMWARE_TITLES,
  type ControlStatus,
  type GatewayStatus,
  type LiveNode,
  type NodeReading,
  type RuleRow,
} from '../../../shared/model/control';
import type { NodeId } from '../../../shared/model/fields';
import { counted, formatCount, formatDays, formatMs, formatRatio } from '../../../shared/units';
import { findingLines } from './findings-text';
import { table } from './table';

const MISSING = '–';

export function timeText(atMs: number): string {
  return `${new Date(atMs).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}

function gatewayLine({ name, state, sink, trouble }: GatewayStatus): string {
  const where = {
    waiting: 'waiting for a sink',
    connected: sink === null ? 'connected' : `connected to sink ${sink}`,
    reconnecting: 'reconnecting',
  };
  return `${name}: ${where[state]}.${trouble === null ? '' : ` ${trouble}`}`;
}

/** The lines that describe a status. Those that the last one lacked are its news. */
export function newsLines(
  { gateways, firmware, findings, log, changes }: ControlStatus,
  sinceMs: number,
): string[] {
  const entries = [
    ...log,
    ...changes.flatMap(({ id, log: own }) =>
      own.map(({ atMs, text }) => ({ atMs, message: `Change ${id}: ${text}` })),
    ),
  ];
  return [
    ...gateways.map(gatewayLine),
    ...(firmware
      ? [`Firmware: ${FIRMWARE_TITLES[firmware.name]}${firmware.detected ? ', as detected' : ''}.`]
      : []),
    ...entries
      .filter(({ atMs }) => atMs >= sinceMs)
      .sort((a, b) => a.atMs - b.atMs)
      .map(({ atMs, message }) => `${timeText(atMs)}  ${message}`),
    ...findings.map(({ severity, message, evidence }) => `${severity}: ${message} ${evidence}`),
  ];
}

export function changeLines(changes: Change[]): string[] {
  return table<Change>(
    [
      { title: 'Change', figure: true, cell: ({ id }) => id },
      { title: 'State', cell: ({ state }) => state },
      { title: 'Since', cell: ({ log }) => timeText(log.at(-1)?.atMs ?? 0) },
      { title: 'What', cell: ({ title }) => title },
    ],
    changes,
  );
}

export function statusText(status: ControlStatus, label: (id: NodeId) => string): string[][] {
  const { armed, gateways, nodes, links, routes, findings } = status;
  const reporting = nodes.filter(({ state }) => state === 'reporting').length;
  const written = gateways.reduce((sum, { bytesWritten }) => sum + bytesWritten, 0);
  return [
    [
      `${armed ? 'Armed' : 'Observing'}: ${counted(reporting, 'node')} reporting, ${counted(links.length, 'link')}, ${counted(written, 'byte')} written.`,
      ...gateways.map(gatewayLine),
    ],
    table<LiveNode>(
      [
        { title: 'Node', cell: ({ id }) => label(id) },
        { title: 'State', cell: ({ state, sink }) => (sink ? `${state}, sink` : state) },
        { title: 'Hops', figure: true, cell: ({ hops }) => hops ?? MISSING },
        { title: 'Battery', figure: true, cell: ({ battery }) => formatRatio(battery) },
        { title: 'Rules', figure: true, cell: ({ rules }) => rules },
        {
          title: 'Neighbours',
          cell: ({ id }) =>
            links
              .flatMap(({ a, b }) => (a === id ? [b] : b === id ? [a] : []))
              .sort((a, b) => a - b)
              .join(' '),
        },
      ],
      nodes,
    ),
    routes.map(({ flow, path }) => `Flow ${flow}: ${path.join(' → ')}`),
    findingLines(findings),
  ];
}

export function changeText({ id, title, state, steps, rehearsal, warnings, log }: Change): string[][] {
  const figures: [string, (figures: RehearsedFigures) => string][] = [
    ['Delivery', ({ deliveryRatio }) => formatRatio(deliveryRatio)],
    ['Mean latency', ({ meanLatencyMs }) => formatMs(meanLatencyMs)],
    ['Shortest lifetime', ({ lifetimeDays }) => formatDays(lifetimeDays)],
    ['Control messages', ({ controlMessages }) => formatCount(controlMessages)],
  ];
  return [
    [`Change ${id}, ${state}: ${title}`, ...steps.map(({ text, hex }) => `  ${text}${hex && `  [${hex}]`}`)],
    rehearsal
      ? table<(typeof figures)[number]>(
          [
            { title: `In the twin, ${rehearsal.durationS} s`, cell: ([name]) => name },
            { title: 'Before', figure: true, cell: ([, format]) => format(rehearsal.before) },
            { title: 'After', figure: true, cell: ([, format]) => format(rehearsal.after) },
          ],
          figures,
        )
      : [],
    warnings.map((warning) => `warning: ${warning}`),
    state === 'rehearsed'
      ? [`To make it: apply ${id}`]
      : log.map(({ atMs, text }) => `${timeText(atMs)}  ${text}`),
  ];
}

export function readingText({ settings, rules }: NodeReading): string[][] {
  const verdicts = {
    expected: 'as expected',
    different: 'differs',
    unexpected: 'not sent by this controller',
    missing: 'gone, or expired',
  };
  return [
    NODE_SETTING_NAMES.map((name) => `${name}: ${settings[name] ?? MISSING} ${NODE_SETTINGS[name].unit}`),
    rules.length === 0
      ? ['No rules.']
      : table<RuleRow>(
          [
            { title: 'Index', figure: true, cell: ({ index }) => index ?? MISSING },
            { title: 'Rule', cell: ({ text }) => text },
            { title: 'Check', cell: ({ verdict }) => verdicts[verdict] },
          ],
          rules,
        ),
  ];
}
