import { linksOf } from '../../shared/model/links';
import type { Project } from '../../shared/model/project';
import { partsOf, type Part } from './layout/parts';
import { separate } from './layout/separate';
import { stressPositions, type Point } from './layout/stress';

/** How far apart two well-linked nodes are drawn. */
const HOP_M = 30;

interface Drawing {
  part: Part;
  points: Point[];
  width: number;
  height: number;
}

function draw(part: Part): Drawing {
  const points = separate(stressPositions(part));
  const left = Math.min(...points.map(({ x }) => x));
  const top = Math.min(...points.map(({ y }) => y));
  const shifted = points.map(({ x, y }) => ({ x: x - left, y: y - top }));
  return {
    part,
    points: shifted,
    width: Math.max(...shifted.map(({ x }) => x)),
    height: Math.max(...shifted.map(({ y }) => y)),
  };
}

/** Puts the parts side by side, a hop apart, in rows that together are shaped like a screen. */
function arrange(drawings: readonly Drawing[]): Map<number, Point> {
  const area = drawings.reduce((sum, { width, height }) => sum + (width + 1) * (height + 1), 0);
  const rowWidth = Math.sqrt(2 * area);
  const places = new Map<number, Point>();
  let [left, top, bottom] = [0, 0, 0];
  for (const { part, points, width, height } of drawings) {
    if (left > rowWidth) [left, top] = [0, bottom + 1];
    part.ids.forEach((id, i) => {
      places.set(id, { x: left + (points[i]?.x ?? 0), y: top + (points[i]?.y ?? 0) });
    });
    left += width + 1;
    bottom = Math.max(bottom, top + height);
  }
  return places;
}

/**
 * Places every node so that distance on the map follows distance in hops. Links that came from the radio model
 * are written out first, since moving the nodes would otherwise change the network.
 */
export function layOut(project: Project): Project {
  const links = linksOf(project);
  const ids = project.nodes.map(({ id }) => id);
  const places = arrange(partsOf(ids, links).map(draw));
  const inMetres = (hops = 0): number => Math.round(hops * HOP_M * 10) / 10;
  const nodes = project.nodes.map((node) => {
    const place = places.get(node.id);
    return { ...node, x: inMetres(place?.x), y: inMetres(place?.y) };
  });
  const listed = project.links ?? links.map(({ a, b, pdr, rssi }) => ({ a, b, pdr, rssi }));
  return { ...project, toScale: false, nodes, links: listed };
}
