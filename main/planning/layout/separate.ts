import { goldenDirection, type Point } from './stress';

/** No two nodes are drawn closer than this. */
const CLEARANCE_HOPS = 0.4;

/** The points placed so far, in square cells, so that only those nearby need a look. */
class Occupancy {
  private readonly cells = new Map<number, Point[]>();

  private keyOf({ x, y }: Point, right = 0, down = 0): number {
    return (Math.floor(x / CLEARANCE_HOPS) + right) * 2 ** 20 + Math.floor(y / CLEARANCE_HOPS) + down;
  }

  isFree(point: Point): boolean {
    const isClear = ({ x, y }: Point): boolean =>
      (x - point.x) ** 2 + (y - point.y) ** 2 >= CLEARANCE_HOPS ** 2;
    for (const right of [0, -1, 1]) {
      for (const down of [0, -1, 1]) {
        if (this.cells.get(this.keyOf(point, right, down))?.every(isClear) === false) return false;
      }
    }
    return true;
  }

  add(point: Point): void {
    const key = this.keyOf(point);
    this.cells.set(key, [...(this.cells.get(key) ?? []), point]);
  }
}

/** Leaves each point where it is if there is room, or else at the first free spot on a spiral around it. */
export function separate(points: readonly Point[]): Point[] {
  const occupancy = new Occupancy();
  return points.map((wanted, i) => {
    let spot = wanted;
    for (let step = 1; !occupancy.isFree(spot); step++) {
      const direction = goldenDirection(i + step);
      const radius = (CLEARANCE_HOPS * step) / 20;
      spot = { x: wanted.x + direction.x * radius, y: wanted.y + direction.y * radius };
    }
    occupancy.add(spot);
    return spot;
  });
}
