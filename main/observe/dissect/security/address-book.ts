import { LIMITS } from '../../../../shared/limits';
import type { Address } from '../../../../shared/model/packets';
import { addressBytes, addressMode, LONG_ADDRESS } from '../../../wire/ieee802154/address';
import { assignedAddress } from '../../../wire/ieee802154/command';
import { panOf, type MacFrame } from '../../../wire/ieee802154/frame';
import { shortSender } from '../../../wire/ieee802154/seal';
import { RecentMap } from '../recent-map';

/** A short address may be given out again. Its earlier owners are kept, for their frames. */
const OWNERS_KEPT = 4;

/** The eight bytes that begin a nonce. */
export interface Sender {
  bytes: Uint8Array;
  /** The number of the frame that made it known. */
  since: number;
}

/** Who sent a frame, by the address that it gave or that an acknowledged frame was sent to. */
export interface Origin {
  address: Address | null;
  pan: number | null;
}

/** Knows the long addresses that nonces need, also of frames that give a short address or none. */
export class AddressBook {
  private readonly given: Sender[];
  /** By long address, or by PAN and short address. */
  private readonly known = new RecentMap<string, Sender>(LIMITS.nodes);
  private readonly owners = new RecentMap<Address, Sender[]>(LIMITS.nodes);
  /** By sequence number, who owes an acknowledgement. */
  private readonly addressees = new Map<number | null, Origin>();
  /** Those whose acknowledgements were opened. */
  private readonly acknowledgers = new RecentMap<Sender, true>(LIMITS.nodes);

  constructor(addresses: readonly Address[]) {
    this.given = addresses.map((address) => ({ bytes: addressBytes(address), since: 0 }));
  }

  learn(mac: MacFrame, number: number): void {
    const { source, destination } = mac;
    if (source !== null && addressMode(source) === LONG_ADDRESS) this.long(source, number, true);
    if (destination !== null && addressMode(destination) === LONG_ADDRESS) {
      const sender = this.long(destination, number, true);
      const short = assignedAddress(mac.command);
      if (short !== null) this.pair(short, sender, number);
    }
    if (mac.ackRequest) this.addressees.set(mac.sequence, { address: destination, pan: panOf(mac) });
  }

  /** `sender` made a nonce that fits. */
  confirm(mac: MacFrame, origin: Origin, sender: Sender, number: number): void {
    if (mac.source === null) this.acknowledgers.set(sender, true);
    if (origin.address !== null && addressMode(origin.address) !== LONG_ADDRESS) {
      this.pair(origin.address, sender, number);
    }
  }

  /** Holds only for the latest frame. */
  originOf(mac: MacFrame): Origin {
    const addressee = mac.type === 'ack' && mac.source === null && this.addressees.get(mac.sequence);
    return addressee || { address: mac.source, pan: panOf(mac) };
  }

  /** What the origin itself gives, or was found to stand for. */
  likely({ address, pan }: Origin, tsch: boolean, number: number, learning: boolean): Sender[] {
    if (address === null) return [];
    if (addressMode(address) === LONG_ADDRESS) return [this.long(address, number, learning)];
    const owners = (this.owners.get(address) ?? []).filter(({ since }) => since <= number);
    if (!tsch || pan === null) return owners;
    const standard = this.entry(`${pan} ${address}`, () => shortSender(pan, address), number, learning);
    return owners.some(({ bytes }) => bytes === standard.bytes) ? owners : [...owners, standard];
  }

  /** Whom else a frame with no long source address may come from. */
  *others(): Iterable<Sender> {
    yield* this.given;
    yield* this.known.values();
  }

  /** Who may have sent an earlier frame that named no source. */
  earlierAcknowledgers(): Iterable<Sender> {
    return this.acknowledgers.keys();
  }

  /** A lone given address is the only guess that needs no integrity code to confirm it. */
  get soleGiven(): Sender | undefined {
    return this.given.length === 1 ? this.given[0] : undefined;
  }

  private long(address: Address, number: number, learning: boolean): Sender {
    return this.entry(address, () => addressBytes(address), number, learning);
  }

  private entry(name: string, bytesOf: () => Uint8Array, since: number, learning: boolean): Sender {
    const known = this.known.get(name);
    if (known) return known;
    const sender = { bytes: bytesOf(), since };
    if (learning) this.known.set(name, sender);
    return sender;
  }

  private pair(short: Address, { bytes }: Sender, number: number): void {
    const owners = this.owners.get(short) ?? [];
    if (owners[0]?.bytes === bytes) return;
    const owner = owners.find((earlier) => earlier.bytes === bytes) ?? { bytes, since: number };
    this.owners.set(short, [owner, ...owners.filter((other) => other !== owner)].slice(0, OWNERS_KEPT));
  }
}
