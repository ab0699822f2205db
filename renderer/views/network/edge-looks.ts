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

interface RoutedLinks {
  links: Readonly<Ref<Link[]>>;
  routes: () => NodeId[][];
  /** The selected flow's route. */
  lit: () => NodeId[];
  placed: () => ReadonlyMap<NodeId, unknown>;
  /** On the colour scale; null unless the map is coloured by its links. */
  stepOf: (link: Link) => number | null;
}

type EdgeLooks = Readonly<Ref<EdgeLook<NodeId>[]>>;

/** The project's links, with the routes of the plan. */
export function useEdgeLooks(colourBy: Ref<ColourBy>, links: Readonly<Ref<Link[]>>): EdgeLooks {
  const [plan, selection, places] = [usePlan(), useSelection(), usePlaces()];
  return useRoutedEdges({
    links,
    routes: () => plan.shown?.flows.map(({ path }) => path) ?? [],
    lit: () => plan.flows.get(selection.flowId ?? '')?.path ?? [],
    placed: () => places.all,
    stepOf: ({ pdr, pdrBack }) =>
      colourBy.value === 'quality' ? COLOUR_SCALES.quality.stepOf(Math.min(pdr, pdrBack)) : null,
  });
}

/** How each link is drawn: the selected flow's route over the other routes, over the links that carry nothing. */
export function useRoutedEdges(source: RoutedLinks): EdgeLooks {
  const [project, selection, { links }] = [useProject(), useSelection(), source];
  const background = computed(() => new Set(backgroundLinks(links.value)));
  const routed = computed(() => new Map(source.routes().flatMap(hopsOf)));

  return computed(() => {
    const colours = palette.value;
    const senders = new Map(hopsOf(source.lit()));
    const litColour = flowColour(project.flows.get(selection.flowId ?? '')?.index ?? -1);
    const chosenKey =
      selection.current?.kind === 'link' ? pairKey(selection.current.a, selection.current.b) : null;
    const routeWidthPx = routed.value.size > 120 ? 1.1 : 1.8;
    const [{ nodeId }, placed, routes, always] = [selection, source.placed(), routed.value, background.value];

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

      const step = source.stepOf(link);
      const byQuality = step !== null;
      const pdr = Math.min(link.pdr, link.pdrBack);
      const weak = pdr < WEAK_PDR && (byQuality || route) ? 'weak' : '';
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
