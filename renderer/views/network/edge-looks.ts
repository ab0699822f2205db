import { computed, type Ref } from 'vue';
import type { NodeId } from '../../../shared/model/fields';
import type { Link } from '../../../shared/model/links';
import { pairKey } from '../../../shared/model/project';
import { usePlaces } from '../../stores/places';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import { flowColour, palette } from '../../style/palette';
import { COLOUR_SCALES, emphasisOf, WEAK_PDR, type ColourBy } from './colour-scales';
import { backgroundLinks } from './link-choice';
import type { EdgeLook } from './map-canvas';

/** The hops of a path, each as its link's key and its sender. */
function hopsOf(path: NodeId[]): [key: number, from: NodeId][] {
  return path.slice(0, -1).map((from, i) => [pairKey(from, path[i + 1] ?? from), from]);
}

/** How each link is drawn: the selected flow's route over the other routes, over the links that carry nothing. */
export function useEdgeLooks(
  colourBy: Ref<ColourBy>,
  links: Readonly<Ref<Link[]>>,
): Readonly<Ref<EdgeLook<NodeId>[]>> {
  const [project, plan, selection, places] = [useProject(), usePlan(), useSelection(), usePlaces()];
  const background = computed(() => new Set(backgroundLinks(links.value)));
  const routed = computed(() => new Map(plan.shown?.flows.flatMap(({ path }) => hopsOf(path))));

  return computed(() => {
    const colours = palette.value;
    const senders = new Map(hopsOf(plan.flows.get(selection.flowId ?? '')?.path ?? []));
    const litColour = flowColour(project.flows.get(selection.flowId ?? '')?.index ?? -1);
    const chosenKey =
      selection.current?.kind === 'link' ? pairKey(selection.current.a, selection.current.b) : null;
    const routeWidthPx = routed.value.size > 120 ? 1.1 : 1.8;
    const byQuality = colourBy.value === 'quality';
    const [{ nodeId }, placed, routes, always] = [selection, places.all, routed.value, background.value];

    return links.value.flatMap((link): EdgeLook<NodeId>[] => {
      const { a, b } = link;
      const key = pairKey(a, b);
      const [route, own] = [routes.has(key), a === nodeId || b === nodeId];
      if (!(route || own || key === chosenKey || always.has(link)) || !placed.has(a) || !placed.has(b)) {
        return [];
      }
      const look = (classes: string, colour: string, widthPx: number): EdgeLook<NodeId>[] => [
        { a, b, classes, data: { colour, widthPx } },
      ];

      const pdr = Math.min(link.pdr, link.pdrBack);
      const weak = pdr < WEAK_PDR && (byQuality || route) ? 'weak' : '';
      const step = COLOUR_SCALES.quality.stepOf(pdr);
      const qualityColour = byQuality ? colours.ramp[step] : undefined;
      const extraPx = byQuality ? emphasisOf(step) / 2 : 0;
      const sender = senders.get(key);
      if (key === chosenKey) return look(`lit ${weak}`, colours.accent, 4);
      if (sender !== undefined) {
        return look(`lit ${sender === a ? 'forward' : 'backward'} ${weak}`, qualityColour ?? litColour, 4);
      }
      const classes = `${weak} ${senders.size > 0 ? 'aside' : ''}`;
      if (route) {
        const colour = qualityColour ?? (own ? colours.accent : colours.mapRoute);
        return look(`route ${classes}`, colour, byQuality ? routeWidthPx + 1 + extraPx : routeWidthPx);
      }
      if (qualityColour) return look(classes, qualityColour, 1 + extraPx);
      return own ? look('aside', colours.accent, 1) : look('', colours.mapLink, 1);
    });
  });
}
