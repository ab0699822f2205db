import type { CapturedFrame } from '../../wire/captured-frame';
import type { MacFrame } from '../../wire/ieee802154/frame';
import { LINK_OPTIONS } from '../../wire/ieee802154/nested-ie';
import { tschOf } from '../../wire/ieee802154/tsch';
import type { Moment } from '../clock';
import type { Decoded } from '../dissect/decoded';
import { Cells } from './cells';
import { Graph } from './graph';
import type { NodeRecord } from './node';
import { Rpl } from './rpl';
import { SdnWise } from './sdn-wise';
import { Sixtop } from './sixtop';
import { Traffic } from './traffic';
import type { NetworkEvents } from './watcher';

/** Rebuilds a network from its frames. It only listens, and knows nothing that was not on the air. */
export class Network {
  readonly graph: Graph;
  readonly traffic: Traffic;
  readonly cells = new Cells();
  /** In the user's words. */
  readonly protocols = new Set<string>();
  private readonly rpl: Rpl;
  private readonly sdnWise: SdnWise;
  private readonly sixtop: Sixtop;

  constructor(tell: NetworkEvents) {
    this.graph = new Graph(tell);
    this.traffic = new Traffic(this.graph);
    this.rpl = new Rpl(this.graph, this.protocols);
    this.sdnWise = new SdnWise(this.graph, this.cells, this.protocols);
    this.sixtop = new Sixtop(tell, this.cells);
  }

  /** Returns whether the frame repeats an earlier one. */
  take(frame: CapturedFrame, decoded: Decoded, now: Moment): boolean {
    const { mac, ip, sixp, sdnWise, fault, kind } = decoded;
    // The addresses of a damaged frame would be nodes that do not exist.
    if (!mac || fault?.cause === 'bad-fcs' || fault?.cause === 'malformed-mac') return false;
    const heard = this.traffic.take(frame, mac, now);
    if (!heard) return false;
    const { sender, receiver, novelty } = heard;
    // A datagram is completed once, and the fragment that does so may be a repeat.
    if (novelty !== 'original' && !decoded.reassembled) return true;

    if (ip) {
      this.protocols.add('6LoWPAN');
      this.rpl.take(ip, sender, receiver, now);
    } else if (sdnWise) {
      this.protocols.add('SDN-WISE');
      this.sdnWise.take(sdnWise, sender, receiver, now);
    } else if (kind === 'eb') this.takeBeacon(mac, sender, now);
    else if (mac.command) this.takeCommand(mac.command, sender, receiver, now);
    else if (kind === 'keepalive' && receiver) this.takeKeepAlive(sender, receiver, now);
    if (sixp && receiver) {
      this.protocols.add('6P');
      this.sixtop.take(sixp, sender, receiver, now);
    }
    if (fault?.cause === 'zigbee') this.protocols.add('Zigbee');
    return novelty !== 'original';
  }

  private takeBeacon(mac: MacFrame, sender: NodeRecord, now: Moment): void {
    const { asn, joinMetric, slotframes } = tschOf(mac);
    if (asn === null) return;
    this.protocols.add('TSCH');
    // Routing knows better. Without it, a join metric of 0 marks the coordinator (RFC 8180, 6.1).
    if (!this.isRouted && !sender.standing.parent && joinMetric === 0) this.graph.seeRoot(sender, true, now);
    for (const { handle, size, links } of slotframes) {
      const owner = `beacons ${handle}`;
      this.cells.setLength(handle, size);
      this.cells.remove(owner, now, ({ slot }) => slot >= size);
      for (const { slot, channelOffset: channel, options } of links) {
        const shared = (options & LINK_OPTIONS.shared) !== 0;
        this.cells.add(
          owner,
          { slotframe: handle, slot, channel, from: null, to: null, shared, origin: 'beacon' },
          now,
        );
      }
    }
  }

  private takeCommand(
    command: NonNullable<MacFrame['command']>,
    sender: NodeRecord,
    receiver: NodeRecord | null,
    now: Moment,
  ): void {
    if (command.type === 'association-request') this.graph.tell.left(sender, now, 'associating');
    else if (command.type === 'association-response' && command.status === 0 && receiver) {
      this.graph.seeParent(receiver, sender, now);
    }
  }

  /** It goes to the time source, which is all the parent that a TSCH network without routing has. */
  private takeKeepAlive(sender: NodeRecord, receiver: NodeRecord, now: Moment): void {
    if (this.protocols.has('TSCH') && !this.isRouted) this.graph.seeParent(sender, receiver, now);
  }

  private get isRouted(): boolean {
    return this.protocols.has('6LoWPAN') || this.protocols.has('SDN-WISE');
  }
}
