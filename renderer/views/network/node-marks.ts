import { computed, type Ref } from 'vue';
import type { Point } from '../../editing/nodes';
import { canvasText } from '../../style/canvas-text';
import { palette } from '../../style/palette';
import { emphasisOf, type ColourScale } from './colour-scales';
import { nameLines, placeLabels, type Arrow, type LabelRequest, type LabelSide } from './labels';
import type { MapId, NodeLook } from './map-canvas';

const NODE_PX = { least: 7, most: 24, perSpacing: 0.24 };
/** How far apart neighbours must be for each part of a label. Any closer, nobody could tell whose it is. */
export const SPACING_PX = { forLabel: 20, forWholeName: 100, forFigure: 150 };

/** What a map has to say about a node. */
export interface NodeMark<Id> extends LabelRequest<Id> {
  /** The classes of map-style.ts. */
  flags: Record<string, boolean>;
  /** On the colour scale; null if the node has no figure there. */
  step: number | null;
}

/** A node that stands out has its whole name at any zoom; the others say more as there is room. */
export function labelOf(
  { name, shortName, caption }: { name?: string; shortName: string; caption: string | null },
  spacingPx: number,
  insistent: boolean,
  ailing: boolean,
): string {
  const whole = insistent || spacingPx >= SPACING_PX.forWholeName;
  const below = caption && (ailing || spacingPx >= SPACING_PX.forFigure) ? [caption] : [];
  return [...nameLines(whole && name ? name : shortName, shortName), ...below].join('\n');
}

/** Sizes and colours the nodes, and finds room for their labels, clear of the lit route and of arrowheads. */
export function useMarkedNodes<Id extends MapId>(
  marks: Readonly<Ref<NodeMark<Id>[]>>,
  spacingPx: Readonly<Ref<number>>,
  scale: () => ColourScale,
  lines: () => { route?: Point[]; arrows?: Arrow[] },
): Readonly<Ref<NodeLook<Id>[]>> {
  const sizePx = computed(() =>
    Math.round(Math.max(NODE_PX.least, Math.min(NODE_PX.most, spacingPx.value * NODE_PX.perSpacing))),
  );

  // Reports come many times a second, and hardly ever change where a label fits.
  const labels = computed<{ inputs: string; sides: Map<Id, LabelSide> }>((previous) => {
    const requests = marks.value
      .filter(({ text }) => text !== '')
      .map(({ id, at, text, insistent }) => ({ id, at, text, insistent }))
      .sort((p, q) => Number(q.insistent) - Number(p.insistent));
    const { route, arrows } = lines();
    const inputs = JSON.stringify([requests, sizePx.value, route, arrows]);
    return previous?.inputs === inputs
      ? previous
      : { inputs, sides: placeLabels(requests, sizePx.value, route, arrows) };
  });

  return computed(() => {
    const { ramp, levels, surface } = palette.value;
    const { neutral } = scale();
    const colours = neutral ? levels : ramp;
    return marks.value.map(({ id, at, text, flags, step }) => {
      const side = labels.value.sides.get(id);
      const classes = Object.entries(flags).flatMap(([name, on]) => (on ? [name] : []));
      const shaped = flags.root || flags.down || flags.cut;
      const size =
        (shaped ? Math.max(14, sizePx.value + 2) : sizePx.value) + (neutral ? 0 : 2 * emphasisOf(step ?? 0));
      return {
        id,
        at,
        classes: [...classes, side ?? 'below'].join(' '),
        data: { colour: colours[step ?? -1] ?? surface, sizePx: size, label: side ? canvasText(text) : '' },
      };
    });
  });
}
