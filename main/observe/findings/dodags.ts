import type { CaptureFinding } from '../../../shared/model/observed';
import { counted, formatMs, listed } from '../../../shared/units';
import { grouped } from '../../../shared/grouped';
import { compareLollipop } from '../../wire/rpl/lollipop';
import type { Moment } from '../clock';
import { PerNode, type NodeRecord } from '../network/node';
import type { Announcement } from '../network/announcement';
import type { Watcher } from '../network/watcher';
import { findingOf, timeOf, type Case } from './cases';

/** A new version resets every Trickle timer, so it crosses a large network within this time. */
const SPREAD_S = 60;
const DODAGS_KEPT = 64;

interface Dodag {
  /** The newest version, and who first announced it. */
  newest: { version: number; node: NodeRecord; moment: Moment };
  root: { version: number; moment: Moment } | null;
}

interface Member {
  last: { dodag: string; version: number; moment: Moment } | null;
  settings: Map<string, { value: string; moment: Moment }>;
  lag: { version: number; moment: Moment; newest: Dodag['newest'] } | null;
}

/** Nodes whose DIOs disagree with the rest of their DODAG, on its version or on its settings. */
export class Dodags implements Watcher {
  private readonly dodags = new Map<string, Dodag>();
  private readonly members = new PerNode<Member>(() => ({ last: null, settings: new Map(), lag: null }));

  announced(node: NodeRecord, moment: Moment, { dodag: name, version, settings }: Announcement): void {
    let dodag = this.dodags.get(name);
    if (!dodag && this.dodags.size >= DODAGS_KEPT) return;
    if (!dodag) this.dodags.set(name, (dodag = { newest: { version, node, moment }, root: null }));
    const member = this.members.of(node);
    if (member.last?.dodag !== name) member.settings.clear();
    member.last = { dodag: name, version, moment };
    for (const [setting, value] of settings) member.settings.set(setting, { value, moment });

    const order = compareLollipop(version, dodag.newest.version);
    if (order === 'newer') dodag.newest = { version, node, moment };
    if (node.standing.root) dodag.root = { version, moment };
    else if (order !== 'same' && order !== 'newer' && moment.atS - dodag.newest.moment.atS > SPREAD_S) {
      member.lag = { version, moment, newest: dodag.newest };
    }
  }

  findings(): CaptureFinding[] {
    const versions: Case[] = [];
    const settings: Case[] = [];
    const byDodag = grouped(this.members.all, ([, { last }]) => last?.dodag);
    for (const [name, dodag] of this.dodags) {
      const members = byDodag.get(name) ?? [];
      const ahead = aheadOfRoot(dodag);
      versions.push(...(ahead ?? members.flatMap(([node, member]) => lagCase(node, member))));
      settings.push(...settingCases(members));
    }
    return [
      ...findingOf(
        'version-inconsistency',
        versions,
        (count) => `${count} nodes disagree on the DODAG version`,
      ),
      ...findingOf('settings-inconsistency', settings, (count) => `The DIOs disagree on ${count} settings`),
    ];
  }
}

/** Only the root may raise the version (RFC 6550, 8.2.2.1). */
function aheadOfRoot({ newest, root }: Dodag): Case[] | null {
  if (!root || root.version === newest.version || root.moment.frame < newest.moment.frame) return null;
  const { node, version, moment } = newest;
  return [
    {
      severity: 'error',
      message: `${node.address} announces a newer DODAG version than the root`,
      evidence: `${node.address} announced version ${version} at ${timeOf(moment)}, but the root said ${root.version} at ${timeOf(root.moment)}.`,
      advice:
        'Nodes that take the newer version ignore the root. Either the root restarted and lost its count, or this node is faulty or hostile. Start global repairs until the root is ahead.',
      nodes: [node],
      moments: [root.moment, moment],
      weight: Infinity,
    },
  ];
}

function lagCase(node: NodeRecord, { lag, last }: Member): Case[] {
  if (!lag) return [];
  const { version, moment, newest } = lag;
  const caughtUp = last?.version !== version;
  const lagS = moment.atS - newest.moment.atS;
  return [
    {
      severity: caughtUp ? 'info' : 'warning',
      message: `${node.address} ${caughtUp ? 'was slow to leave' : 'is stuck on'} an old DODAG version`,
      evidence: `${node.address} still announced version ${version} ${formatMs(lagS * 1000)} after version ${newest.version} appeared.`,
      advice: 'It does not hear the DIOs of its neighbours: check its links, or restart it.',
      nodes: [node],
      moments: [moment, newest.moment],
      weight: lagS,
    },
  ];
}

/** The root's value is the right one. If the root was not heard, the commonest is. */
function settingCases(members: readonly [NodeRecord, Member][]): Case[] {
  const claims = members.flatMap(([node, { settings }]) =>
    [...settings].map(([setting, claim]) => ({ node, setting, ...claim })),
  );
  return [...grouped(claims, ({ setting }) => setting)].flatMap(([setting, all]): Case[] => {
    const camps = [...grouped(all, ({ value }) => value).values()].sort((a, b) => b.length - a.length);
    const right = all.find(({ node }) => node.standing.root) ?? camps[0]?.[0];
    const wrong = all.filter(({ value }) => value !== right?.value);
    const [first] = wrong;
    if (!right || !first) return [];
    const values = listed([...new Set(wrong.map(({ value }) => value))], 3);
    const who = wrong.length === 1 ? first.node.address : counted(wrong.length, 'node');
    const others = right.node.standing.root ? 'the root says' : 'the others say';
    return [
      {
        severity: 'warning',
        message: `The DIOs disagree on the ${setting}`,
        evidence: `For the ${setting}, ${who} announced ${values} where ${others} ${right.value}.`,
        advice:
          'Nodes should pass the root’s settings on unchanged: compare their firmware and configuration.',
        nodes: wrong.map(({ node }) => node),
        moments: [first.moment, right.moment, ...wrong.slice(1).map(({ moment }) => moment)],
        weight: wrong.length,
      },
    ];
  });
}
