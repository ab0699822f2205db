import { computed, type Ref } from 'vue';
import { batteryOf, isMainsPowered, isRoot } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { ProjectNode } from '../../../shared/model/project';
import type { NodeState } from '../../../shared/model/simulation';
import type { Point } from '../../editing/nodes';
import { usePlaces } from '../../stores/places';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';
import { palette } from '../../style/palette';
import { COLOUR_SCALES, type ColourBy } from './colour-scales';
import { placeLabels } from './labels';
import { hopsFromRoots } from './link-choice';
import type { NodeLook } from './map-canvas';
import { typicalSpacing } from './viewport';

const NODE_PX = { least: 7, most: 24, perSpacing: 0.34 };
/** With neighbours this far apart, there is room to write the coloured figure under each name. */
const ROOMY_SPACING_PX = 80;
/** Closer than this, nobody could tell whose a label is. */
const CROWDED_SPACING_PX = 20;
const LONGEST_LABEL = 20;
const DOWN: Partial<Record<NodeState, string>> = { failed: 'failed', drained: 'battery empty' };

export interface NodeLooks {
  looks: Readonly<Ref<NodeLook[]>>;
  /** The figure that the node is coloured by, or what ails it. */
  captionOf: (id: NodeId) => string | null;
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

  const spacingM = computed(() => typicalSpacing([...places.all.values()]));
  const sizePx = computed(() =>
    Math.round(
      Math.max(NODE_PX.least, Math.min(NODE_PX.most, spacingM.value * pxPerM.value * NODE_PX.perSpacing)),
    ),
  );
  const hops = computed(() =>
    hopsFromRoots(
      project.current.nodes.filter(isRoot).map(({ id }) => id),
      project.usableLinks,
    ),
  );
  const route = computed(() => new Set(plan.flows.get(selection.flowId ?? '')?.path));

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
    const node = project.nodes.get(id) ?? { id };
    const value = valueOf(node);
    return (
      DOWN[run.nodes.get(id)?.state ?? 'joined'] ??
      (value === null ? null : COLOUR_SCALES[colourBy.value].format(value))
    );
  }

  const states = computed(() => {
    const selected = new Set(selection.nodeIds);
    const roomy = spacingM.value * pxPerM.value >= ROOMY_SPACING_PX;
    return project.current.nodes.flatMap((node) => {
      const place = places.all.get(node.id);
      if (!place) return [];
      const at: Point = { x: place.x * pxPerM.value, y: place.y * pxPerM.value };
      const state = run.nodes.get(node.id)?.state ?? 'joined';
      const [down, lit, root] = [state in DOWN, route.value.has(node.id), isRoot(node)];
      const name = project.shortNameOf(node.id);
      const caption = down || roomy ? captionOf(node.id) : null;
      const text =
        (name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name) +
        (caption ? `\n${caption}` : '');
      const flags = { root, lit, down, aside: route.value.size > 0 && !lit, scanning: state === 'scanning' };
      const insistent = root || lit || down || (selected.has(node.id) && selected.size < 10);
      return [{ id: node.id, at, text, insistent, flags, value: valueOf(node) }];
    });
  });

  // A run reports ten times a second, and hardly ever changes where a label fits.
  const labelInputs = computed(
    () =>
      `${sizePx.value} ${states.value.map(({ id, at, text, insistent }) => [id, at.x, at.y, text.length, insistent].join()).join()}`,
  );
  let placed = { inputs: '', sides: placeLabels([], 0) };

  const looks = computed(() => {
    if (placed.inputs !== labelInputs.value) {
      const crowded = spacingM.value * pxPerM.value < CROWDED_SPACING_PX;
      const requests = states.value
        .filter(({ insistent }) => insistent || !crowded)
        .toSorted((p, q) => Number(q.insistent) - Number(p.insistent));
      placed = { inputs: labelInputs.value, sides: placeLabels(requests, sizePx.value) };
    }
    const { ramp, lineStrong } = palette.value;
    return states.value.map(({ id, at, text, flags, value }): NodeLook => {
      const side = placed.sides.get(id);
      const classes = Object.entries(flags).flatMap(([name, on]) => (on ? [name] : []));
      const colour = value === null ? undefined : ramp[COLOUR_SCALES[colourBy.value].stepOf(value)];
      const size = flags.root || flags.down ? Math.max(14, sizePx.value + 2) : sizePx.value;
      return {
        id,
        at,
        classes: [...classes, side ?? 'below'].join(' '),
        data: { colour: colour ?? lineStrong, sizePx: size, label: side ? text : '' },
      };
    });
  });

  return { looks, captionOf };
}
