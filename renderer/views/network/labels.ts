import type { NodeId } from '../../../shared/model/fields';
import type { Point } from '../../editing/nodes';

export type LabelSide = 'below' | 'above' | 'right' | 'left';

export interface LabelRequest {
  id: NodeId;
  at: Point;
  text: string;
  /** May cover other nodes, though never another label. */
  insistent: boolean;
}

export const LABEL_FONT_PX = 11;
const CHARACTER_PX = 6.6;
const LINE_PX = 13;
const GRID_PX = 4;
const SIDES: LabelSide[] = ['below', 'above', 'right', 'left'];

/** The squares of a coarse grid that a box about this centre covers. */
function squaresUnder({ x, y }: Point, width: number, height: number): number[] {
  const squares: number[] = [];
  const edge = (px: number): number => Math.round(px / GRID_PX);
  for (let column = edge(x - width / 2); column < edge(x + width / 2); column++) {
    for (let row = edge(y - height / 2); row < edge(y + height / 2); row++)
      squares.push(column * 2 ** 20 + row);
  }
  return squares;
}

/** Gives each label the first free side of its node, earlier requests first. One with no room is left out. */
export function placeLabels(requests: LabelRequest[], nodePx: number): Map<NodeId, LabelSide> {
  const underNodes = new Set(requests.flatMap(({ at }) => squaresUnder(at, nodePx, nodePx)));
  const underLabels = new Set<number>();
  const sides = new Map<NodeId, LabelSide>();
  for (const { id, at, text, insistent } of requests) {
    const lines = text.split('\n');
    const width = Math.max(...lines.map((line) => line.length)) * CHARACTER_PX + 4;
    const height = lines.length * LINE_PX;
    const [dx, dy] = [(nodePx + width) / 2 + 2, (nodePx + height) / 2 + 2];
    const offsets = { below: [0, dy], above: [0, -dy], right: [dx, 0], left: [-dx, 0] } as const;
    const squaresAt = (side: LabelSide): number[] =>
      squaresUnder({ x: at.x + offsets[side][0], y: at.y + offsets[side][1] }, width, height);
    const sideClearOf = (...obstacles: Set<number>[]): LabelSide | undefined =>
      SIDES.find((side) => squaresAt(side).every((square) => obstacles.every((taken) => !taken.has(square))));
    const side = sideClearOf(underLabels, underNodes) ?? (insistent ? sideClearOf(underLabels) : undefined);
    if (!side) continue;
    sides.set(id, side);
    for (const square of squaresAt(side)) underLabels.add(square);
  }
  return sides;
}
