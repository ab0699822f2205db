import { fileError } from '../../shared/input-error';
import type { ObservedNetwork, ObservedNode } from '../../shared/model/observed';
import type { Address } from '../../shared/model/packets';
import type { ProjectNode } from '../../shared/model/project';
import { counted, formatRatio } from '../../shared/units';
import { linksOfPairs, oneWayNotes, pairsOf, type Direction } from '../formats/import/directions';
import type { Site } from '../formats/import/site';
import type { Analysis } from './analysis';

/** Fewer attempts than this say too little about a link. */
const LEAST_ATTEMPTS = 10;
const ASSUMED_PDR = 0.9;
const MOST_CHANNELS = 16;
const MOST_NODE_ID = 65_534;

/** A short address is the id. Long ones give their last byte or two, if that tells all of them apart. */
function idsOf(nodes: readonly ObservedNode[]): Map<Address, number> {
  const tails = nodes.map(({ address }) => parseInt(address.replace(/^0x|:/g, '').slice(-4), 16));
  const allLong = nodes.every(({ address }) => address.includes(':'));
  const fits = (ids: number[]): boolean =>
    new Set(ids).size === ids.length && ids.every((id) => id <= MOST_NODE_ID);
  const ids = [...(allLong ? [tails.map((tail) => tail & 0xff)] : []), tails].find(fits);
  return new Map(nodes.map(({ address }, i) => [address, ids?.[i] ?? i + 1]));
}

/** As much of the end of each address as tells them apart, so that a node is known again on the map. */
function namesOf(nodes: readonly ObservedNode[]): Map<Address, string> {
  const tailsOf = (bytes: number): [Address, string][] =>
    nodes.map(({ address }) => [
      address,
      address.includes(':') ? `…${address.slice(1 - 3 * bytes)}` : address,
    ]);
  const distinct = (tails: [Address, string][]): boolean =>
    new Set(tails.map(([, tail]) => tail)).size === tails.length;
  return new Map([2, 3, 4].map(tailsOf).find(distinct) ?? nodes.map(({ address }) => [address, address]));
}

/** Every direction that is known to carry frames: those that were used or reported, and those to parents. */
function directionsOf({
  nodes,
  links,
}: ObservedNetwork): { from: Address; to: Address; rssi: number | null }[] {
  const used = new Set(links.map(({ from, to }) => `${from} ${to}`));
  const unheard = nodes.flatMap(({ address, parent }) =>
    parent === null || used.has(`${address} ${parent}`) ? [] : [{ from: address, to: parent, rssi: null }],
  );
  return [...links, ...unheard];
}

/** The observed network at a time, as an importer would give it. */
export function observedSite(name: string, analysis: Analysis, atS: number): Site {
  const network = analysis.networkAt(atS);
  if (network.nodes.length === 0) throw fileError(name, null, 'shows no node, so it makes no project');
  const ids = idsOf(network.nodes);
  const names = namesOf(network.nodes);
  const idOf = (address: Address): number => ids.get(address) ?? 0;
  const measured = directionsOf(network).map(({ from, to, rssi }): Direction => {
    const pdr = analysis.deliveryOf(from, to, LEAST_ATTEMPTS);
    return { from: idOf(from), to: idOf(to), ...(pdr !== null && { pdr }), ...(rssi !== null && { rssi }) };
  });
  const pairs = pairsOf(measured);
  let guessed = 0;
  for (const { there, back } of pairs) {
    const both = [...there, ...back];
    const known = both.find(({ pdr }) => pdr !== undefined)?.pdr;
    if (known === undefined) guessed++;
    for (const direction of both) direction.pdr ??= known ?? ASSUMED_PDR;
  }
  const links = linksOfPairs(pairs, 'same');
  const nodes = network.nodes.map(({ address, root, parent, battery }): ProjectNode => ({
    id: idOf(address),
    ...(root && { role: 'root' }),
    name: names.get(address),
    address,
    ...(parent !== null && { parent: idOf(parent) }),
    ...(battery !== null && battery < 1 && { battery }),
  }));
  const silent = network.nodes.filter(({ state }) => state === 'silent').length;
  const { protocols, channels, nodes: everHeard } = analysis.report();
  // One channel may be all that the sniffer heard of many.
  const hopping =
    protocols.includes('TSCH') && channels.length > 1 ? Math.min(channels.length, MOST_CHANNELS) : null;
  const later = everHeard.length - nodes.length;
  const assumed = [
    network.atS >= atS && `Time: the network as it was ${network.atS.toFixed(1)} s into the capture.`,
    hopping === null
      ? 'Channels: the default, as the capture shows no hopping.'
      : `Channels: ${hopping}, as many as were heard. The twin hops over a sequence of its own.`,
    'Links: only those that were seen in use or reported. The real network has more, and so more routes.',
    guessed < links.length &&
      `Delivery of ${counted(links.length - guessed, 'link')}: from the retries in the whole capture.`,
    guessed > 0 &&
      `Delivery of ${counted(guessed, 'link')}: ${formatRatio(ASSUMED_PDR)}, as the capture cannot tell.`,
    ...oneWayNotes(links),
    silent > 0 && `${counted(silent, 'silent node')} kept, as if working.`,
    'Stack: sdn-wise-tsch, which the twin runs, whatever the capture used. Each node keeps its address and parent.',
  ].filter((note) => note !== false);
  return {
    nodes: nodes.sort((a, b) => a.id - b.id),
    links,
    ...(hopping !== null && { channels: hopping }),
    rootReason: 'as the capture shows',
    notes: {
      format: 'capture',
      assumed,
      leftOut: later > 0 ? [`${counted(later, 'node')} first heard after that time.`] : [],
    },
  };
}
