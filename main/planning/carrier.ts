import { grouped } from '../../shared/grouped';
import { InputError } from '../../shared/input-error';
import { flowsOf, rootsOf, sdnWiseOf, type Flow } from '../../shared/model/defaults';
import type { Cell, Plan } from '../../shared/model/plan';
import type { Project, Stack } from '../../shared/model/project';
import { toHex } from '../wire/bytes';
import { MAX_PAYLOAD_BYTES } from '../wire/sdn-wise/header';
import { encodeLabel } from '../wire/sdn-wise/label';
import { MAX_SLOTFRAME } from '../wire/sdn-wise/open-path';
import { emitPacket } from '../wire/sdn-wise/packet';
import { sliceFits, sliceOfCells, slicePackets } from '../wire/sdn-wise/slice';

/** What a stack's way of installing a schedule means for the planner. */
export interface Carrier {
  maxSlotframe: number;
  maxPayloadBytes: number;
  /** Whether a route this long can be installed, with this many cells on its busiest hop. */
  carries: (hops: number, cellsPerHop: number) => boolean;
  packets: (project: Project, cells: readonly Cell[], slotframe: number) => Plan['packets'];
}

export function cellsByFlow(cells: readonly Cell[]): Map<string, Cell[]> {
  return grouped(cells, (cell) => cell.flow);
}

/** One flow's OpenPathTSCH packets. The generation counts the times that it has been installed before. */
export function flowPackets(
  project: Project,
  flow: Flow,
  cells: readonly Cell[],
  slotframe: number,
  generation: number,
): Plan['packets'] {
  const { networkId, headerOrder } = sdnWiseOf(project);
  const sinks = rootsOf(project);
  const label = encodeLabel({ priority: flow.priority, generation, flowIndex: flow.index });
  return slicePackets(sliceOfCells(label, cells, slotframe), sinks, networkId).map((packet) => ({
    flow: flow.id,
    hex: toHex(emitPacket(packet, headerOrder)),
  }));
}

function openPathPackets(project: Project, cells: readonly Cell[], slotframe: number): Plan['packets'] {
  const groups = cellsByFlow(cells);
  return flowsOf(project).flatMap((flow) => {
    const own = groups.get(flow.id);
    return own ? flowPackets(project, flow, own, slotframe, 0) : [];
  });
}

const CARRIERS: Partial<Record<Stack, Carrier>> = {
  'sdn-wise-tsch': {
    maxSlotframe: MAX_SLOTFRAME,
    maxPayloadBytes: MAX_PAYLOAD_BYTES,
    carries: sliceFits,
    packets: openPathPackets,
  },
  // The standard allows 65,535 slots. Past 100 s a slotframe only costs the planner memory.
  '6tisch': {
    maxSlotframe: 10_007,
    maxPayloadBytes: MAX_PAYLOAD_BYTES,
    carries: () => true,
    packets: () => [],
  },
};

export function carrierOf({ stack }: Project): Carrier {
  const carrier = CARRIERS[stack];
  if (carrier) return carrier;
  throw new InputError(
    `The ${stack} stack has no slot schedule. Only sdn-wise-tsch, sdn-wise and 6tisch can be planned.`,
  );
}
