import { LIMITS } from '../../../../shared/limits';
import { linkAtDistance } from '../../../../shared/model/links';
import type { ProjectLink } from '../../../../shared/model/project';
import { rounded } from '../../../../shared/rounded';
import { counted } from '../../../../shared/units';
import { quoted } from '../../text';
import { linksOfPairs, oneWayNotes, pairsOf, type Direction } from '../directions';
import type { Site } from '../site';
import type { Mote } from './motes';
import { freeSpace, logisticLoss, type Propagation } from './propagation';
import type { XmlElement } from './xml';

/** Who hears whom. Every default here is Cooja's own. */

export type Medium = Pick<Site, 'radio' | 'links'> & { assumed?: string[]; leftOut?: string[] };
type MediumReader = (element: XmlElement, motes: readonly Mote[]) => Medium;

const ratio = (element: XmlElement, name: string): number | undefined => element.number(name, 0, 1);
const decibels = (element: XmlElement, name: string): number | undefined => element.number(name, -300, 300);
const rangeOf = (element: XmlElement): number | undefined =>
  element.number('transmitting_range', 0.001, LIMITS.coordinateM);
const withinScale = (rssi: number): number => Math.min(30, Math.max(-150, rssi));

function linksBy(element: XmlElement, motes: readonly Mote[], propagation: Propagation): ProjectLink[] {
  const sorted = motes.toSorted((p, q) => p.id - q.id);
  const links: ProjectLink[] = [];
  sorted.forEach((a, i) => {
    for (const b of sorted.slice(i + 1)) {
      const heard = propagation(Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2));
      if (!heard) continue;
      links.push({ a: a.id, b: b.id, pdr: rounded(heard.pdr, 4), rssi: rounded(withinScale(heard.rssi), 1) });
    }
    if (links.length > LIMITS.links) throw element.error(`this medium gives more than ${LIMITS.links} links`);
  });
  return links;
}

const unitDisk: MediumReader = (element, motes) => {
  const rangeM = rangeOf(element) ?? 50;
  const interferenceM = Math.max(rangeM, element.number('interference_range', 0, LIMITS.coordinateM) ?? 100);
  const pdr = ratio(element, 'success_ratio_tx') ?? ratio(element, 'success_ratio') ?? 1;
  const radio = {
    rangeM,
    interferenceM,
    pdr,
    edgePdr: rounded(pdr * (ratio(element, 'success_ratio_rx') ?? 1), 6),
  };
  if (motes.every(({ z }) => z === motes[0]?.z)) return { radio: { model: 'unit-disk', ...radio } };
  // The project's radio model is flat, and would link motes that are floors apart.
  return {
    links: linksBy(element, motes, (distanceM) => linkAtDistance(radio, 0, 0, distanceM)),
    assumed: ['Links are listed one by one, because the motes stand at different heights.'],
  };
};

const directedGraph: MediumReader = (element, motes) => {
  const ids = new Set(motes.map(({ id }) => id));
  const directions: Direction[] = [];
  const edges = element.children('edge');
  for (const edge of edges) {
    const target = edge.child('dest') ?? edge;
    const [from, to] = [edge.number('source', 0, 65_534), target.number('radio', 0, 65_534)];
    if (from === undefined || to === undefined) {
      throw edge.error('this edge lacks its source or its destination');
    }
    if (from === to || !ids.has(from) || !ids.has(to)) continue;
    const rssi = withinScale(decibels(target, 'signal') ?? -10);
    directions.push({ from, to, pdr: ratio(target, 'ratio') ?? 1, rssi });
  }
  const links = linksOfPairs(pairsOf(directions), 'none');
  const strays = edges.length - directions.length;
  const byChannel = edges.some((edge) => (edge.child('dest')?.number('channel', -1, 255) ?? -1) >= 0);
  return {
    links,
    assumed: byChannel
      ? ['Edges that are set for single channels hold, as their mean, on all channels.']
      : [],
    leftOut: [
      ...oneWayNotes(links),
      ...(strays > 0 ? [`${counted(strays, 'edge')} that did not join two motes of the simulation.`] : []),
    ],
  };
};

const logistic: MediumReader = (element, motes) => {
  const propagation = logisticLoss({
    rangeM: rangeOf(element) ?? 20,
    txRatio: ratio(element, 'success_ratio_tx') ?? 1,
    sensitivityDbm: decibels(element, 'rx_sensitivity') ?? -100,
    inflectionDbm: decibels(element, 'rssi_inflection_point') ?? -92,
    pathLossExponent: element.number('path_loss_exponent', 0, 100) ?? 3,
    noiseSigmaDb: element.number('awgn_sigma', 0, 100) ?? 3,
  });
  const varies = element.child('enable_time_variation')?.text === 'true';
  return {
    links: linksBy(element, motes, propagation),
    assumed: ["Links follow Cooja's LogisticLoss medium, with every mote sending at 0 dBm."],
    leftOut: varies ? ['The drift of link quality over time.'] : [],
  };
};

const rayTracer: MediumReader = (element, motes) => {
  const variance = (name: string): number | undefined => element.number(name, 0, 10_000);
  const wavelengthM = element.number('wavelength', 1e-4, 1e4);
  const propagation = freeSpace({
    frequencyMhz: element.number('frequency', 0.01, 1e7) ?? (wavelengthM ? 299.792458 / wavelengthM : 2400),
    gainDb: decibels(element, 'system_gain_mean') ?? 0,
    noiseDbm: decibels(element, 'bg_noise_mean') ?? -100,
    varianceDb2: (variance('system_gain_var') ?? 4) + (variance('bg_noise_var') ?? 1),
    snrThresholdDb: decibels(element, 'snr_threshold') ?? 6,
    sensitivityDbm: decibels(element, 'rx_sensitivity') ?? -100,
  });
  const obstacles = element.child('obstacles')?.children('obst').length ?? 0;
  // MRM traces its rays in the plane.
  const flattened = motes.map((mote) => ({ ...mote, z: 0 }));
  return {
    links: linksBy(element, flattened, propagation),
    assumed: ["Links follow Cooja's MRM medium in free space, with every mote sending at 0 dBm."],
    leftOut:
      obstacles > 0
        ? [`${counted(obstacles, 'obstacle')}: links through them look better than in Cooja.`]
        : [],
  };
};

const READERS = new Map<string, MediumReader>([
  ['UDGM', unitDisk],
  ['DirectedGraphMedium', directedGraph],
  ['LogisticLoss', logistic],
  ['MRM', rayTracer],
  ['SilentRadioMedium', () => ({ links: [] })],
]);

export function mediumOf(simulation: XmlElement, motes: readonly Mote[]): Medium {
  const element = simulation.child('radiomedium');
  if (!element) return {};
  const name = element.text.split('.').at(-1) ?? '';
  return (
    READERS.get(name)?.(element, motes) ?? {
      leftOut: [`The radio medium ${quoted(name)}, which is not known.`],
    }
  );
}
