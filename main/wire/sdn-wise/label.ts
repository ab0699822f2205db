import type { Priority } from '../../../shared/model/defaults';
import { HEADER_BYTES } from './header';

/**
 * A slice is a flow's route and cells. Its label is the first two payload bytes of each of its packets, and
 * the one thing that its rule matches. The paper calls this packet marking and does not give the format.
 */

export const LABEL_OFFSET = HEADER_BYTES;
/** The next two bytes keep the flow's own label while it travels on a borrowed slice. */
export const OWN_LABEL_OFFSET = LABEL_OFFSET + 2;
export const MARKING_BYTES = 4;
const GENERATIONS = 4;

export interface Label {
  priority: Priority;
  /** Counts replans, so that a new slice can stand beside the old one. */
  generation: number;
  flowIndex: number;
}

/** Two bits of priority, two of generation, twelve of flow. */
export function encodeLabel({ priority, generation, flowIndex }: Label): number {
  return (priority << 14) | ((generation % GENERATIONS) << 12) | flowIndex;
}

export function priorityOfLabel(label: number): number {
  return label >> 14;
}

export function flowIndexOfLabel(label: number): number {
  return label & 0xfff;
}
