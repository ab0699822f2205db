import { computed, type Ref } from 'vue';
import type { ObservedNode } from '../../../shared/model/observed';
import type { Address } from '../../../shared/model/packets';
import type { Point } from '../../editing/nodes';
import { useObserved } from '../../stores/observed';
import { palette } from '../../style/palette';
import { WEAK_PDR } from '../network/colour-scales';
import type { Arrow } from '../network/labels';
import { ALWAYS_DRAWN } from '../network/link-choice';
import type { EdgeLook, NodeLook } from '../network/map-canvas';
import { SPACING_PX, useMarkedNodes } from '../network/node-marks';
import { typicalSpacing } from '../network/viewport';
import type { ObservedEdge } from './observed-edges';
import { RETRY_SCALE, type ObservedScale } from './scales';

export const NODE_STATES = { active: 'active', silent: 'silent', unheard: 'not heard' } as const;

/** The figure that the node is coloured by, or what ails it. */
export function captionOf(node: ObservedNode, { figureOf, format }: ObservedScale): string | null {
  if (node.state !== 'active') return NODE_STATES[node.state];
  const figure = figureOf(node);
  return figure === null ? null : format(figure);
}

export function useObservedNodeLooks(
  scale: () => ObservedScale,
  places: Readonly<Ref<Map<Address, Point>>>,
  pxPerUnit: Readonly<Ref<number>>,
): Readonly<Ref<NodeLook<Address>[]>> {
  const observed = useObserved();
  const spacing = computed(() => typicalSpacing([...places.value.values()]));
  const spacingPx = computed(() => spacing.value * pxPerUnit.value);

  function pixelsOf(address: Address): Point {
    const { x = 0, y = 0 } = places.value.get(address) ?? {};
    return { x: x * pxPerUnit.value, y: y * pxPerUnit.value };
  }

  const marks = computed(() => {
    const selected = new Set(observed.selectedIds);
    return observed.network.nodes.map((node) => {
      const { address, root, state } = node;
      const silent = state === 'silent';
      const insistent = root || silent || (selected.has(address) && selected.size < 10);
      const caption = silent || spacingPx.value >= SPACING_PX.forWholeName ? captionOf(node, scale()) : null;
      const lines = [observed.shortNameOf(address), ...(caption ? [caption] : [])];
      const figure = state === 'active' ? scale().figureOf(node) : null;
      return {
        id: address,
        at: pixelsOf(address),
        text: insistent || spacingPx.value >= SPACING_PX.forLabel ? lines.join('\n') : '',
        insistent,
        flags: {
          root,
          down: silent,
          flagged: !silent && observed.flagged.has(address),
          scanning: state === 'unheard',
        },
        step: figure === null ? null : scale().stepOf(figure),
      };
    });
  });

  return useMarkedNodes(marks, spacingPx, scale, () => ({
    arrows: observed.network.nodes.flatMap(({ address, parent }): Arrow[] =>
      parent === null ? [] : [[pixelsOf(address), pixelsOf(parent)]],
    ),
  }));
}

/** Parents are arrows, over the other links. Where those are too many, only the selected node's are drawn. */
export function edgeLooks(edges: ObservedEdge[], byRetries: boolean): EdgeLook<Address>[] {
  const { selection, selectedId, selectedIds } = useObserved();
  const ends = new Set(selection?.kind === 'link' ? [selection.a, selection.b] : selectedIds);
  const colours = palette.value;
  return edges.flatMap(({ a, b, children, retryRate }) => {
    const chosen = ends.has(a) && ends.has(b);
    const [own, parent] = [a === selectedId || b === selectedId, children.length > 0];
    if (!(parent || own || chosen || edges.length <= ALWAYS_DRAWN)) return [];

    const classes = children.map((child): string => (child === a ? 'parent forward' : 'parent backward'));
    if ((retryRate ?? 0) > 1 - WEAK_PDR) classes.push('weak');
    if (chosen) classes.push('lit');
    else if (own && !parent) classes.push('aside');
    const retryColour =
      byRetries && retryRate !== null ? colours.ramp[RETRY_SCALE.stepOf(retryRate)] : undefined;
    const plainColour = own ? colours.accent : parent ? colours.mapRoute : colours.mapLink;
    const colour = chosen ? colours.accent : (retryColour ?? plainColour);
    return [{ a, b, classes: classes.join(' '), data: { colour, widthPx: chosen ? 3 : parent ? 1.8 : 1 } }];
  });
}
