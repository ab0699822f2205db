import { z } from 'zod';
import { nodeIdSchema, type NodeId } from './fields';

/** A change to a live network. It is stored as it stands here, so fields may be added but never changed. */

/** What a node lets a controller read and write. Its address and network id are left out: a slip would lose it. */
export const NODE_SETTINGS = {
  beaconPeriod: { title: 'Beacon period', unit: 's', min: 1, max: 65_535 },
  reportPeriod: { title: 'Report period', unit: 's', min: 1, max: 65_535 },
  packetTtl: { title: 'Packet time to live', unit: 'hops', min: 30, max: 255 },
} as const;
export type NodeSetting = keyof typeof NODE_SETTINGS;
export const NODE_SETTING_NAMES = Object.keys(NODE_SETTINGS) as [NodeSetting, ...NodeSetting[]];

const hexSchema = z.string().regex(/^([0-9a-f]{2}){1,106}$/);

export const changeRequestSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('setting'),
    node: nodeIdSchema,
    setting: z.enum(NODE_SETTING_NAMES),
    value: z.int(),
  }),
  /** For Data to a destination. With no next hop, the packets are dropped. */
  z.object({
    type: z.literal('add-rule'),
    node: nodeIdSchema,
    destination: nodeIdSchema,
    nextHop: nodeIdSchema.nullable(),
  }),
  /** `match` is that of a `RuleRow`. */
  z.object({ type: z.literal('remove-rule'), node: nodeIdSchema, match: hexSchema }),
  /** Source first. The controller keeps to this route for as long as its links hold. */
  z.object({ type: z.literal('route'), path: z.array(nodeIdSchema).min(2).max(50) }),
]);
export type ChangeRequest = z.infer<typeof changeRequestSchema>;

/** One value on one node. Writing it twice does no harm, so a change can be taken up again after a crash. */
export interface ChangeStep {
  node: NodeId;
  /** A setting, or the rule with these windows, in hex. */
  target: { setting: NodeSetting } | { match: string };
  /** The setting's bytes or the rule's actions, in hex. Null for no rule. */
  wanted: string | null;
  /** What the node had. It is read and stored before anything is written, and is absent until then. */
  before?: string | null;
  /** As last read back. `unknown` once a write may have been sent. */
  holds: 'before' | 'wanted' | 'unknown';
  /** In the operator's words. */
  text: string;
  /** The packet's body that makes it so, in hex. Empty for a removal, which names an index that is found later. */
  hex: string;
}

export interface RehearsedFigures {
  deliveryRatio: number | null;
  meanLatencyMs: number | null;
  /** Of the first battery to run out. */
  lifetimeDays: number | null;
  controlMessages: number;
}

/** Two runs of a twin of the observed network, with the same seeds. */
export interface Rehearsal {
  nodes: number;
  flows: number;
  durationS: number;
  seeds: number;
  before: RehearsedFigures;
  after: RehearsedFigures;
  /** Whether the twin's nodes confirmed the change with every seed. */
  confirmed: boolean;
  /** The nodes that end with no link in every run with the change, and in none without it. */
  cutOff?: NodeId[];
}

/**
 * `stuck`: its undoing was not confirmed, so the network may be as neither. `lapsed`: it was confirmed, but the
 * node has since lost it.
 */
export type ChangeState =
  | 'proposed'
  | 'rehearsed'
  | 'applying'
  | 'confirmed'
  | 'undoing'
  | 'undone'
  | 'stuck'
  | 'lapsed'
  | 'discarded';

export interface Change {
  id: number;
  /** Such as `Set the report period of node 5 to 20 s`. */
  title: string;
  request: ChangeRequest;
  state: ChangeState;
  steps: ChangeStep[];
  rehearsal: Rehearsal | null;
  appliedMs: number | null;
  /** Why it was not confirmed, if it was undone for that and not at the user's word. */
  failure?: string;
  /** What to know before applying it. */
  warnings: string[];
  /** What has happened to it, oldest first. Times are since 1970. */
  log: { atMs: number; text: string }[];
}

export function isUnderWay({ state }: Pick<Change, 'state'>): boolean {
  return state === 'applying' || state === 'undoing';
}
