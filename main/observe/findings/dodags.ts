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

/** A version, since the first DIO that announced it. */
interface Claim {
  version: number;
  since: Moment;
  last: Moment;
}

interface Dodag {
  /** The root's version, or while the root is unheard, the newest. A root that restarts goes back. */
  current: Claim;
  rooted: boolean;
}

interface Member {
  dodag: Dodag | null;
  claim: Claim | null;
  settings: Map<string, { value: string; moment: Moment }>;
  lag: { version: number; moment: Moment; current: Claim } | null;
}

function renewed(claim: Claim | null, version: number, moment: Moment): Claim {
  return { version, since: claim?.version === version ? claim.since : moment, last: moment };
}

/** Nodes whose DIOs disagree with the rest of their DODAG, on its version or on its settings. */
export class Dodags implements Watcher {
  private readonly dodags = new Map<string, Dodag>();
  private readonly members = new PerNode<Member>(() => ({
    dodag: null,
    claim: null,
    settings: new Map(),
    lag: null,
  }));

  announced(node: NodeRecord, moment: Moment, { dodag: name, version, settings }: Announcement): void {
    let dodag = this.dodags.get(name);
    if (!dodag && this.dodags.size >= DODAGS_KEPT) return;
    if (!dodag) this.dodags.set(name, (dodag = { current: renewed(null, version, moment), rooted: false }));
    const member = this.members.of(node);
    if (member.dodag !== dodag) Object.assign(member, { dodag, claim: null, settings: new Map() });
    for (const [setting, value] of settings) member.settings.set(setting, { value, moment });

    const { current } = dodag;
    const order = compareLollipop(version, current.version);
    // Going back is no lag, and needs no time to show.
    const wentBack = member.claim?.version === current.version && dodag.rooted;
    member.claim = renewed(member.claim, version, moment);
    if (node.standing.root || (order === 'newer' && !dodag.rooted)) {
      dodag.current = renewed(current, version, moment);
      dodag.rooted = node.standing.root;
    } else if (order === 'older' || order === 'incomparable') {
      if (wentBack || moment.atS - current.since.atS > SPREAD_S) member.lag = { version, moment, current };
    }
  }

  findings(): CaptureFinding[] {
    const versions = this.members.all.flatMap(
      ([node, member]) => aheadCase(node, member) ?? lagCase(node, member),
    );
    const settings = [...grouped(this.members.all, ([, { dodag }]) => dodag).values()].flatMap(settingCases);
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

/** Only the root may raise the version (RFC 6550, 8.2.2.1). Each of the two must have spoken since the other began. */
function aheadCase(node: NodeRecord, { dodag, claim }: Member): Case | null {
  if (!dodag?.rooted || !claim) return null;
  const root = dodag.current;
  const overlap = root.last.frame > claim.since.frame && claim.last.frame > root.since.frame;
  if (!overlap || compareLollipop(claim.version, root.version) !== 'newer') return null;
  return {
    severity: 'error',
    message: `${node.address} announces a newer DODAG version than the root`,
    evidence: `${node.address} has announced version ${claim.version} since ${timeOf(claim.since)}, but the root said ${root.version} at ${timeOf(root.last)}.`,
    advice:
      'Nodes that take the newer version ignore the root. Either the root restarted and lost its count, or the first of these nodes is faulty or hostile. Start global repairs until the root is ahead.',
    nodes: [node],
    moments: [root.last, claim.since],
    weight: -claim.since.frame,
  };
}

function lagCase(node: NodeRecord, { lag, claim }: Member): Case[] {
  if (!lag) return [];
  const { version, moment, current } = lag;
  const caughtUp = claim?.version !== version;
  const lagS = moment.atS - current.since.atS;
  return [
    {
      severity: caughtUp ? 'info' : 'warning',
      message: `${node.address} ${caughtUp ? 'was slow to leave' : 'is stuck on'} an old DODAG version`,
      evidence: `${node.address} announced version ${version} ${formatMs(lagS * 1000)} after version ${current.version} appeared.`,
      advice: 'It does not hear the DIOs of its neighbours: check its links, or restart it.',
      nodes: [node],
      moments: [moment, current.since],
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
        atS: null,
        weight: wrong.length,
      },
    ];
  });
}
