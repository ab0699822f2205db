import { describe, expect, it } from 'vitest';
import { linksOf } from '../../shared/model/links';
import type { Project } from '../../shared/model/project';
import { addFlows, applySuggestion, changeFlow, duplicateFlow, likelySource } from './flows';
import { addLink, changeLink, deleteLink, followRadio } from './links';
import { addNode, deleteNodes, lacksPositions, moveNodes, nextNodeId } from './nodes';
import { addEvent, changeSettings, newProject } from './settings';

/** Three nodes in a row, 40 m apart: neighbours link, and the ends only interfere. */
const row: Project = {
  version: 1,
  stack: 'sdn-wise-tsch',
  radio: { rangeM: 50, interferenceM: 100 },
  nodes: [
    { id: 1, role: 'root', x: 0, y: 0 },
    { id: 2, x: 40, y: 0, tag: 'A-7' },
    { id: 3, x: 80, y: 0, parent: 2 },
  ],
  flows: [
    { id: 'level', from: 2, deadlineMs: 100, periodMs: 50, owner: 'Ana' },
    { id: 'valve', from: 1, to: 3 },
  ],
};

describe('nodes', () => {
  it('makes the first node the root, and no other', () => {
    const project = addNode(addNode(newProject(), { x: 0, y: 0 }), { x: 1 / 3, y: -0.001 });
    expect(project.nodes).toEqual([
      { id: 1, role: 'root', x: 0, y: 0 },
      { id: 2, x: 0.33, y: 0 },
    ]);
  });

  it('finds a free number once the highest is taken', () => {
    expect(nextNodeId({ ...row, nodes: [{ id: 1 }, { id: 65_534 }] })).toBe(2);
  });

  it('deletes whatever names a deleted node, and nothing else', () => {
    const events = [
      { atS: 1, type: 'fail', node: 2 },
      { atS: 2, type: 'link', a: 3, b: 2, pdr: 0.5 },
      { atS: 3, type: 'jam' },
    ];
    const project = deleteNodes(
      {
        ...row,
        events,
        links: [
          { a: 1, b: 2 },
          { a: 1, b: 3 },
        ],
      },
      [2],
    );
    expect(project.nodes).toEqual([row.nodes[0], { id: 3, x: 80, y: 0 }]);
    expect(project.links).toEqual([{ a: 1, b: 3 }]);
    expect(project.flows).toEqual([row.flows![1]]);
    expect(project.events).toEqual([{ atS: 3, type: 'jam' }]);
  });

  it('leaves links to the radio model when a node is moved or deleted', () => {
    const moved = moveNodes(row, new Map([[2, { x: 400, y: 0 }]]));
    expect(moved.nodes[1]).toEqual({ id: 2, x: 400, y: 0, tag: 'A-7' });
    expect(linksOf(moved).map(({ a, b }) => [a, b])).toEqual([[1, 3]]);
    expect(deleteNodes(row, [3])).not.toHaveProperty('links');
  });

  it('returns the same project when nothing changes', () => {
    expect(moveNodes(row, new Map([[2, { x: 40, y: 0 }]]))).toBe(row);
    expect(deleteNodes(row, [9])).toBe(row);
    expect(addLink(row, 2, 1)).toBe(row);
    expect(changeLink(row, 1, 2, { pdr: 1 })).toBe(row);
  });

  it('asks for a layout only if no node has a position', () => {
    expect(lacksPositions({ ...row, nodes: [{ id: 1 }, { id: 2 }] })).toBe(true);
    expect(lacksPositions({ ...row, nodes: [{ id: 1 }, { id: 2, x: 5 }] })).toBe(false);
  });
});

describe('links', () => {
  it('lists the other links unchanged at the first edit, those that only interfere included', () => {
    expect(linksOf(deleteLink(row, 3, 2))).toEqual(linksOf(row).slice(0, 2));
  });

  it('turns a link that only interferes into one that works', () => {
    expect(addLink(row, 3, 1).links!.filter(({ a, b }) => a === 1 && b === 3)).toEqual([
      { a: 1, b: 3, pdr: 1 },
    ]);
  });

  it('has a way back to the radio model', () => {
    expect(followRadio(changeLink(row, 1, 2, { pdr: 0.5 }))).toEqual(row);
  });
});

describe('flows', () => {
  it('gives new flows free names and a reliability target', () => {
    const added = addFlows(addFlows(row, [likelySource(row)!]), [2]).flows!.slice(2);
    expect(added).toMatchObject([
      { id: 'flow-1', from: 3, reliability: 0.99 },
      { id: 'flow-2', from: 2, reliability: 0.99 },
    ]);
  });

  it('copies every field of a flow, and does not pile up suffixes', () => {
    const { flows } = duplicateFlow(duplicateFlow(row, 'level'), 'level-copy-1');
    expect(flows!.at(-1)).toEqual({ ...row.flows![0], id: 'level-copy-2' });
  });

  it('refuses a name that is empty or taken', () => {
    expect(() => changeFlow(row, 'level', { id: 'valve' })).toThrow('already a flow called “valve”');
    expect(() => changeFlow(row, 'level', { id: '' })).toThrow('needs a name');
  });

  it('turns a flow round when its ends would be equal', () => {
    expect(changeFlow(row, 'valve', { from: 3 }).flows![1]).toEqual({ id: 'valve', from: 3, to: 1 });
    const downlink = changeFlow(row, 'level', { from: undefined }).flows![0]!;
    expect([downlink.from, downlink.to]).toEqual([undefined, 2]);
  });

  it('applies a suggested deadline, and changes the period only if that is suggested too', () => {
    const applied = (suggestedPeriodMs: number | null) =>
      applySuggestion(row, { id: 'level', suggestedDeadlineMs: 300, suggestedPeriodMs }).flows![0];
    expect(applied(300)).toMatchObject({ deadlineMs: 300, periodMs: 300 });
    expect(applied(null)).toMatchObject({ deadlineMs: 300, periodMs: 50 });
  });
});

describe('settings', () => {
  it('drops a group that is back at its defaults', () => {
    const changed = changeSettings(row, 'tsch', { channels: 16 });
    expect(changed.tsch).toEqual({ channels: 16 });
    expect(changeSettings(changed, 'tsch', { channels: undefined })).toStrictEqual(row);
  });

  it('keeps events in order of time', () => {
    const project = [30, 10, 20].reduce((p, atS) => addEvent(p, atS, { type: 'fail', node: 2 }), row);
    expect(project.events!.map(({ atS }) => atS)).toEqual([10, 20, 30]);
  });
});
