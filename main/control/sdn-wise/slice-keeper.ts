import {
  flowsOf,
  nodeLabeller,
  rootsOf,
  routeLabeller,
  sdnWiseOf,
  type Flow,
} from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { Plan } from '../../../shared/model/plan';
import type { Project } from '../../../shared/model/project';
import { cellsByFlow, flowPackets } from '../../planning/carrier';
import { nodeLoads, refusedFlow } from '../../planning/planned-flow';
import { repairFlows } from '../../planning/repair';
import { REMOVAL_PART } from '../../wire/sdn-wise/config';
import { encodeLabel, flowIndexOfLabel } from '../../wire/sdn-wise/label';
import { cellFreePath, layoutOf, sliceOfCells, slicePackets, type Slice } from '../../wire/sdn-wise/slice';
import type { ControlEvent } from '../controller';
import type { NetworkView } from './network-view';
import type { Outbox } from './outbox';
import { blamedNode, isMakeshift, strandedCause, type Routing } from './route-health';

/** Removals wait behind the installation of any priority. */
const REMOVAL_RANK = 4;

/** A stranded flow keeps its cells for as long as no other needs the room. */
interface Managed extends Routing {
  flow: Flow;
  first: Routing;
  /** `waiting` for the nodes of its route to join; `stranded` with no route that works. */
  state: 'waiting' | 'installing' | 'installed' | 'stranded';
  /** Slices sent so far, which gives the next its generation. */
  sent: number;
  current: Slice | null;
  /** Earlier slices, to be removed once the current one is in. */
  stale: Slice[];
  confirmedMs: number;
  /** When it was last stranded, a route existed but had no room. */
  crowdedOut: boolean;
  /** Losses of the current slice that have been looked into. */
  weighedLosses: number;
  /** Nodes blamed since a slice last got in, so that the flow does not swing between two dead routes. */
  blamed: Set<NodeId>;
}

/** Keeps each admitted flow's slice installed, and finds it another when its route breaks. */
export class SliceKeeper {
  plan: Plan;
  private readonly managed = new Map<number, Managed>();
  private readonly roots: NodeId[];
  private triedAtImprovement = 0;

  constructor(
    private readonly project: Project,
    private readonly original: Plan,
    private readonly view: NetworkView,
    private readonly outbox: Outbox,
    private readonly emit: (event: ControlEvent) => void,
  ) {
    this.plan = original;
    this.roots = rootsOf(project);
    const groups = cellsByFlow(original.cells);
    for (const flow of flowsOf(project)) {
      const [planned, cells] = [original.flows[flow.index], groups.get(flow.id)];
      if (!planned || !cells) continue;
      this.managed.set(flow.index, {
        flow,
        planned,
        cells,
        first: { planned, cells },
        state: 'waiting',
        sent: 0,
        current: null,
        stale: [],
        confirmedMs: 0,
        crowdedOut: false,
        weighedLosses: 0,
        blamed: new Set(),
      });
    }
  }

  /** No flow is still to be installed. */
  get isSettled(): boolean {
    return [...this.managed.values()].every(({ state }) => state === 'installed' || state === 'stranded');
  }

  /** Call when the last part of a slice has been confirmed. */
  confirm(label: number, nowMs: number): void {
    const managed = this.managed.get(flowIndexOfLabel(label));
    if (managed?.current?.label !== label || managed.state !== 'installing') return;
    managed.state = 'installed';
    managed.confirmedMs = nowMs;
    managed.blamed.clear();
    this.removeStale(managed);
  }

  /**
   * A node cannot send a packet with this label. If the slice was confirmed before `confirmedBeforeMs`, that
   * node or the next has restarted since. Returns false if the plan has no place for the flow.
   */
  request(asker: NodeId, label: number, confirmedBeforeMs: number): boolean {
    const managed = this.managed.get(flowIndexOfLabel(label));
    if (!managed) return false;
    const { state, current, planned } = managed;
    // A source without a slice does not know the generation, so whatever it asks about is the current one.
    const isCurrent = current && (label === current.label || asker === planned.path[0]);
    if (!isCurrent && (state === 'installed' || state === 'stranded')) this.remove(label, [asker]);
    // Packets with an old label show that the source may have lost the new one.
    if (state === 'installed' && managed.confirmedMs < confirmedBeforeMs) this.send(managed);
    return true;
  }

  /** A node is known to have restarted, and to have forgotten its slices. */
  reinstallThrough(node: NodeId): void {
    for (const managed of this.managed.values()) {
      if (managed.state === 'installed' && managed.planned.path.includes(node)) this.send(managed);
    }
  }

  /** Acts on what the view now shows. Once `patienceOver`, nodes that have not joined are planned around. */
  review(patienceOver: boolean): void {
    const improved = this.view.improvements > this.triedAtImprovement;
    this.triedAtImprovement = this.view.improvements;
    const broken: Managed[] = [];
    const { suspects } = this.view;
    let restored = false;
    for (const managed of this.managed.values()) {
      const { state, planned, cells } = managed;
      const intact = cells.length > 0 && this.view.isIntact(planned.path);
      const blamed = this.newlyBlamed(managed);
      if (blamed !== undefined) for (const node of managed.blamed.add(blamed)) suspects.add(node);

      const retry = improved && (state === 'stranded' || isMakeshift(this.view, managed, managed.first));
      if (intact && (state === 'waiting' || (state === 'stranded' && retry))) {
        if (state === 'stranded') this.tell(managed, 'has its route back');
        restored ||= state === 'stranded';
        if (managed.current) this.send(managed);
        else this.install(managed);
        continue;
      }
      const failed = state === 'waiting' ? patienceOver : state !== 'stranded' && !intact;
      if (failed || retry || blamed !== undefined) broken.push(managed);
    }
    const repaired = broken.length > 0 && this.repair(broken, suspects);
    if (restored || repaired) this.plan = this.revisedPlan();
  }

  /** Each further loss of a slice on its way in is looked into once. */
  private newlyBlamed(managed: Managed): NodeId | undefined {
    const losses =
      managed.state === 'installing' && managed.current ? this.outbox.failures(managed.current.label) : 0;
    const isNews = losses > managed.weighedLosses;
    managed.weighedLosses = losses;
    return isNews ? blamedNode(this.view, managed.planned.path, losses) : undefined;
  }

  /** Returns whether anything changed. */
  private repair(broken: Managed[], suspects: ReadonlySet<NodeId>): boolean {
    const stillServed = broken.filter(
      ({ state, planned }) => state !== 'stranded' && this.view.isIntact(planned.path),
    );
    const doubted = new Set(stillServed.map(({ flow }) => flow.id));
    const repairs = repairFlows(this.view.problem(), {
      slotframe: this.original.slotframe,
      cells: [...this.managed.values()].flatMap(({ cells }) => cells),
      broken: new Set(broken.map(({ flow }) => flow.id)),
      suspects,
      doubted,
    });
    let changed = false;
    for (const managed of broken) {
      const repair = repairs.get(managed.flow.id);
      if (repair?.outcome === 'moved') {
        const isNews =
          managed.state === 'stranded' || repair.flow.path.join() !== managed.planned.path.join();
        managed.planned = repair.flow;
        managed.cells = repair.cells;
        this.install(managed);
        if (isNews) this.tell(managed, `now takes ${routeLabeller(this.project)(repair.flow.path)}`);
        changed = true;
        continue;
      }
      if (repair?.keepsCells && doubted.has(managed.flow.id)) continue;
      managed.crowdedOut = repair?.hasRoute ?? false;
      if (managed.state !== 'stranded') {
        this.tell(managed, managed.crowdedOut ? 'finds no room on another route' : 'has no other route');
      }
      changed ||= managed.state !== 'stranded';
      managed.state = 'stranded';
      if (repair?.keepsCells) continue;
      managed.cells = [];
      this.retire(managed);
      this.removeStale(managed);
    }
    return changed;
  }

  private tell({ flow }: Managed, news: string): void {
    this.emit({ kind: 'replan', message: `Flow "${flow.id}" ${news}.`, nodes: [], flows: [flow.id] });
  }

  private retire(managed: Managed): void {
    if (!managed.current) return;
    this.outbox.cancel(managed.current.label);
    managed.stale.push(managed.current);
    managed.current = null;
  }

  /** Under a new label, so that the old slice carries what it can until the new one is whole. */
  private install(managed: Managed): void {
    const { priority, index } = managed.flow;
    const label = encodeLabel({ priority, generation: managed.sent++, flowIndex: index });
    this.retire(managed);
    // Generations wrap round, and a label that is back in use must not be removed.
    managed.stale = managed.stale.filter((slice) => slice.label !== label);
    managed.current = sliceOfCells(label, managed.cells, this.original.slotframe);
    this.send(managed);
  }

  /** Sending a slice again does no harm where it is still in place. */
  private send(managed: Managed): void {
    const { current, flow } = managed;
    if (!current) return;
    this.outbox.cancel(current.label);
    managed.state = 'installing';
    for (const { body } of slicePackets(current, this.roots, sdnWiseOf(this.project).networkId)) {
      this.outbox.add({ label: current.label, part: layoutOf(body).part, body, rank: flow.priority });
    }
  }

  private remove(label: number, path: NodeId[]): void {
    const body = cellFreePath(path, this.original.slotframe, label);
    this.outbox.add({ label, part: REMOVAL_PART, body, rank: REMOVAL_RANK });
  }

  private removeStale(managed: Managed): void {
    for (const { label, path } of managed.stale.splice(0)) {
      const outwards = this.roots.some((root) => root === path[0]) ? path : path.toReversed();
      for (const stretch of this.view.liveStretches(outwards)) {
        // A source drops its old slice by itself when it gets the new one.
        if (stretch.length === 1 && stretch[0] === path[0] && stretch[0] === managed.current?.path[0]) {
          continue;
        }
        this.remove(label, stretch);
      }
    }
  }

  private revisedPlan(): Plan {
    const { original, project } = this;
    const label = nodeLabeller(project);
    const served = [...this.managed.values()].filter(({ state }) => state !== 'stranded');
    const cells = served.flatMap((managed) => managed.cells);
    return {
      ...original,
      flows: original.flows.map((planned, index) => {
        const managed = this.managed.get(index);
        if (!managed) return planned;
        if (managed.state !== 'stranded') return managed.planned;
        const { reason, bottleneck } = strandedCause(
          this.view,
          managed.planned.path,
          managed.crowdedOut,
          label,
        );
        return { ...refusedFlow(managed.flow, reason), bottleneck };
      }),
      cells,
      nodes: nodeLoads(project.nodes, cells, original.slotframe - original.sharedSlots),
      packets: served.flatMap(({ flow, cells: own, sent }) =>
        flowPackets(project, flow, own, original.slotframe, Math.max(0, sent - 1)),
      ),
    };
  }
}
