import { InputError } from '../input-error';
import { DEFAULT_ENERGY, type EnergyProfile } from './energy';
import type { NodeId } from './fields';
import {
  ROUTE_UPDATES,
  type HeaderOrder,
  type PlanningMethod,
  type Project,
  type ProjectFlow,
  type ProjectNode,
  type RouteUpdate,
} from './project';

/** What a project means where it is silent. Nothing else in the code knows a default. */

export interface TschSettings {
  slotMs: number;
  channels: number;
  sharedSlots: number;
  slotframe: number | null;
}

export function tschOf({ tsch }: Project): TschSettings {
  return {
    slotMs: tsch?.slotMs ?? 10,
    channels: tsch?.channels ?? 4,
    sharedSlots: tsch?.sharedSlots ?? 2,
    slotframe: tsch?.slotframe ?? null,
  };
}

export interface SdnWiseSettings {
  headerOrder: HeaderOrder;
  networkId: number;
  queueLimit: number;
  failover: boolean;
  fastFormation: boolean;
}

export function sdnWiseOf({ sdnWise }: Project): SdnWiseSettings {
  return {
    headerOrder: sdnWise?.headerOrder ?? 'firmware',
    networkId: sdnWise?.networkId ?? 1,
    queueLimit: sdnWise?.queueLimit ?? 3,
    failover: sdnWise?.failover ?? true,
    fastFormation: sdnWise?.fastFormation ?? true,
  };
}

export function routeUpdateOf({ routeUpdate = 'timer' }: Project): RouteUpdate {
  const known = ROUTE_UPDATES.find((name) => name === routeUpdate);
  if (known) return known;
  throw new InputError(`routeUpdate: must be one of ${ROUTE_UPDATES.join(', ')}`);
}

export interface RadioSettings {
  rangeM: number;
  interferenceM: number;
  pdr: number;
  edgePdr: number;
}

export function radioOf({ radio }: Project): RadioSettings {
  const rangeM = radio?.rangeM ?? 50;
  const pdr = radio?.pdr ?? 1;
  return { rangeM, interferenceM: radio?.interferenceM ?? rangeM, pdr, edgePdr: radio?.edgePdr ?? pdr };
}

export function methodOf(project: Project): PlanningMethod {
  return project.planner?.method ?? 'balanced';
}

export type Priority = 1 | 2 | 3;

export interface Flow {
  id: string;
  /** Its place in the project's list. */
  index: number;
  from: NodeId | null;
  to: NodeId | null;
  priority: Priority;
  deadlineMs: number;
  periodMs: number;
  /** The project gives the period, so the source keeps to it exactly. Otherwise it sends as the deadline needs. */
  hasOwnPeriod: boolean;
  /** Deliveries are at most a deadline apart. With a period of its own, that takes one of at most half the deadline. */
  limitsGap: boolean;
  startS: number | null;
  reliability: number | null;
  payloadBytes: number;
}

export function flowOf(flow: ProjectFlow, index: number): Flow {
  const deadlineMs = flow.deadlineMs ?? flow.periodMs ?? 60_000;
  return {
    id: flow.id,
    index,
    from: flow.from ?? null,
    to: flow.to ?? null,
    priority: flow.priority ?? 3,
    deadlineMs,
    periodMs: flow.periodMs ?? deadlineMs,
    hasOwnPeriod: flow.periodMs !== undefined,
    limitsGap: 2 * (flow.periodMs ?? 0) <= deadlineMs,
    startS: flow.startS ?? null,
    reliability: flow.reliability ?? null,
    payloadBytes: flow.payloadBytes ?? 20,
  };
}

export function flowsOf(project: Project): Flow[] {
  return (project.flows ?? []).map(flowOf);
}

export function isRoot(node: ProjectNode): boolean {
  return node.role === 'root';
}

export function rootsOf(project: Project): NodeId[] {
  return project.nodes.filter(isRoot).map((node) => node.id);
}

export function isMainsPowered(node: ProjectNode): boolean {
  return node.mains ?? isRoot(node);
}

export function batteryOf(node: ProjectNode): number {
  return node.battery ?? 1;
}

export function positionOf(node: ProjectNode): { x: number; y: number } {
  return { x: node.x ?? 0, y: node.y ?? 0 };
}

export function energyOf(project: Project, node?: ProjectNode): EnergyProfile {
  const profile = { ...DEFAULT_ENERGY };
  for (const key of Object.keys(profile) as (keyof EnergyProfile)[]) {
    profile[key] = node?.energy?.[key] ?? project.energy?.[key] ?? profile[key];
  }
  return profile;
}

/** How messages speak of a node: `node 9`, or `TT-104 (node 9)`. */
export function nodeLabel(node: ProjectNode): string {
  return node.name ? `${node.name} (node ${node.id})` : `node ${node.id}`;
}

/** `10 → 8 → 1`, by name where nodes have one. */
export function routeLabeller(project: Project): (path: readonly NodeId[]) => string {
  const names = new Map(project.nodes.map(({ id, name }) => [id, name]));
  return (path) => path.map((id) => (names.get(id)?.trim() ? names.get(id) : id)).join(' → ');
}

export function nodeLabeller(project: Project): (id: NodeId) => string {
  const nodes = new Map(project.nodes.map((node) => [node.id, node]));
  return (id) => nodeLabel(nodes.get(id) ?? { id });
}
