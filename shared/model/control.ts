import { z } from 'zod';
import { LIMITS } from '../limits';
import type { Change, NodeSetting } from './change';
import { nameSchema, nodeIdSchema, type NodeId } from './fields';
import type { Finding } from './finding';
import { endpointSchema } from './sniffer';

/** A live SDN-WISE network, as its controller sees it. Times are milliseconds since 1970. */

export const FIRMWARES = ['contiki', 'java', 'tsch', 'twin'] as const;
export type Firmware = (typeof FIRMWARES)[number];
export const FIRMWARE_TITLES: Record<Firmware, string> = {
  contiki: 'SDN-WISE Contiki',
  java: 'SDN-WISE Java',
  tsch: 'The TSCH fork',
  twin: 'Meshwright’s twin',
};

export const connectionSchema = z.object({
  /** One for each sink. */
  gateways: z.array(endpointSchema).min(1).max(LIMITS.gateways),
  /** Detected if absent. */
  firmware: z.enum(FIRMWARES).optional(),
});
export type Connection = z.infer<typeof connectionSchema>;

/** A project's history lies beside its file. With no file, it is kept with the user's settings, under its name. */
export const historyOwnerSchema = z.object({
  name: nameSchema,
  path: z.string().min(1).max(4096).nullable(),
});
export type HistoryOwner = z.infer<typeof historyOwnerSchema>;

export interface GatewayStatus {
  name: string;
  /** `waiting`: the link is open or listening, but no packet has come on it. */
  state: 'waiting' | 'connected' | 'reconnecting';
  sink: NodeId | null;
  packets: number;
  bytesWritten: number;
  trouble: string | null;
}

export interface LiveNode {
  id: NodeId;
  sink: boolean;
  /** `missing`: it is in the project, and has not reported. `silent`: it has stopped reporting. */
  state: 'reporting' | 'silent' | 'missing';
  inProject: boolean;
  hops: number | null;
  battery: number | null;
  lastReportMs: number | null;
  /** How many rules the controller believes it to hold. */
  rules: number;
}

export interface ControlStatus {
  armed: boolean;
  gateways: GatewayStatus[];
  /** Null until it is known. `tableSize` is null where there is no limit. */
  firmware: { name: Firmware; detected: boolean; tableSize: number | null } | null;
  nodes: LiveNode[];
  /** Those that both ends report. */
  links: { a: NodeId; b: NodeId; rssi: number }[];
  /** The project's flows that have rules all the way. */
  routes: { flow: string; path: NodeId[] }[];
  /** Packets received, by lower-case type. */
  received: Record<string, number>;
  findings: Finding[];
  /** The latest, oldest first. */
  log: { atMs: number; message: string }[];
  /** The latest, newest first. */
  changes: Change[];
  historyPath: string;
}

export interface RuleRow {
  /** Its windows, in hex. */
  match: string;
  /** Such as `Data for node 5: forward to node 3`. */
  text: string;
  /** Null for a rule that was expected and is not there. */
  index: number | null;
  /** Against what the controller believed. A `missing` rule may simply have expired. */
  verdict: 'expected' | 'different' | 'unexpected' | 'missing';
}

export interface NodeReading {
  node: NodeId;
  /** Null where the node gave no answer. */
  settings: Record<NodeSetting, number | null>;
  rules: RuleRow[];
}

/** What is stored of each Report. */
export const METRICS = {
  battery: { title: 'Battery', unit: 'ratio' },
  hops: { title: 'Hops to a sink', unit: 'hops' },
  neighbours: { title: 'Neighbours', unit: 'nodes' },
  rssi: { title: 'Best signal', unit: 'dBm' },
  requests: { title: 'Requests for each Report', unit: 'requests' },
} as const;
export type Metric = keyof typeof METRICS;

export interface Measurement extends Record<Metric, number | null> {
  atMs: number;
  node: NodeId;
}

/** With no node, the whole network. */
export const historyQuerySchema = z.object({
  fromMs: z.number().min(0),
  toMs: z.number().min(0),
  node: nodeIdSchema.optional(),
});
export type HistoryQuery = z.infer<typeof historyQuerySchema>;

/** Means over an interval. Intervals with no Report are left out. */
export interface StoredPoint extends Record<Metric, number | null> {
  atMs: number;
  reports: number;
  /** Only for the whole network: the emptiest battery, with each node as it last reported. */
  lowestBattery?: number | null;
}

export interface StoredHistory {
  /** Null if nothing was ever stored. */
  firstMs: number | null;
  stepMs: number;
  /** At most 500. */
  points: StoredPoint[];
  changes: Change[];
}
