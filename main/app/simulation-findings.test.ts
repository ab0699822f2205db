import { describe, expect, it } from 'vitest';
import { line, network, run } from '../../tests/support/networks';

const FLOW = { from: 3, to: 1, periodMs: 2000, startS: 30 };
const findingsOf = (links, rest) =>
  run(network(links, [FLOW], { stack: 'sdn-wise', ...rest }), 150).report.findings;

describe('the findings of a run with no slots', () => {
  it('blame nothing in a quiet network but the radio that is always on', () => {
    expect(findingsOf(line(3), {})).toMatchObject([
      { rule: 'short-lifetime', advice: expect.stringContaining('always on') },
    ]);
  });

  it('point to a better route update when a broken route stayed in use', () => {
    const events = [{ atS: 65, type: 'fail', node: 2 }];
    const findings = findingsOf([...line(3), [3, 4], [4, 5], [5, 1]], { events, routeUpdate: 'timer' });
    expect(findings.find(({ rule }) => rule === 'deadline-missed').advice).toContain('"controller"');
    expect(JSON.stringify(findings)).not.toMatch(/slot/i);
  });

  it.each(['sdn-wise', 'sdn-wise-tsch'])('say that listed links do not follow a move, on %s', (stack) => {
    const events = [{ atS: 5, type: 'move', node: 2, x: 900, y: 0 }];
    const about = (rest) =>
      findingsOf(line(3), { stack, events, ...rest }).filter(({ rule }) => rule.startsWith('move'));
    expect(about({})).toMatchObject([{ rule: 'move-without-effect', nodes: [2] }]);
    expect(about({ links: undefined })).toEqual([]);
  });
});
