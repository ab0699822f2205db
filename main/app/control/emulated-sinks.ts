import { InputError } from '../../../shared/input-error';
import { rootsOf, sdnWiseOf } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Project } from '../../../shared/model/project';
import type { Endpoint } from '../../../shared/model/sniffer';
import { counted } from '../../../shared/units';
import { TWIN_DPID } from '../../control/sdn-wise/live/sink-dialect';
import { Link } from '../../links/link';
import { regProxyOf } from '../../twin/sdn-wise/self-description';
import type { Twin } from '../../twin/twin';
import { controllerPacket, emitPacket } from '../../wire/sdn-wise/packet';
import { frameForHost } from '../../wire/sdn-wise/serial';
import { partsOf } from '../stacks';
import { SINK_BAUD } from './gateway';

const STEP_MS = 4;
/** A machine that falls further behind than this does not race to catch up. */
const MOST_LAG_MS = 250;
/** A real sink greets once. This one goes on, so that a host which comes late knows it for the twin. */
const GREETING_PERIOD_MS = 1000;

export interface EmulatedSinks {
  sinks: { sink: NodeId; endpoint: Endpoint }[];
  twin: Twin;
  close: () => Promise<void>;
}

/** Runs a project's twin against the wall clock with no controller, and serves each root as a sink. */
export async function emulateSinks(
  project: Project,
  endpoints: Endpoint[],
  seed: number,
  speed: number,
): Promise<EmulatedSinks> {
  const roots = rootsOf(project);
  if (roots.length === 0) throw new InputError('the project has no root to be the sink');
  if (endpoints.length > roots.length) {
    throw new InputError(`the project has ${counted(roots.length, 'root')}, and each takes one port`);
  }
  const { networkId, headerOrder } = sdnWiseOf(project);
  const links = new Map<NodeId, Link>();
  const twin = partsOf(project).twin(project, seed, (sink, bytes) => void links.get(sink)?.write(bytes));
  const greet = (sink: NodeId): void => {
    const packet = controllerPacket(networkId, sink, sink, { ...regProxyOf(sink), dpid: TWIN_DPID });
    void links.get(sink)?.write(frameForHost(emitPacket(packet, headerOrder)));
  };
  const timers: NodeJS.Timeout[] = [];
  const close = async (): Promise<void> => {
    timers.forEach(clearInterval);
    await Promise.all([...links.values()].map((link) => link.close()));
  };
  try {
    for (const [i, endpoint] of endpoints.entries()) {
      const sink = roots[i] ?? 0;
      const link = new Link(endpoint, SINK_BAUD, {
        opened: () => {
          greet(sink);
        },
        data: (chunk) => {
          twin.write(sink, chunk);
        },
        lost: () => undefined,
      });
      links.set(sink, link);
      await link.open();
    }
  } catch (error) {
    await close();
    throw error;
  }

  const { clock } = twin.world;
  let steppedMs = performance.now();
  const step = (): void => {
    const passedMs = Math.min(performance.now() - steppedMs, MOST_LAG_MS);
    steppedMs = performance.now();
    clock.runUntil(clock.nowMs + passedMs * speed);
  };
  timers.push(
    setInterval(step, STEP_MS),
    setInterval(() => {
      roots.forEach(greet);
    }, GREETING_PERIOD_MS),
  );
  return { sinks: [...links].map(([sink, { endpoint }]) => ({ sink, endpoint })), twin, close };
}
