import { describe, expect, it } from 'vitest';
import { at, Scene } from '../../../tests/support/scene';
import { configuration } from '../../wire/rpl/configuration';

describe('parent flapping', () => {
  const moving = (parents: number[], rounds: number) => {
    const scene = new Scene();
    for (const id of [6, 7, 8]) scene.parents.set(id, 1);
    for (const parent of parents) {
      scene.parents.set(4, parent);
      scene.live(rounds);
    }
    return scene;
  };

  it('is going to and fro', () => {
    const { findings, nodes } = moving([2, 3, 2, 3, 2, 3], 3).report;
    expect(findings).toMatchObject([{ rule: 'parent-flapping', nodes: [at(4), at(2), at(3)] }]);
    expect(findings[0].frames).toHaveLength(5);
    expect(nodes[3].parentChanges).toBe(5);
  });

  it('is going to and fro every second, too', () => {
    const scene = new Scene().live(3);
    for (let i = 0; i < 20; i++) {
      scene.storingDao(4, 2 + (i % 2));
      scene.wait(1);
    }
    expect(scene.rules).toEqual(['parent-flapping']);
  });

  it('is not the same changes spread over hours', () => {
    expect(moving([2, 3, 2, 3, 2, 3], 40).rules).toEqual([]);
  });

  it('is not a search that never turns back', () => {
    expect(moving([2, 3, 6, 7, 8], 3).rules).toEqual([]);
  });

  it('is not a queue that drains to the old parent', () => {
    const scene = new Scene().live(3);
    for (const parent of [3, 2, 3, 2, 3, 2, 3]) scene.data(4, parent);
    scene.parents.set(4, 3);
    expect(scene.live(3).rules).toEqual([]);
  });
});

describe('a routing loop', () => {
  it('is an error while packets go round it', () => {
    const scene = new Scene().live(3);
    const frames = [scene.data(2, 5), scene.data(5, 4, { origin: 2 }), scene.data(4, 2, { origin: 2 })];
    const { findings, nodes } = scene.report;
    expect(findings).toMatchObject([{ rule: 'routing-loop', severity: 'error', frames }]);
    expect(findings[0].evidence).toContain([2, 5, 4, 2].map(at).join(' → '));
    expect(nodes.map(({ hops }) => hops)).toEqual([0, null, 1, null, null]);

    expect(scene.live(3).report.findings).toMatchObject([
      { severity: 'warning', message: '3 nodes were caught in a routing loop' },
    ]);
  });

  it('is a doubt while one member has not been heard since', () => {
    const scene = new Scene().live(3);
    scene.data(4, 5);
    expect(scene.report.findings).toMatchObject([{ rule: 'routing-loop', severity: 'warning' }]);
  });

  it('is not a parent and a child that have changed places', () => {
    const scene = new Scene().live(3);
    scene.parents.set(5, 3).set(4, 5);
    scene.data(4, 5);
    scene.data(5, 3);
    expect(scene.live(3).rules).toEqual([]);
  });

  it('is not a packet on its way down', () => {
    const scene = new Scene().live(3);
    scene.data(4, 5, { flags: { down: true } });
    expect(scene.rules).toEqual([]);
  });
});

describe('a rank inconsistency', () => {
  it('is a node that keeps claiming less than its parent', () => {
    const scene = new Scene().live(3);
    scene.live(3, { absent: [5], each: () => [scene.dio(5, { rank: 300 }), scene.data(5, 4)] });
    const { findings } = scene.report;
    expect(findings).toMatchObject([
      { rule: 'rank-inconsistency', severity: 'warning', nodes: [at(5), at(4)] },
    ]);
    expect(findings[0].evidence).toMatch(/rank 300 .* announced 768/);
  });

  it('does not make a root of a node that claims the root’s rank', () => {
    const scene = new Scene().live(3);
    scene.dio(5, { rank: 256 });
    expect(scene.report.nodes[4]).toMatchObject({ root: false, parent: at(4) });
    expect(scene.rules).toEqual(['rank-inconsistency']);
  });

  it('is a rank less than a step above the parent’s', () => {
    const scene = new Scene().live(3);
    scene.dio(5, { rank: 800 });
    expect(scene.rules).toEqual(['rank-inconsistency']);
  });

  it('is many packets flagged by the network itself, but not one', () => {
    const scene = new Scene().live(3);
    scene.data(2, 1, { flags: { rankError: true } });
    expect(scene.rules).toEqual([]);
    for (let i = 0; i < 4; i++) scene.data(2, 1, { flags: { rankError: true } });
    expect(scene.rules).toEqual(['rank-inconsistency']);
  });

  it('is not a child that has yet to hear its parent’s new rank', () => {
    const scene = new Scene().live(3);
    scene.dio(4, { rank: 2000 });
    expect(scene.rules).toEqual([]);
  });
});

describe('a version inconsistency', () => {
  const announcing = (scene: Scene, rounds: number, versionOf: (id: number) => number) => {
    const all = [1, 2, 3, 4, 5];
    return scene.live(rounds, {
      absent: all,
      each: () => all.map((id) => scene.dio(id, { version: versionOf(id) })),
    });
  };

  it('is a node that stays behind', () => {
    const scene = announcing(new Scene().live(3), 10, (id) => (id === 5 ? 240 : 241));
    expect(scene.report.findings).toMatchObject([
      { rule: 'version-inconsistency', severity: 'warning', nodes: [at(5)] },
    ]);
  });

  it('is a node that runs ahead of the root, and the others are not blamed', () => {
    const scene = announcing(new Scene().live(3), 10, (id) => (id === 3 ? 245 : 240));
    expect(scene.report.findings).toMatchObject([
      { rule: 'version-inconsistency', severity: 'error', nodes: [at(3)] },
    ]);
  });

  it('is a node that goes back, however soon', () => {
    const scene = announcing(new Scene().live(1), 1, (id) => (id === 5 ? 239 : 240));
    expect(scene.rules).toEqual(['version-inconsistency']);
  });

  it('is not a root that restarts and is followed', () => {
    const scene = announcing(new Scene(), 10, () => 243);
    announcing(scene, 2, (id) => (id < 4 ? 240 : 243));
    expect(announcing(scene, 10, () => 240).rules).toEqual([]);
  });

  it('is not a global repair on its way out, across the counter’s wrap too', () => {
    const scene = announcing(new Scene(), 10, () => 255);
    announcing(scene, 2, (id) => (id < 4 ? 0 : 255));
    expect(announcing(scene, 10, () => 0).rules).toEqual([]);
  });
});

describe('inconsistent settings', () => {
  it('are those that differ from the root’s', () => {
    const scene = new Scene().live(3);
    scene.dio(3, { options: [configuration({ objective: 1 })] });
    const { findings } = scene.report;
    expect(findings).toMatchObject([{ rule: 'settings-inconsistency', nodes: [at(3)] }]);
    expect(findings[0].evidence).toContain('MRHOF where the root says OF0');
  });

  it('are not settings that a DIO leaves out, or those of another instance', () => {
    const scene = new Scene().live(3);
    scene.dio(3, { options: [] });
    scene.dio(9, { rank: 900, instance: 7, options: [configuration({ objective: 1 })] });
    expect(scene.rules).toEqual([]);
  });
});
