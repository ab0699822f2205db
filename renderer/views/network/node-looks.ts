import { computed, type Ref } from 'vue';
import { batteryOf, isMainsPowered, isRoot } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { ProjectNode } from '../../../shared/model/project';
import type { NodeState } from '../../../shared/model/simulation';
import type { Point } from '../../editing/nodes';
import { useMoves } from '../../stores/moves';
import { usePlaces } from '../../stores/places';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import { COLOUR_SCALES, type ColourBy } from './colour-scales';
import { hopsFromRoots } from './link-choice';
import type { NodeLook } from './map-canvas';
import { labelOf, SPACING_PX, useMarkedNodes } from './node-marks';
import { typicalSpacing } from './viewport';

const DOWN: Partial<Record<NodeState, string>> = { failed: 'failed', drained: 'battery empty' };

export interface NodeLooks {
  looks: Readonly<Ref<NodeLook<NodeId>[]>>;
  /** The figure that the node is coloured by, or what ails it. */
  captionOf: (id: NodeId) => string | null;
  /** The nodes that are up, and yet cannot reach a root. */
  cutOff: Readonly<Ref<Set<NodeId>>>;
}

/** How each node is drawn, from the project, the plan, the run and the selection. */
export function useNodeLooks(colourBy: Ref<ColourBy>, pxPerM: Readonly<Ref<number>>): NodeLooks {
  const [project, plan, run, selection, places] = [
    useProject(),
    usePlan(),
    useRun(),
    useSelection(),
    usePlaces(),
  ];

  const moves = useMoves();

  const spacingM = computed(() => typicalSpacing([...places.all.values()]));
  const spacingPx = computed(() => spacingM.value * pxPerM.value);
  const hops = computed(() =>
    hopsFromRoots(
      project.current.nodes.filter(isRoot).map(({ id }) => id),
      moves.links,
    ),
  );
  const route = computed(() => new Set(plan.flows.get(selection.flowId ?? '')?.path));
  const cutOff = computed(() => {
    const finding = plan.shown?.findings.find(({ rule }) => rule === 'unreachable');
    // The plan speaks of where the nodes started.
    const ids =
      moves.places.size > 0 ? [...project.nodes.keys()].filter((id) => !hops.value.has(id)) : finding?.nodes;
    return new Set(ids?.filter((id) => !run.isDown(id)));
  });

  function pixelsOf({ x, y }: Point): Point {
    return { x: x * pxPerM.value, y: y * pxPerM.value };
  }

  function valueOf(node: ProjectNode): number | null {
    const report = run.nodes.get(node.id);
    switch (colourBy.value) {
      case 'load':
        return plan.shown ? (plan.loads.get(node.id)?.load ?? 0) : null;
      case 'battery':
        return isMainsPowered(node) ? null : (report?.battery ?? batteryOf(node));
      case 'hops':
        return isRoot(node) ? null : report ? report.hops : (hops.value.get(node.id) ?? null);
      case 'quality':
        return null;
    }
  }

  function captionOf(id: NodeId): string | null {
    if (cutOff.value.has(id)) return 'cut off';
    const node = project.nodes.get(id) ?? { id };
    const value = valueOf(node);
    return (
      DOWN[run.nodes.get(id)?.state ?? 'joined'] ??
      (value === null ? null : COLOUR_SCALES[colourBy.value].format(value))
    );
  }

  const marks = computed(() => {
    const selected = new Set(selection.nodeIds);
    return project.current.nodes.flatMap((node) => {
      const place = places.drawn.get(node.id);
      if (!place) return [];
      const at = pixelsOf(place);
      const state = run.nodes.get(node.id)?.state ?? 'joined';
      const [down, lit, root] = [state in DOWN, route.value.has(node.id), isRoot(node)];
      const cut = cutOff.value.has(node.id);
      const flags = {
        root,
        lit,
        down,
        cut,
        aside: route.value.size > 0 && !lit,
        scanning: state === 'scanning',
      };
      const insistent = root || lit || down || (selected.has(node.id) && selected.size < 10);
      const labelled = insistent || spacingPx.value >= SPACING_PX.forLabel;
      const words = { name: node.name, shortName: project.shortNameOf(node.id), caption: captionOf(node.id) };
      const text = labelled ? labelOf(words, spacingPx.value, insistent, down || cut) : '';
      const value = valueOf(node);
      const step = value === null ? null : COLOUR_SCALES[colourBy.value].stepOf(value);
      return [{ id: node.id, at, text, insistent, flags, step }];
    });
  });

  const looks = useMarkedNodes(
    marks,
    spacingPx,
    () => COLOUR_SCALES[colourBy.value],
    () => ({
      route: [...route.value].map((id) => pixelsOf(places.drawnAt(id))),
    }),
  );

  return { looks, captionOf, cutOff };
}
