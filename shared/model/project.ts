import { z } from 'zod';
import { LIMITS } from '../limits';
import { isPrime } from '../primes';
import { energySchema } from './energy';
import { eventSchema, incidentOf, nodesOfIncident } from './events';
import {
  coordinateSchema,
  intervalMsSchema,
  nameSchema,
  nodeIdSchema,
  ratioSchema,
  timeSSchema,
} from './fields';

/**
 * The project file, as the user wrote it. Every object is loose and no default is filled in, so a save keeps
 * what this version does not know and adds nothing. `defaults.ts` says what an absent field means.
 */

export const PROJECT_VERSION = 1;
const STACKS = ['sdn-wise-tsch', 'sdn-wise', '6tisch', 'rpl', 'softiot'] as const;
export const PLANNING_METHODS = ['balanced', 'paper', 'shortest'] as const;
export const ROUTE_UPDATES = ['timer', 'trickle', 'controller', 'confirmed'] as const;
export const HEADER_ORDERS = ['firmware', 'paper'] as const;

const nodeSchema = z.looseObject({
  id: nodeIdSchema,
  name: nameSchema.optional(),
  role: z.enum(['root', 'mote', 'whisper']).optional(),
  x: coordinateSchema.optional(),
  y: coordinateSchema.optional(),
  battery: ratioSchema.optional(),
  mains: z.boolean().optional(),
  address: nameSchema.optional(),
  parent: nodeIdSchema.nullable().optional(),
  energy: energySchema.optional(),
});

const linkSchema = z.looseObject({
  a: nodeIdSchema,
  b: nodeIdSchema,
  pdr: ratioSchema.optional(),
  pdrBack: ratioSchema.optional(),
  rssi: z.number().min(-150).max(30).optional(),
});

const radioSchema = z.looseObject({
  model: z.literal('unit-disk').optional(),
  rangeM: z.number().positive().max(LIMITS.coordinateM).optional(),
  /** Out to this distance a sender disturbs a receiver that cannot decode it. */
  interferenceM: z.number().min(0).max(LIMITS.coordinateM).optional(),
  /** Delivery ratio next to the sender and at full range; between them it follows the square of the distance. */
  pdr: ratioSchema.optional(),
  edgePdr: ratioSchema.optional(),
});

const flowSchema = z.looseObject({
  id: nameSchema.min(1),
  /** An absent end means whichever root suits best. */
  from: nodeIdSchema.optional(),
  to: nodeIdSchema.optional(),
  priority: z.literal([1, 2, 3]).optional(),
  deadlineMs: intervalMsSchema.optional(),
  periodMs: intervalMsSchema.optional(),
  startS: timeSSchema.optional(),
  reliability: ratioSchema.optional(),
  payloadBytes: z.int().min(0).max(65_535).optional(),
});

const tschSchema = z.looseObject({
  slotMs: z.number().min(5).max(1000).optional(),
  channels: z.int().min(1).max(16).optional(),
  sharedSlots: z.int().min(0).max(200).optional(),
  /** Fixes the slotframe length; the planner chooses it if absent. */
  slotframe: z.int().max(65_535).refine(isPrime, 'must be a prime number').optional(),
});

const sdnWiseSchema = z.looseObject({
  headerOrder: z.enum(HEADER_ORDERS).optional(),
  networkId: z.int().min(0).max(62).optional(),
  /** Packets that a priority-1 flow may have waiting before it borrows another route. */
  queueLimit: z.int().min(1).max(15).optional(),
  failover: z.boolean().optional(),
  /** Every slot is shared until the plan is installed. Off, the network forms in its shared slots alone. */
  fastFormation: z.boolean().optional(),
});

const fieldsSchema = z.looseObject({
  version: z.literal(PROJECT_VERSION),
  name: nameSchema.optional(),
  description: z.string().max(10_000).optional(),
  stack: z.enum(STACKS),
  tsch: tschSchema.optional(),
  planner: z.looseObject({ method: z.enum(PLANNING_METHODS).optional() }).optional(),
  sdnWise: sdnWiseSchema.optional(),
  /** Checked where it is used, so that a file with another value still opens. */
  routeUpdate: z.unknown().optional(),
  energy: energySchema.optional(),
  radio: radioSchema.optional(),
  /** False if the positions are only a drawing of the links. */
  toScale: z.boolean().optional(),
  nodes: z.array(nodeSchema).max(LIMITS.nodes),
  links: z.array(linkSchema).max(LIMITS.links).optional(),
  flows: z.array(flowSchema).max(LIMITS.flows).optional(),
  events: z.array(eventSchema).max(LIMITS.events).optional(),
});

/** The field names of this version, by where they stand. */
export const KNOWN_FIELDS = {
  project: Object.keys(fieldsSchema.shape),
  tsch: Object.keys(tschSchema.shape),
  sdnWise: Object.keys(sdnWiseSchema.shape),
  radio: Object.keys(radioSchema.shape),
  energy: Object.keys(energySchema.shape),
  nodes: Object.keys(nodeSchema.shape),
  links: Object.keys(linkSchema.shape),
  flows: Object.keys(flowSchema.shape),
};

export type Project = z.infer<typeof fieldsSchema>;
export type ProjectNode = z.infer<typeof nodeSchema>;
export type ProjectLink = z.infer<typeof linkSchema>;
export type ProjectFlow = z.infer<typeof flowSchema>;
export type Stack = (typeof STACKS)[number];
export type PlanningMethod = (typeof PLANNING_METHODS)[number];
export type RouteUpdate = (typeof ROUTE_UPDATES)[number];
export type HeaderOrder = (typeof HEADER_ORDERS)[number];

/** The same for both directions of a link. */
export function pairKey(a: number, b: number): number {
  return Math.min(a, b) * 65_536 + Math.max(a, b);
}

function checkReferences(project: Project, context: z.RefinementCtx): void {
  const complain = (path: (string | number)[], message: string): void => {
    context.addIssue({ code: 'custom', path, message });
  };
  const nodes = new Set<number>();
  project.nodes.forEach(({ id }, i) => {
    if (nodes.has(id)) complain(['nodes', i, 'id'], `node ${id} is listed twice`);
    nodes.add(id);
  });
  const expectNode = (path: (string | number)[], id: number | null | undefined): void => {
    if (typeof id === 'number' && !nodes.has(id)) complain(path, `there is no node ${id}`);
  };
  project.nodes.forEach(({ parent }, i) => {
    expectNode(['nodes', i, 'parent'], parent);
  });

  const pairs = new Set<number>();
  project.links?.forEach(({ a, b }, i) => {
    expectNode(['links', i, 'a'], a);
    expectNode(['links', i, 'b'], b);
    if (a === b) complain(['links', i], `links node ${a} to itself`);
    if (pairs.has(pairKey(a, b))) {
      complain(['links', i], `nodes ${a} and ${b} are linked twice; give the way back as pdrBack`);
    }
    pairs.add(pairKey(a, b));
  });

  const flows = new Set<string>();
  project.flows?.forEach(({ id, from, to }, i) => {
    if (flows.has(id)) complain(['flows', i, 'id'], `flow "${id}" is listed twice`);
    flows.add(id);
    expectNode(['flows', i, 'from'], from);
    expectNode(['flows', i, 'to'], to);
    if (from !== to) return;
    complain(['flows', i], from === undefined ? 'needs from or to' : `starts and ends at node ${from}`);
  });

  project.events?.forEach((event, i) => {
    const incident = incidentOf(event);
    for (const [field, id] of incident ? nodesOfIncident(incident) : []) expectNode(['events', i, field], id);
  });
}

export const projectSchema = fieldsSchema.superRefine(checkReferences);
