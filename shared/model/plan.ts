import { z } from 'zod';
import { nodeIdSchema, type NodeId } from './fields';
import type { Finding } from './finding';
import type { PlanningMethod, Project } from './project';

/** False on the CSMA stacks, whose nodes send whenever they find the channel clear. */
export function hasSchedule({ stack }: Pick<Project, 'stack'>): boolean {
  return stack === 'sdn-wise-tsch' || stack === '6tisch';
}

const cellSchema = z.object({
  slot: z.int(),
  channel: z.int(),
  from: nodeIdSchema,
  to: nodeIdSchema,
  flow: z.string(),
  repetition: z.int().min(0),
});
/** One transmission. A flow's cells are listed by repetition, in sending order; a repeated hop is a retry. */
export type Cell = z.infer<typeof cellSchema>;

/** As much of a plan as the verifier needs. A hand-edited export has this shape. */
export const scheduleSchema = z.object({
  slotframe: z.int().min(1).max(65_535),
  flows: z.array(z.object({ id: z.string(), admitted: z.boolean(), path: z.array(nodeIdSchema) })).optional(),
  cells: z.array(cellSchema).max(1_000_000),
});
export type Schedule = z.infer<typeof scheduleSchema>;

export interface PlannedFlow {
  id: string;
  admitted: boolean;
  /** Why it was refused, in full sentences; null if admitted. */
  reason: string | null;
  /** Source first; empty if refused. */
  path: NodeId[];
  /** Times that the route is served in one slotframe. */
  repetitions: number;
  /** From the start of a packet's first cell to the end of its last. */
  worstLatencyMs: number | null;
  /** The longest time between two deliveries, if no packet is lost. */
  worstGapMs: number | null;
  /** The chance that a packet arrives within its own repetition; with no schedule, that it arrives at all. */
  reliability: number | null;
  /** Of a refused flow: the node that ran out of slots, if that was the cause. */
  bottleneck: NodeId | null;
  /** Of a refused flow: a deadline that fits. */
  suggestedDeadlineMs: number | null;
  /** The period that goes with it, if the flow sets one of its own and that has to grow too. */
  suggestedPeriodMs: number | null;
  /** True if a new plan with the suggestion was made and admits the flow; false if it only fits this one. */
  suggestionProven: boolean | null;
}

export interface NodeLoad {
  id: NodeId;
  txCells: number;
  rxCells: number;
  /**
   * The share of the dedicated slots in which the node is busy. With no schedule, the share of the time that
   * the flows keep the channel busy where it stands, which can pass 1.
   */
  load: number;
}

export interface Plan {
  method: PlanningMethod;
  /** 0 with no schedule, as are `slotMs` and `sharedSlots`. */
  slotframe: number;
  slotMs: number;
  channels: number;
  sharedSlots: number;
  /** In the project's order. */
  flows: PlannedFlow[];
  cells: Cell[];
  nodes: NodeLoad[];
  /** OpenPathTSCH packets, several for a flow that one cannot hold. Empty on other stacks. */
  packets: { flow: string; hex: string }[];
  findings: Finding[];
}
