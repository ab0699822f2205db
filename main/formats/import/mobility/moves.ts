import type { ImportNotes } from '../../../../shared/api';
import { grouped } from '../../../../shared/grouped';
import { fileError } from '../../../../shared/input-error';
import { LIMITS } from '../../../../shared/limits';
import type { ProjectEvent } from '../../../../shared/model/events';
import type { NodeId } from '../../../../shared/model/fields';
import type { Project, ProjectNode } from '../../../../shared/model/project';
import { counted, formatCount, formatMs, listed } from '../../../../shared/units';
import type { Site } from '../site';
import type { Movements, Position } from './positions-file';

/** Movements as a project holds them: where each node starts, and `move` events. */

export const MOBILITY_FORMAT = 'Cooja mobility file';

/** 0.01 s, 0.02 s, 0.05 s and so on, until one spans the longest run. */
const THINNING_STEPS_S = Array.from({ length: 10 }, (_, i) =>
  [1, 2, 5].map((n) => (n * 10 ** i) / 100),
).flat();

type Layout = Pick<Project, 'nodes' | 'links' | 'events'>;

/** One node's positions in order of time. Of several at one time, the last counts. */
function trackOf(positions: readonly Position[]): Position[] {
  return positions.toSorted((p, q) => p.atS - q.atS).filter(({ atS }, i, all) => all[i + 1]?.atS !== atS);
}

function changesIn(track: readonly Position[], start: ProjectNode): Position[] {
  return track.filter(({ x, y }, i) => {
    const before = track[i - 1] ?? start;
    return x !== before.x || y !== before.y;
  });
}

/** Keeps each node's last move of every step, so that it still ends up where the file says. */
function thinned(tracks: readonly Position[][], stepS: number): Position[][] {
  const stepOf = (position?: Position): number => Math.floor((position?.atS ?? Infinity) / stepS);
  return tracks.map((track) => track.filter((position, i) => stepOf(position) !== stepOf(track[i + 1])));
}

function fitted(fileName: string, tracks: Position[][], room: number, leftOut: string[]): Position[] {
  const size = (all: Position[][]): number => all.reduce((sum, { length }) => sum + length, 0);
  if (size(tracks) <= room) return tracks.flat();
  const limit = `a project holds at most ${formatCount(LIMITS.events)} events`;
  for (const stepS of THINNING_STEPS_S) {
    const kept = thinned(tracks, stepS);
    if (size(kept) > room) continue;
    leftOut.push(
      `${formatCount(size(tracks) - size(kept))} of ${counted(size(tracks), 'move')}, as ${limit}. Each node keeps its last move of every ${formatMs(stepS * 1000)}.`,
    );
    return kept.flat();
  }
  throw fileError(
    fileName,
    null,
    `does not fit: ${limit}, and this one has room for ${formatCount(room)} more`,
  );
}

/** The nodes of a file that comes with no simulation. Cooja gives its first mote the id 1. */
export function siteOfMovements(movements: Movements): Site {
  const motes = [...grouped(movements.positions, ({ mote }) => mote)].sort(([p], [q]) => p - q);
  const nodes = motes.map(([mote, positions]) => {
    const { x, y } = trackOf(positions)[0] ?? positions[0];
    return { id: mote + 1, x, y };
  });
  const order: NodeId[] = [];
  for (const { id } of nodes) order[id - 1] = id;
  const advice = 'If the simulation has others, import its .csc file and add the movements to that';
  const notes = {
    format: MOBILITY_FORMAT,
    assumed: [`Nodes: those that the file names, each starting at its first position. ${advice}.`],
    leftOut: [],
  };
  return withMovements<Site>({ nodes, notes }, movements, order, notes);
}

/**
 * Adds to `notes` what it did. `order` gives the node of each mote number. The file takes the place of any
 * earlier moves of its nodes, as two tracks for one node would have it jump between them.
 */
export function withMovements<Target extends Layout>(
  target: Target,
  { fileName, positions, hasMoreColumns }: Movements,
  order: readonly (NodeId | undefined)[],
  { assumed, leftOut }: ImportNotes,
): Target {
  const nodes = new Map(target.nodes.map((node) => [node.id, node]));
  const tracks = new Map<NodeId, Position[]>();
  const [matches, strangers]: [string[], string[]] = [[], []];
  let displaced = 0;
  for (const [mote, own] of [...grouped(positions, ({ mote }) => mote)].sort(([p], [q]) => p - q)) {
    let node = nodes.get(order[mote] ?? -1);
    if (!node) {
      strangers.push(String(mote));
      continue;
    }
    const track = trackOf(own);
    const [first] = track;
    // The plan is made for where the nodes start. Beside listed links, positions may be a mere drawing.
    if (first?.atS === 0 && !target.links && (first.x !== node.x || first.y !== node.y)) {
      node = { ...node, x: first.x, y: first.y };
      nodes.set(node.id, node);
      displaced++;
    }
    tracks.set(node.id, changesIn(track, node));
    matches.push(`${mote} is node ${node.id}`);
  }
  const unknown = `${strangers.length > 1 ? 'motes' : 'mote'} ${listed(strangers)}`;
  const known = `the file counts motes from 0, and the site has ${counted(nodes.size, 'node')}`;
  if (tracks.size === 0) throw fileError(fileName, null, `moves only ${unknown}: ${known}`);

  const earlier = target.events ?? [];
  const others = earlier.filter(({ type, node }) => type !== 'move' || !tracks.has(Number(node)));
  const moves = fitted(fileName, [...tracks.values()], LIMITS.events - others.length, leftOut).map(
    ({ mote, atS, x, y }): ProjectEvent => ({ atS, type: 'move', node: order[mote], x, y }),
  );

  const endS = positions.reduce((latest, { atS }) => Math.max(latest, atS), 0);
  assumed.push(`Motes: the file counts them from 0, so ${listed(matches, 4)}.`);
  if (displaced > 0) assumed.push(`Start: ${counted(displaced, 'node')} put where the file says at 0 s.`);
  if (positions.some(({ atS }, i) => atS < (positions[i - 1]?.atS ?? 0))) {
    assumed.push('Order: by time. Cooja goes line by line, and would make some of these moves late.');
  }
  if (strangers.length > 0) leftOut.push(`The movements of ${unknown}: ${known}.`);
  if (hasMoreColumns) leftOut.push('Whatever follows y on a line.');
  if (others.length < earlier.length) {
    leftOut.push(`${counted(earlier.length - others.length, 'earlier move')} of the same nodes.`);
  }
  if (moves.length > 0) {
    leftOut.push(`Repeats: Cooja starts the movements again after ${endS} s. Here the nodes then stay put.`);
  }
  if (target.links) leftOut.push('Any effect of the moves on the links, as the project lists those.');
  const events = [...others, ...moves].sort((p, q) => p.atS - q.atS);
  return { ...target, nodes: [...nodes.values()], ...((target.events ?? moves[0]) && { events }) };
}
