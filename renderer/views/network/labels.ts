import type { Point } from '../../editing/nodes';

export type LabelSide = 'below' | 'above' | 'right' | 'left';

export interface LabelRequest<Id> {
  id: Id;
  at: Point;
  text: string;
  /** May cover other nodes, though never another label. */
  insistent: boolean;
}

export type Arrow = [tail: Point, head: Point];

export const LABEL_FONT_PX = 11;
const CHARACTER_PX = 6;
const LINE_PX = 13;
const WRAP_CHARACTERS = 12;
const LINE_CHARACTERS = 17;
const LABEL_REACH_PX = 120;
const ARROWHEAD_PX = 14;
const GRID_PX = 3;
const SIDES: LabelSide[] = ['below', 'above', 'right', 'left'];

/** Two short lines at most: a tag has the first to itself, and any other name breaks between words. */
export function nameLines(name: string, shortName: string): string[] {
  const breakAt = name === shortName ? name.lastIndexOf(' ', WRAP_CHARACTERS) : shortName.length;
  const whole = name === shortName && (name.length <= WRAP_CHARACTERS || breakAt < 0);
  return (whole ? [name] : [name.slice(0, breakAt), name.slice(breakAt).trim()]).map((line) =>
    line.length > LINE_CHARACTERS ? `${line.slice(0, LINE_CHARACTERS - 1).trim()}…` : line,
  );
}

/** The squares of a coarse grid that a box about this centre covers. */
function squaresUnder({ x, y }: Point, width: number, height: number): number[] {
  const squares: number[] = [];
  const edge = (px: number): number => Math.round(px / GRID_PX);
  for (let column = edge(x - width / 2); column < edge(x + width / 2); column++) {
    for (let row = edge(y - height / 2); row < edge(y + height / 2); row++) {
      squares.push(column * 2 ** 20 + row);
    }
  }
  return squares;
}

/** The squares under the first pixels of a line. */
function squaresTowards(from: Point, to: Point | undefined, reachPx: number): number[] {
  const lengthPx = to ? Math.hypot(to.x - from.x, to.y - from.y) : 0;
  if (!to || lengthPx === 0) return [];
  return Array.from({ length: Math.min(lengthPx, reachPx) / GRID_PX }, (_, i) => {
    const share = (i * GRID_PX) / lengthPx;
    return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
  }).flatMap((point) => squaresUnder(point, GRID_PX, GRID_PX));
}

/** The squares under a route near its nodes, which is as far as their labels reach. */
function squaresAlong(route: Point[]): number[] {
  return route.flatMap((point, i) =>
    [route[i - 1], route[i + 1]].flatMap((next) => squaresTowards(point, next, LABEL_REACH_PX)),
  );
}

/**
 * Gives each label the first side of its node that is clear of nodes, labels and the lit route, earlier requests
 * first. It covers an arrowhead only for want of another side. One with no room is left out.
 */
export function placeLabels<Id>(
  requests: LabelRequest<Id>[],
  nodePx: number,
  route: Point[] = [],
  arrows: Arrow[] = [],
): Map<Id, LabelSide> {
  const underMarks = new Set([
    ...requests.flatMap(({ at }) => squaresUnder(at, nodePx, nodePx)),
    ...squaresAlong(route),
  ]);
  const underArrows = new Set(
    arrows.flatMap(([tail, head]) => squaresTowards(head, tail, nodePx / 2 + ARROWHEAD_PX)),
  );
  const underLabels = new Set<number>();
  const sides = new Map<Id, LabelSide>();
  for (const { id, at, text, insistent } of requests) {
    const lines = text.split('\n');
    const width = Math.max(...lines.map((line) => line.length)) * CHARACTER_PX + 4;
    const height = lines.length * LINE_PX + 2;
    const [dx, dy] = [(nodePx + width) / 2 + 2, (nodePx + height) / 2 + 2];
    const offsets = { below: [0, dy], above: [0, -dy], right: [dx, 0], left: [-dx, 0] } as const;
    const squaresAt = (side: LabelSide): number[] =>
      squaresUnder({ x: at.x + offsets[side][0], y: at.y + offsets[side][1] }, width, height);
    const sideClearOf = (...obstacles: Set<number>[]): LabelSide | undefined =>
      SIDES.find((side) => squaresAt(side).every((square) => obstacles.every((taken) => !taken.has(square))));
    const side =
      sideClearOf(underLabels, underMarks, underArrows) ??
      sideClearOf(underLabels, underMarks) ??
      (insistent ? sideClearOf(underLabels) : undefined);
    if (!side) continue;
    sides.set(id, side);
    for (const square of squaresAt(side)) underLabels.add(square);
  }
  return sides;
}
