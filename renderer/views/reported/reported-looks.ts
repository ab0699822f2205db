import { computed, type Ref } from 'vue';
import type { LiveNode } from '../../../shared/model/control';
import type { NodeId } from '../../../shared/model/fields';
import { linkOf } from '../../../shared/model/links';
import type { Point } from '../../editing/nodes';
import { useControl } from '../../stores/control';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import { useRoutedEdges } from '../network/edge-looks';
import type { EdgeLook, NodeLook } from '../network/map-canvas';
import { labelOf, SPACING_PX, useMarkedNodes } from '../network/node-marks';
import { typicalSpacing } from '../network/viewport';
import { REPORTED_SCALES, type ReportedColourBy } from './scales';

interface ReportedLooks {
  nodes: Readonly<Ref<NodeLook<NodeId>[]>>;
  edges: Readonly<Ref<EdgeLook<NodeId>[]>>;
  /** The figure that the node is coloured by, or what ails it. */
  captionOf: (node: LiveNode) => string | null;
}

/** How the network is drawn, from what its nodes report and the selection. */
export function useReportedLooks(
  colourBy: () => ReportedColourBy,
  pxPerM: Readonly<Ref<number>>,
): ReportedLooks {
  const [control, project, selection] = [useControl(), useProject(), useSelection()];

  const scale = computed(() => REPORTED_SCALES[colourBy()]);
  const spacingM = computed(() => typicalSpacing([...control.places.values()]));
  const spacingPx = computed(() => spacingM.value * pxPerM.value);
  const lit = computed(() => control.draftRoute ?? control.routes.get(selection.flowId ?? '') ?? []);

  function pixelsOf(id: NodeId): Point[] {
    const place = control.places.get(id);
    return place ? [{ x: place.x * pxPerM.value, y: place.y * pxPerM.value }] : [];
  }

  function valueOf({ state, sink, battery, hops }: LiveNode): number | null {
    return state === 'reporting' ? { battery, hops: sink ? null : hops, signal: null }[colourBy()] : null;
  }

  function captionOf(node: LiveNode): string | null {
    if (node.state !== 'reporting') return node.state;
    const value = valueOf(node);
    return value === null ? null : scale.value.format(value);
  }

  const marks = computed(() =>
    [...control.nodes.values()].flatMap((node) => {
      const { id, sink, state } = node;
      const onRoute = lit.value.includes(id);
      const flags = {
        root: sink,
        lit: onRoute,
        aside: lit.value.length > 0 && !onRoute,
        down: state === 'silent',
        scanning: state === 'missing',
        // Not `inProject`, which is of the project as the controller was given it.
        flagged: !project.nodes.has(id) && state === 'reporting',
      };
      const insistent = sink || onRoute || flags.down || selection.nodeId === id;
      const words = {
        name: project.nodes.get(id)?.name,
        shortName: project.shortNameOf(id),
        caption: captionOf(node),
      };
      const labelled = insistent || spacingPx.value >= SPACING_PX.forLabel;
      const text = labelled ? labelOf(words, spacingPx.value, insistent, state !== 'reporting') : '';
      const value = valueOf(node);
      const step = value === null ? null : scale.value.stepOf(value);
      return pixelsOf(id).map((at) => ({ id, at, text, insistent, flags, step }));
    }),
  );

  const nodes = useMarkedNodes(
    marks,
    spacingPx,
    () => scale.value,
    () => ({ route: lit.value.flatMap(pixelsOf) }),
  );
  const edges = useRoutedEdges({
    // A report gives a link's signal, and says nothing of how much it delivers.
    links: computed(() => [...control.links.values()].map((link) => linkOf({ ...link, pdr: 1 }))),
    routes: () => [...control.routes.values(), lit.value],
    lit: () => lit.value,
    placed: () => control.places,
    stepOf: ({ rssi }) => (colourBy() === 'signal' ? scale.value.stepOf(rssi) : null),
  });

  return { nodes, edges, captionOf };
}
