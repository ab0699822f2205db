import { describe, expect, it } from 'vitest';
import { at, Scene } from '../../../tests/support/scene';

/** A healthy network in which node 5 sends node 4 a further reading each round. */
function withReadings(rounds: number, optionsOf: (round: number) => object) {
  const scene = new Scene();
  return scene.live(rounds, { each: (round) => scene.data(5, 4, optionsOf(round)) });
}

describe('a lossy link', () => {
  it('delivers under 70 %', () => {
    const { findings, links } = withReadings(20, () => ({ answers: '--a' })).report;
    expect(findings).toMatchObject([{ rule: 'lossy-link', nodes: [at(5), at(4)] }]);
    expect(findings[0].message).toContain('50 %');
    expect(links.at(-1)).toMatchObject({ attempts: 80, retries: 40, acknowledged: 40, retryRate: 0.5 });
  });

  it('is found, with its time, when a long capture would average it away', () => {
    const { findings } = withReadings(300, (round) => ({ answers: round < 270 ? 'a' : '----a' })).report;
    expect(findings).toMatchObject([{ rule: 'lossy-link', message: expect.stringContaining('for a while') }]);
    expect(findings[0].evidence).toMatch(/between 27\d\d\.\d s and 30\d\d\.\d s/);
  });

  it('has the same figures from two sniffers whose clocks differ', () => {
    const scene = withReadings(20, () => ({ answers: '--a' }));
    const { links } = scene.report;
    const late = scene.frames.map((frame) => ({ ...frame, sniffer: 1, timeUs: frame.timeUs + 300_000 }));
    scene.frames = [...scene.frames, ...late].sort((a, b) => a.timeUs - b.timeUs);
    expect(scene.report.links).toEqual(links);
  });

  it('has the same figures from sniffers that were merged as they listened', () => {
    const scene = withReadings(20, () => ({ answers: '--a' }));
    scene.frames = scene.frames.map((frame, i) => ({ ...frame, sniffer: i % 2 }));
    // The first retry comes before enough broadcasts have shown that there are no copies.
    expect(scene.report.links.at(-1).retries).toBeGreaterThanOrEqual(39);
  });

  it('is not one with some retries, or with too few frames to tell', () => {
    expect(withReadings(40, (round) => ({ answers: round % 2 ? '-a' : 'a' })).rules).toEqual([]);
    expect(withReadings(5, () => ({ answers: '--a' })).rules).toEqual([]);
  });

  it('is not one whose acknowledgements the sniffer misses', () => {
    expect(withReadings(40, () => ({ answers: '-' })).rules).toEqual([]);
  });

  it.each([
    ['a second sniffer', (frame) => ({ ...frame, sniffer: 1, timeUs: frame.timeUs + 5000 })],
    ['a merged file', (frame) => ({ ...frame, timeUs: frame.timeUs + 40 })],
  ])('is not the copies of %s', (_, copyOf) => {
    const scene = new Scene().live(40);
    scene.frames = scene.frames.flatMap((frame) => [frame, copyOf(frame)]);
    const { findings, links, counts } = scene.report;
    expect(findings).toEqual([]);
    expect(links[0]).toMatchObject({ attempts: 40, retryRate: 0, acknowledged: 40 });
    expect(counts.dio).toBe(400);
  });

  it('is not a duty-cycled radio’s strobes', () => {
    const scene = new Scene().live(40);
    scene.frames = scene.frames.flatMap((frame) =>
      [0, 3000, 6000].map((us) => ({ ...frame, timeUs: frame.timeUs + us })),
    );
    const { findings, links, notes } = scene.report;
    expect(findings).toEqual([]);
    expect(links[0].retryRate).toBeNull();
    expect(notes.join()).toContain('duty-cycled');
  });
});

describe('a one-way link', () => {
  const replacing = (answers: string) => {
    const scene = new Scene();
    return scene.live(10, { absent: [5], each: () => [scene.dio(5), scene.data(5, 4, { answers })] });
  };

  it('has a parent that is on the air and never answers', () => {
    const { findings } = replacing('----').report;
    expect(findings).toMatchObject([{ rule: 'one-way-link', nodes: [at(5), at(4)] }]);
    expect(findings[0].message).toMatch(new RegExp(`^${at(4)} does not hear ${at(5)}`));
  });

  it('has a sender that repeats what was acknowledged', () => {
    expect(replacing('aaaa').report.findings[0].message).toMatch(
      new RegExp(`^${at(5)} does not hear ${at(4)}`),
    );
  });

  it('is found when it breaks late in a long capture', () => {
    const scene = new Scene().live(200);
    scene.live(20, { absent: [5], each: () => [scene.dio(5), scene.data(5, 4, { answers: '----' })] });
    expect(scene.rules).toEqual(['one-way-link']);
  });

  it('is not one that is merely lossy', () => {
    expect(replacing('---a').rules).toEqual(['lossy-link']);
  });
});

describe('a full queue', () => {
  it('refuses many frames, and the link is not blamed', () => {
    expect(withReadings(20, () => ({ answers: 'nna' })).report.findings).toMatchObject([
      { rule: 'full-queue', nodes: [at(4), at(5)] },
    ]);
  });

  it('is not a refusal now and then', () => {
    expect(withReadings(40, (round) => ({ answers: round % 10 ? 'a' : 'na' })).rules).toEqual([]);
  });
});

describe('a bad channel', () => {
  const hopping = (fails: (channel: number, attempt: number) => boolean) => {
    const scene = new Scene().live(2);
    for (let attempt = 0; attempt < 400;) {
      const [answers, channels] = [[], []];
      do {
        channels.push([12, 15, 20, 26][attempt % 4]);
        answers.push(fails(channels.at(-1), attempt++) ? '-' : 'a');
      } while (answers.at(-1) === '-');
      scene.data(5, 4, { answers: answers.join(''), channels });
    }
    return scene.report;
  };

  it('fails where the others work, and the link is not blamed', () => {
    const { findings, channels } = hopping((channel) => channel < 20);
    expect(findings).toMatchObject([{ rule: 'bad-channel', message: 'Channels 12 and 15 lose many frames' }]);
    expect(findings[0].advice).toContain('Wi-Fi on channel 1');
    expect(channels.map(({ failureRate }) => failureRate)).toEqual([1, 1, 0, 0]);
  });

  it('is not the channel that a lossy link happens to use', () => {
    const scene = Object.assign(new Scene(), { channel: 26 });
    const each = () => scene.data(3, 2, { answers: '--a', channels: [12, 12, 12], flags: { down: true } });
    expect(scene.live(40, { each }).rules).toEqual(['lossy-link']);
  });

  it('is not a link that is bad on all channels', () => {
    expect(hopping((_, attempt) => attempt % 5 < 2).findings.map(({ rule }) => rule)).toEqual(['lossy-link']);
  });
});

describe('failing 6P transactions', () => {
  const cells = [{ slot: 5, channelOffset: 2 }];
  const negotiating = (responseOf: (round: number) => object | null) => {
    const scene = new Scene();
    const each = (sequence: number) => {
      const request = {
        type: 'request',
        command: 'add',
        sequence,
        metadata: 0,
        cellOptions: 1,
        cellCount: 1,
        cells,
      };
      scene.sixp(5, 4, request, { answers: '-a' });
      const response = responseOf(sequence);
      if (response) scene.sixp(4, 5, { type: 'response', sequence, ...response });
    };
    return scene.live(6, { each }).report.findings;
  };

  it.each([
    [{ result: 'seqnum' }, '6 of 6', 'CLEAR'],
    [{ result: 'success', cells: [] }, 'no free cell (6)', 'slotframe is full'],
    [null, 'no answer (5)', 'lost or late'],
  ])('are told by cause: %j', (response, evidence, advice) => {
    expect(negotiating(() => response)).toMatchObject([
      {
        rule: 'sixp-failures',
        nodes: [at(5), at(4)],
        evidence: expect.stringContaining(evidence),
        advice: expect.stringContaining(advice),
      },
    ]);
  });

  it('are not a neighbour that is busy once, nor retransmitted requests', () => {
    expect(negotiating((round) => (round === 2 ? { result: 'busy' } : { result: 'success', cells }))).toEqual(
      [],
    );
  });
});
