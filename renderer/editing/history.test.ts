import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../shared/input-error';
import { projectSchema, type Project } from '../../shared/model/project';
import { addFlows, applySuggestion, changeFlow, deleteFlow, duplicateFlow } from './flows';
import { record, redo, startHistory, undo, UNDO_DEPTH } from './history';
import { addLink, changeLink, deleteLink, followRadio } from './links';
import { addNode, changeNodes, deleteNodes, moveNodes } from './nodes';
import { addEvent, changeSettings, deleteEvent } from './settings';

describe('history', () => {
  const step = (state: number, mergeKey?: string) => ({ state, label: `to ${state}`, mergeKey });

  it('forgets what was undone once something else is done', () => {
    const history = record(undo(record(startHistory(0), step(1))), step(2));
    expect(redo(history).present.state).toBe(2);
    expect(undo(history).present.state).toBe(0);
  });

  it('merges consecutive steps with the same key, but not across an undo', () => {
    const nudged = [step(1, 'a'), step(2, 'a'), step(3, 'b')].reduce(record, startHistory(0));
    expect(nudged.past.map(({ state }) => state)).toEqual([0, 2]);
    expect(undo(record(undo(nudged), step(4, 'a'))).present.state).toBe(2);
  });

  it('keeps a bounded number of steps', () => {
    const steps = Array.from({ length: UNDO_DEPTH + 5 }, (_, i) => step(i + 1));
    expect(steps.reduce(record, startHistory(0)).past).toHaveLength(UNDO_DEPTH);
  });
});

const original: Project = {
  version: 1,
  stack: 'sdn-wise-tsch',
  vendor: { site: 7 },
  tsch: { hopping: [11, 15] },
  radio: { rangeM: 50, interferenceM: 90 },
  nodes: [1, 2, 3, 4, 5].map((id) => ({
    id,
    x: id * 30,
    y: 0,
    parent: id > 1 ? id - 1 : null,
    tag: `T${id}`,
  })),
  flows: [{ id: 'level', from: 3, to: 1, owner: 'Ana' }],
  events: [{ atS: 9, type: 'link', a: 2, b: 3, pdr: 0.2 }],
};

/** Each edit picks its subjects from the project as it then is, with two arbitrary numbers. */
const node = (p: Project, n: number) => p.nodes[n % p.nodes.length]!.id;
const flow = (p: Project, n: number) => p.flows?.[n % p.flows.length]?.id ?? 'none';
const EDITS: Record<string, (p: Project, m: number, n: number) => Project> = {
  addNode: (p, m, n) => addNode(p, { x: m / 7, y: n ** 4 }),
  moveNodes: (p, m, n) => moveNodes(p, new Map([[node(p, m), { x: n / 3, y: -m }]])),
  changeNodes: (p, m, n) => changeNodes(p, [node(p, m)], () => ({ role: n % 2 ? 'root' : undefined })),
  deleteNodes: (p, m, n) => deleteNodes(p, [node(p, m), node(p, n)]),
  addLink: (p, m, n) => addLink(p, node(p, m), node(p, n)),
  changeLink: (p, m, n) => changeLink(p, node(p, m), node(p, n), { pdr: n % 2 }),
  deleteLink: (p, m, n) => deleteLink(p, node(p, m), node(p, n)),
  followRadio,
  addFlows: (p, m, n) => addFlows(p, [node(p, m), node(p, n)]),
  duplicateFlow: (p, m) => duplicateFlow(p, flow(p, m)),
  renameFlow: (p, m, n) => changeFlow(p, flow(p, m), { id: n % 2 ? flow(p, n) : 'x'.repeat(n) }),
  changeFrom: (p, m, n) => changeFlow(p, flow(p, m), { from: n % 3 ? node(p, n) : undefined }),
  changeTo: (p, m, n) => changeFlow(p, flow(p, m), { to: n % 3 ? node(p, n) : undefined }),
  applySuggestion: (p, m, n) =>
    applySuggestion(p, { id: flow(p, m), suggestedDeadlineMs: n + 1, suggestedPeriodMs: m || null }),
  deleteFlow: (p, m) => deleteFlow(p, flow(p, m)),
  changeSettings: (p, m) => changeSettings(p, 'tsch', { channels: m % 17 || undefined }),
  addEvent: (p, m, n) => addEvent(p, n, { type: 'fail', node: node(p, m) }),
  deleteEvent: (p, m) => deleteEvent(p, m % 3),
};

function attempt(project: Project, name: string, m: number, n: number) {
  try {
    return (project.nodes.length > 0 ? EDITS[name]! : EDITS.addNode!)(project, m, n);
  } catch (error) {
    if (error instanceof InputError) return project;
    throw error;
  }
}

it('any sequence of edits stays valid, keeps unknown fields, and undoes and redoes fully', () => {
  const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(200), fc.nat(200));
  const property = fc.property(fc.array(edit, { maxLength: 40, size: 'max' }), (edits) => {
    let history = startHistory(structuredClone(original));
    for (const [label, m, n] of edits) {
      const before = history.present.state;
      const state = attempt(before, label, m, n);
      expect(projectSchema.safeParse(state).error).toBeUndefined();
      expect(state).toMatchObject({ vendor: original.vendor, tsch: original.tsch });
      for (const { id, tag } of state.nodes) expect(tag).toBe(before.nodes.find((old) => old.id === id)?.tag);
      history = record(history, { state, label });
    }
    const last = history.present.state;
    while (history.past.length > 0) history = undo(history);
    expect(history.present.state).toStrictEqual(original);
    while (history.future.length > 0) history = redo(history);
    expect(history.present.state).toBe(last);
  });
  fc.assert(property, { seed: 20_211, numRuns: 200 });
});
