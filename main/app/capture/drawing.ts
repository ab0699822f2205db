import type { CaptureUpdate } from '../../../shared/api';
import type { ObservedNetwork } from '../../../shared/model/observed';
import { pairKey, PROJECT_VERSION, type ProjectLink } from '../../../shared/model/project';
import { layOut } from '../../planning/layout';

type Positions = CaptureUpdate['positions'];
type Point = Positions[string];

function centreOf(points: readonly Point[]): Point {
  const mean = (pick: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + pick(point), 0) / points.length;
  return { x: mean(({ x }) => x), y: mean(({ y }) => y) };
}

/** Turns and mirrors a drawing to lie as nearly as it can on an earlier one (the Procrustes fit). */
export function aligned(drawing: Positions, earlier: Positions): Positions {
  const pairs = Object.entries(drawing).flatMap(([address, point]) => {
    const was = earlier[address];
    return was ? [{ point, was }] : [];
  });
  if (pairs.length === 0) return drawing;
  const [from, to] = [centreOf(pairs.map(({ point }) => point)), centreOf(pairs.map(({ was }) => was))];
  const fitOf = (mirror: number): { mirror: number; angle: number; fit: number } => {
    let [dot, cross] = [0, 0];
    for (const { point, was } of pairs) {
      const [x, y, u, v] = [mirror * (point.x - from.x), point.y - from.y, was.x - to.x, was.y - to.y];
      dot += x * u + y * v;
      cross += x * v - y * u;
    }
    return { mirror, angle: Math.atan2(cross, dot), fit: Math.hypot(dot, cross) };
  };
  const [plain, mirrored] = [fitOf(1), fitOf(-1)];
  const { mirror, angle } = mirrored.fit > plain.fit ? mirrored : plain;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const moved = Object.entries(drawing).map(([address, point]) => {
    const [x, y] = [mirror * (point.x - from.x), point.y - from.y];
    return [address, { x: to.x + x * cos - y * sin, y: to.y + x * sin + y * cos }] as const;
  });
  return Object.fromEntries(moved);
}

/** Places the nodes of an observed network, anew only when it has gained a node or a link. */
export class Drawing {
  private positions: Positions = {};
  private drawn = '';

  /** A `steady` drawing moves as little as it can while the user watches; any other depends on its links alone. */
  constructor(private readonly steady: boolean) {}

  of({ nodes, links }: Pick<ObservedNetwork, 'nodes' | 'links'>): Positions {
    const ids = new Map(nodes.map(({ address }, id) => [address, id]));
    const pairs = new Map<number, ProjectLink>();
    for (const { from, to } of [
      ...links,
      ...nodes.map(({ address, parent }) => ({ from: address, to: parent })),
    ]) {
      const [a, b] = [ids.get(from), ids.get(to ?? '')];
      if (a !== undefined && b !== undefined) pairs.set(pairKey(a, b), { a, b });
    }
    const size = `${nodes.length} ${pairs.size}`;
    if (size === this.drawn) return this.positions;
    const placed = layOut({
      version: PROJECT_VERSION,
      stack: 'sdn-wise-tsch',
      nodes: nodes.map((_, id) => ({ id })),
      links: [...pairs.values()],
    }).nodes;
    const positions = Object.fromEntries(
      nodes.map(({ address }, id) => [address, { x: placed[id]?.x ?? 0, y: placed[id]?.y ?? 0 }]),
    );
    this.drawn = size;
    return (this.positions = this.steady ? aligned(positions, this.positions) : positions);
  }
}
