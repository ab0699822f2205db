import { describe, expect, it } from 'vitest';
import { at, Scene } from '../../../tests/support/scene';

it('finds nothing wrong with a healthy network', () => {
  expect(new Scene().live(100).report.findings).toEqual([]);
});

describe('a silent node', () => {
  it('is an error when its child calls it in vain, and its link is not blamed', () => {
    const scene = new Scene().live(10);
    const last = scene.dio(4);
    const { findings, nodes } = scene.live(12, { absent: [4] }).report;
    expect(findings).toMatchObject([{ rule: 'silent-node', severity: 'error', nodes: [at(4)] }]);
    expect(findings[0].frames[0]).toBe(last);
    expect(findings[0].evidence).toContain('48 frames sent to it since then got no answer');
    expect(nodes.filter(({ state }) => state === 'silent').map(({ address }) => address)).toEqual([at(4)]);
  });

  it('is a warning when only its rhythm tells, and several are one finding', () => {
    const { findings } = new Scene().live(10).live(10, { absent: [3, 5] }).report;
    expect(findings).toMatchObject([{ severity: 'warning', message: '2 nodes have gone silent' }]);
    expect(findings[0].nodes.toSorted()).toEqual([at(3), at(5)]);
  });

  it('is named before the nodes below it', () => {
    const [finding] = new Scene()
      .live(10)
      .live(3, { absent: [5] })
      .live(10, { absent: [4, 5] }).report.findings;
    expect(finding.nodes).toEqual([at(4), at(5)]);
    expect(finding.evidence).toContain(`Its parent ${at(4)} is silent too`);
  });

  it('is not one that has only paused a little longer than usual', () => {
    expect(new Scene().live(10).live(4, { absent: [5] }).rules).toEqual([]);
  });

  it('is not one whose Trickle timer keeps doubling', () => {
    const scene = new Scene();
    scene.live(100, {
      each: (round) => [0, 1, 2, 4, 8, 16, 32].includes(round) && scene.dio(9, { rank: 900 }),
    });
    expect(scene.rules).toEqual([]);
  });

  it('is not one whose packets are still relayed', () => {
    const scene = new Scene().live(10);
    expect(scene.live(20, { absent: [5], each: () => scene.data(4, 2, { origin: 5 }) }).rules).toEqual([]);
  });

  it('is not every node after the sniffer was off', () => {
    const scene = new Scene().live(10);
    scene.wait(3600);
    scene.dio(1);
    expect(scene.rules).toEqual([]);
  });

  it('is not one that the sniffer tuned away from', () => {
    const scene = Object.assign(new Scene(), { channel: 26 }).live(10);
    scene.channel = 11;
    scene.live(20, { absent: [1, 2, 3, 4, 5], each: () => scene.dio(9, { rank: 900 }) });
    expect(scene.rules).toEqual([]);
  });

  it('that came back had an outage, which the time slider shows', () => {
    const analysis = new Scene()
      .live(10)
      .live(10, { absent: [4] })
      .live(10)
      .analyse();
    expect(analysis.report().findings).toMatchObject([{ rule: 'node-outage', nodes: [at(4)] }]);
    const states = [50, 150, 250].map((timeS) => analysis.networkAt(timeS).nodes[3].state);
    expect(states).toEqual(['active', 'silent', 'active']);
  });
});

describe('a leaf that pauses', () => {
  const pausing = (scene: Scene) => scene.live(30, { absent: [5] });

  it('had an outage if its rhythm comes back, which does not hide a later death', () => {
    const scene = pausing(new Scene().live(10)).live(10);
    expect(scene.report.findings).toMatchObject([{ rule: 'node-outage', severity: 'info', nodes: [at(5)] }]);
    expect(pausing(scene).rules).toEqual(['silent-node', 'node-outage']);
  });

  it('had none if it has slowed down, or talks in bursts', () => {
    const slower = new Scene().live(10);
    for (let i = 0; i < 8; i++) pausing(slower).live(1);
    expect(slower.rules).toEqual([]);
    const bursty = new Scene().live(10);
    for (let i = 0; i < 3; i++) pausing(bursty).live(10);
    expect(pausing(bursty).rules).toEqual([]);
  });
});

describe('a node that is not in the network', () => {
  it('keeps asking, or has announced an infinite rank', () => {
    const scene = new Scene().live(3);
    scene.dio(5, { rank: 0xffff });
    const { findings } = scene.live(8, { absent: [5], each: () => [scene.dis(9), scene.dis(5)] }).report;
    expect(findings).toMatchObject([{ rule: 'not-joined', nodes: [at(5), at(9)] }]);
  });

  it('is not one that joins in the end', () => {
    const scene = new Scene();
    scene.live(8, { each: () => scene.dis(9) }).parents.set(9, 1);
    expect(scene.live(2).rules).toEqual([]);
  });
});

describe('an address that is never heard', () => {
  const calling = (answers: string) => {
    const scene = new Scene();
    return scene.live(40, { each: () => scene.send(3, 9, { payload: new Uint8Array(0) }, { answers }) });
  };

  it('is missing if its callers keep repeating themselves', () => {
    expect(calling('----').report.findings).toMatchObject([{ rule: 'missing-node', nodes: [at(9), at(3)] }]);
  });

  it('is merely out of the sniffer’s range if they do not', () => {
    expect(calling('-').rules).toEqual([]);
  });
});

describe('rejoining', () => {
  const rejoining = (answers: string[], times = 3) => {
    const scene = new Scene();
    for (let i = 0; i < times; i++) {
      scene.live(20);
      for (const letters of answers) scene.data(5, 4, { answers: letters });
      scene.dis(5);
      scene.wait(3);
    }
    return scene.live(60).report.findings.find(({ rule }) => rule === 'rejoining');
  };

  it.each([
    ['a restart', [], 'restarting'],
    ['full queues', ['nnn', 'nn'], 'queue is full'],
    ['drift', ['d', 'd'], 'loses synchronisation'],
    ['a sudden loss of contact', ['----', '----'], 'lost synchronisation'],
    ['interference', ['--a', '-a', '---a', '--a'], 'interference'],
  ])('is told apart by cause: %s', (_, answers, advice) => {
    const finding = rejoining(answers);
    expect(finding).toMatchObject({ severity: 'warning', message: `${at(5)} keeps rejoining` });
    expect(finding.evidence).toContain('3 times');
    expect(finding.advice).toContain(advice);
  });

  it('is only noted if it happens once', () => {
    expect(rejoining([], 1).severity).toBe('info');
  });

  it('counts an infinite rank as leaving', () => {
    const scene = new Scene().live(3);
    scene.dio(5, { rank: 0xffff });
    expect(scene.report.nodes[4]).toMatchObject({ rank: 0xffff, parent: null });
    expect(scene.live(3).report.findings).toMatchObject([{ rule: 'rejoining', nodes: [at(5)] }]);
  });

  it('takes a new DAO, from a node that sends DAOs', () => {
    const asking = (then: (scene: Scene) => unknown) => {
      const scene = new Scene();
      scene.dao(5, 4);
      for (let i = 0; i < 3; i++) {
        scene.live(6).dis(5);
        then(scene);
      }
      return scene.live(3).rules;
    };
    expect(asking(() => null)).toEqual([]);
    expect(asking((scene) => [scene.dio(5), scene.dao(5, 4)])).toEqual(['rejoining']);
  });

  it('is neither a first join, nor a probe, nor a root’s DIS', () => {
    const scene = new Scene();
    for (const id of [2, 3, 4, 5, 5, 5]) scene.dis(id);
    expect(scene.live(10, { each: () => [scene.dis(5, 4), scene.dis(1)] }).rules).toEqual([]);
  });
});

describe('a control storm', () => {
  const sending = (rounds: number, extra: number) => {
    const scene = new Scene();
    return scene.live(rounds, { each: () => Array.from({ length: extra }, () => scene.dio(3)) });
  };

  it('is a flood in one minute', () => {
    const { findings } = sending(6, 20).report;
    expect(findings).toMatchObject([{ rule: 'control-storm', nodes: [at(3)] }]);
    expect(findings[0].evidence).toContain('126 DIO messages');
  });

  it('is a timer that stays at its shortest for minutes', () => {
    expect(sending(24, 2).rules).toEqual(['control-storm']);
  });

  it('is not the burst of joining', () => {
    expect(sending(6, 2).live(30).rules).toEqual([]);
  });

  it('is not a relay passing on the DAOs of many', () => {
    const scene = new Scene().live(2);
    for (let id = 10; id < 110; id++) scene.dao(id, 2, 2, 1);
    expect(scene.rules).toEqual([]);
  });
});

describe('undecoded frames', () => {
  it('are one finding for each cause, graver when they are many', () => {
    const scene = new Scene().live(5);
    const foreign = Array.from({ length: 20 }, () =>
      scene.send(3, null, { payload: Uint8Array.of(0x3f, 1, 2) }),
    );
    const damaged = scene.hear({ type: 'data', sequence: 1, source: at(77), sourcePan: 1 }, { fcs: 'bad' });
    const { findings, undecoded, nodes } = scene.report;
    expect(undecoded).toEqual({ 'unknown-payload': 20, 'bad-fcs': 1 });
    expect(findings).toMatchObject([
      { cause: 'unknown-payload', severity: 'warning', nodes: [at(3)], frames: foreign.slice(0, 6) },
      { cause: 'bad-fcs', severity: 'info', nodes: [], frames: [damaged] },
    ]);
    expect(nodes).toHaveLength(5);
  });
});
