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
import { COLOUR_SCALES, emphasisOf, type ColourBy } from './colour-scales';
import { nameLines, placeLabels, type LabelSide } from './labels';
import { hopsFromRoots } from './link-choice';
import type { NodeLook } from './map-canvas';
import { typicalSpacing } from './viewport';

const NODE_PX = { least: 7, most: 24, perSpacing: 0.24 };
/** How far apart neighbours must be for each part of a label. Any closer, nobody could tell whose it is. */
const SPACING_PX = { forLabel: 20, forWholeName: 100, forFigure: 150 };
const DOWN: Partial<Record<NodeState, string>> = { failed: 'failed', drained: 'battery empty' };

export interface NodeLooks {
  looks: Readonly<Ref<NodeLook[]>>;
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

  const spacingM = computed(() => typicalSpacing([...places.all.values()]));
  const spacingPx = computed(() => spacingM.value * pxPerM.value);
  const sizePx = computed(() =>
    Math.round(Math.max(NODE_PX.least, Math.min(NODE_PX.most, spacingPx.value * NODE_PX.perSpacing))),
  );
  const hops = computed(() =>
    hopsFromRoots(
      project.current.nodes.filter(isRoot).map(({ id }) => id),
      project.usableLinks,
    ),
  );
  const route = computed(() => new Set(plan.flows.get(selection.flowId ?? '')?.path));
  const cutOff = computed(() => {
    const finding = plan.shown?.findings.find(({ rule }) => rule === 'unreachable');
    return new Set(finding?.nodes.filter((id) => !run.isDown(id)));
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

  /** A node that stands out has its whole name at any zoom; the others say more as there is room. */
  function labelOf({ id, name }: ProjectNode, insistent: boolean, ailing: boolean): string {
    const shortName = project.shortNameOf(id);
    const whole = insistent || spacingPx.value >= SPACING_PX.forWholeName;
    const caption = ailing || spacingPx.value >= SPACING_PX.forFigure ? captionOf(id) : null;
    return [...nameLines(whole && name ? name : shortName, shortName), ...(caption ? [caption] : [])].join(
      '\n',
    );
  }

  const states = computed(() => {
    const selected = new Set(selection.nodeIds);
    return project.current.nodes.flatMap((node) => {
      const place = places.all.get(node.id);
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
      const text = labelled ? labelOf(node, insistent, down || cut) : '';
      return [{ id: node.id, at, text, insistent, flags, value: valueOf(node) }];
    });
  });

  // A run reports ten times a second, and hardly ever changes where a label fits.
  const labels = computed<{ inputs: string; sides: Map<NodeId, LabelSide> }>((previous) => {
    const requests = states.value
      .filter(({ text }) => text !== '')
      .map(({ id, at, text, insistent }) => ({ id, at, text, insistent }))
      .sort((p, q) => Number(q.insistent) - Number(p.insistent));
    const litRoute = [...route.value].map((id) => pixelsOf(places.of(id)));
    const inputs = JSON.stringify([requests, sizePx.value, litRoute]);
    return previous?.inputs === inputs
      ? previous
      : { inputs, sides: placeLabels(requests, sizePx.value, litRoute) };
  });

  const looks = computed(() => {
    const { ramp, surface } = palette.value;
    return states.value.map(({ id, at, text, flags, value }): NodeLook => {
      const side = labels.value.sides.get(id);
      const classes = Object.entries(flags).flatMap(([name, on]) => (on ? [name] : []));
      const step = value === null ? -1 : COLOUR_SCALES[colourBy.value].stepOf(value);
      const marked = flags.root || flags.down || flags.cut;
      const size = (marked ? Math.max(14, sizePx.value + 2) : sizePx.value) + 2 * emphasisOf(step);
      return {
        id,
        at,
        classes: [...classes, side ?? 'below'].join(' '),
        data: { colour: ramp[step] ?? surface, sizePx: size, label: side ? text : '' },
      };
    });
  });

  return { looks, captionOf, cutOff };
}
