import { LIMITS } from '../../shared/limits';
import type { CaptureFinding, CaptureReport, ObservedNetwork } from '../../shared/model/observed';
import type { Address } from '../../shared/model/packets';
import type { Decoding } from '../../shared/model/sniffer';
import { counted, formatCount } from '../../shared/units';
import type { CapturedFrame } from '../wire/captured-frame';
import { Census } from './census';
import { CaptureClock } from './clock';
import type { Decoded } from './dissect/decoded';
import { Dissector } from './dissect/dissector';
import { SEVERITIES } from './findings/cases';
import { Channels } from './findings/channels';
import { Dodags } from './findings/dodags';
import { Flapping } from './findings/flapping';
import { Links } from './findings/links';
import { Loops } from './findings/loops';
import { Outsiders } from './findings/outsiders';
import { Ranks } from './findings/ranks';
import { Rejoining } from './findings/rejoining';
import { Silence } from './findings/silence';
import { Storms } from './findings/storms';
import { Transactions } from './findings/transactions';
import { Undecoded } from './findings/undecoded';
import { Network } from './network/network';
import { snapshotOf } from './network/snapshot';
import { Watchers } from './network/watcher';

/** What the source of the frames has to say about itself. */
export interface SourceRemarks {
  notes: readonly string[];
  warnings: readonly string[];
}

/** Frames in; an observed network and its findings out. Its memory does not grow with the number of frames. */
export class Analysis {
  readonly dissector: Dissector;
  private readonly clock = new CaptureClock();
  private readonly census = new Census();
  private readonly undecoded = new Undecoded();
  private readonly watchers = new Watchers();
  private readonly network = new Network(this.watchers);
  private readonly silence = new Silence(this.network.traffic);
  private readonly channels = new Channels();
  private readonly links = new Links(this.network.traffic, this.silence, this.channels);

  constructor(decoding: Decoding) {
    this.dissector = new Dissector(decoding);
    this.watchers.add(this.silence, new Loops(), new Rejoining(), new Flapping(), new Ranks(), new Dodags());
    this.watchers.add(new Outsiders(), new Storms(), this.links, new Transactions());
  }

  get startUs(): number {
    return this.clock.startUs ?? 0;
  }

  add(frame: CapturedFrame): { decoded: Decoded; repeat: boolean } {
    const now = this.clock.advance(frame);
    const decoded = this.dissector.dissect(frame);
    this.census.count(decoded, now);
    if (frame.channel !== null) this.channels.count(frame.channel);
    const repeat = this.network.take(frame, decoded, now);
    if (decoded.fault) this.undecoded.count(decoded.fault, now, this.knownAddress(decoded));
    return { decoded, repeat };
  }

  networkAt(timeS: number): ObservedNetwork {
    const { now } = this.clock;
    // A report's duration is rounded, and asking for it must give the end.
    const atS = timeS > now.atS - 1e-6 ? now.atS : timeS;
    return snapshotOf(this.network, atS, (node) => this.silence.wasSilent(node, atS, atS, now));
  }

  /** The chance that an attempt on a link succeeds, leaving out the times when its receiver was silent. */
  deliveryOf(from: Address, to: Address, leastAttempts: number): number | null {
    const { nodes } = this.network.graph;
    const receiver = nodes.get(to);
    const link = receiver && nodes.get(from)?.links.get(receiver);
    return link ? this.links.deliveryOf(link, this.clock.now, leastAttempts) : null;
  }

  report(source: SourceRemarks = { notes: [], warnings: [] }): CaptureReport {
    const { now, startUs } = this.clock;
    const { nodes, links, cells } = this.networkAt(now.atS);
    const { counts, pans, decrypted, activity } = this.census.totals(now);
    const findings = [
      ...source.warnings.map(damageFinding),
      ...this.watchers.findings(now),
      ...this.undecoded.findings(this.census.frames),
    ];
    const start = new Date((startUs ?? NaN) / 1000);
    return {
      frames: this.census.frames,
      start: Number.isNaN(start.getTime()) ? null : start.toISOString(),
      durationS: Number(now.atS.toFixed(6)),
      protocols: [...this.network.protocols],
      ...{ pans, counts, undecoded: this.undecoded.totals(), decrypted, nodes, links, cells },
      lastCellsS: this.network.cells.lastAgreedS(now),
      channels: this.channels.table(this.network.traffic.repeatsAreRetries),
      activity,
      notes: [...source.notes, ...this.dissector.notes(), ...this.notes()],
      findings: findings.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity)),
    };
  }

  private knownAddress({ mac }: Decoded): Address | null {
    const source = mac?.source ?? null;
    return source !== null && this.network.graph.nodes.has(source) ? source : null;
  }

  private notes(): string[] {
    const { traffic, graph, protocols } = this.network;
    const { resets } = this.clock;
    const notes = [
      !traffic.repeatsAreRetries &&
        'Broadcasts are repeated too, so the radios are duty-cycled or several sniffers were merged. Retry rates cannot be told.',
      traffic.repeatsAreRetries &&
        traffic.copies > 0 &&
        `Copies from a second sniffer are not taken for retries: ${counted(traffic.copies, 'frame')}.`,
      protocols.has('TSCH') &&
        this.channels.table(false).length === 1 &&
        'One channel was heard. If the network hops, most frames and retries were missed.',
      resets > 0 &&
        `The capture’s clock was set back ${counted(resets, 'time')}; findings count time as if it had run on.`,
      graph.overflowed &&
        `Only the first ${formatCount(LIMITS.nodes)} nodes and ${formatCount(LIMITS.observedLinks)} links are followed.`,
    ];
    return notes.filter((note) => note !== false);
  }
}

function damageFinding(warning: string): CaptureFinding {
  return {
    rule: 'damaged-capture',
    severity: 'warning',
    message: 'The capture could not be read to its end',
    evidence: warning,
    advice:
      'The findings are for the part that was read. If the file is still being copied, open it again later.',
    ...{ nodes: [], flows: [], frames: [], atS: null },
  };
}
