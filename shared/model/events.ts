import { z } from 'zod';
import { coordinateSchema, nodeIdSchema, ratioSchema, timeSSchema } from './fields';

/** Something that happens to the network in the twin. */
export const incidentSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('fail'), node: nodeIdSchema }),
  z.object({ type: z.literal('recover'), node: nodeIdSchema }),
  z.object({ type: z.literal('battery'), node: nodeIdSchema, battery: ratioSchema }),
  z.object({ type: z.literal('move'), node: nodeIdSchema, x: coordinateSchema, y: coordinateSchema }),
  z.object({
    type: z.literal('link'),
    a: nodeIdSchema,
    b: nodeIdSchema,
    pdr: ratioSchema,
    pdrBack: ratioSchema.optional(),
  }),
  z.object({
    type: z.literal('jam'),
    /** IEEE 802.15.4 channel numbers; all of them if absent. */
    channels: z.array(z.int().min(11).max(26)).max(16).optional(),
    /** The jammed receiver; every node if absent. */
    node: nodeIdSchema.optional(),
    /** The share of frames destroyed; all of them if absent. */
    loss: ratioSchema.optional(),
    durationS: timeSSchema.optional(),
  }),
]);
export type Incident = z.infer<typeof incidentSchema>;

export const INCIDENT_TYPES: readonly string[] = incidentSchema.options.map(
  (option) => option.shape.type.value,
);

/** An incident with a time. Types that this version does not know are kept, and skipped by the twin. */
export const eventSchema = z
  .looseObject({ atS: timeSSchema, type: z.string() })
  .superRefine((event, context) => {
    if (!INCIDENT_TYPES.includes(event.type)) return;
    for (const { path, message } of incidentSchema.safeParse(event).error?.issues ?? []) {
      context.addIssue({ code: 'custom', path, message });
    }
  });
export type ProjectEvent = z.infer<typeof eventSchema>;

export function incidentOf(event: ProjectEvent): Incident | null {
  return incidentSchema.safeParse(event).data ?? null;
}

/** The nodes that an incident names, as `[field, id]`. */
export function nodesOfIncident(incident: Incident): [field: string, id: number][] {
  if (incident.type !== 'link') return incident.node === undefined ? [] : [['node', incident.node]];
  return [
    ['a', incident.a],
    ['b', incident.b],
  ];
}
