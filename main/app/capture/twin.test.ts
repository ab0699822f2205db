import { describe, expect, it } from 'vitest';
import { createSimulation } from '../stacks';
import { Analysis } from '../../observe/analysis';
import { observedSite } from '../../observe/site';
import { planProject } from '../../planning/plan-project';
import { formatShort } from '../../wire/ieee802154/address';
import { linksOf } from '../../../shared/model/links';
import { NO_DECODING_HINTS } from '../../../shared/model/sniffer';
import { example } from '../../../tests/support/networks';

/** The twin knows the truth, and shares no code with the observer but the codecs. */
function observe(events: object[], durationS = 400) {
  const project = { ...example('brewery'), events };
  const analysis = new Analysis(NO_DECODING_HINTS);
  const simulation = createSimulation(project, planProject(project), 1, (frame) => analysis.add(frame));
  simulation.advanceTo(durationS);
  return { project, simulation, analysis, report: analysis.report() };
}

describe('the twin, as a sniffer hears it', () => {
  it('has its nodes, roots and cells, and no finding', () => {
    const { project, simulation, report } = observe([]);
    expect(report.findings).toEqual([]);
    expect(report.nodes.map(({ address, root }) => [address, root])).toEqual(
      project.nodes.toSorted((a, b) => a.id - b.id).map(({ id, role }) => [formatShort(id), role === 'root']),
    );
    const dedicated = report.cells.filter(({ shared }) => !shared);
    expect(dedicated.map(({ slot, channel, from, to }) => [slot, channel, from, to].join()).sort()).toEqual(
      simulation.plan.cells
        .map(({ slot, channel, from, to }) => [slot, channel, formatShort(from), formatShort(to)].join())
        .sort(),
    );
    expect(new Set(dedicated.map(({ slotframeLength }) => slotframeLength))).toEqual(
      new Set([simulation.plan.slotframe]),
    );
  });

  it('shows a node that failed', () => {
    const { findings } = observe([{ atS: 250, type: 'fail', node: 9 }]).report;
    expect(findings[0]).toMatchObject({ rule: 'silent-node', severity: 'error', nodes: ['0x0009'] });
  });

  it('shows a jammed channel', () => {
    const { findings } = observe([{ atS: 100, type: 'jam', channels: [17], loss: 0.8 }]).report;
    expect(findings).toContainEqual(
      expect.objectContaining({ rule: 'bad-channel', message: expect.stringMatching(/^Channel 17 /) }),
    );
  });

  it('gives busy links nearly their true delivery in a project', () => {
    const { project, analysis, report } = observe([]);
    const { links, channels } = observedSite('twin', analysis, Infinity);
    expect(channels).toBe(project.tsch.channels);
    const busy = report.links
      .filter(({ attempts }) => attempts > 200)
      .map(({ from, to }) => [Number(from), Number(to)]);
    expect(busy.length).toBeGreaterThan(3);
    const pdrOf = (all, from, to) => {
      const {
        a,
        pdr,
        pdrBack = pdr,
      } = all.find(({ a, b }) => (a === from && b === to) || (a === to && b === from));
      return a === from ? pdr : pdrBack;
    };
    for (const [from, to] of busy) {
      expect(Math.abs(pdrOf(links, from, to) - pdrOf(linksOf(project), from, to))).toBeLessThan(0.1);
    }
  });
});
