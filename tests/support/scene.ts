import { Analysis } from '../../main/observe/analysis';
import { emitFrame, macFrame } from '../../main/wire/ieee802154/frame';
import { enhancedBeaconIe } from '../../main/wire/ieee802154/tsch';
import { addressFromLink, parseIpv6, parsePrefix } from '../../main/wire/ipv6/address';
import { emitIpv6Packet } from '../../main/wire/ipv6/emit';
import { rplInformation } from '../../main/wire/ipv6/options';
import { ipv6Packet } from '../../main/wire/ipv6/packet';
import { configuration } from '../../main/wire/rpl/configuration';
import { dao } from '../../main/wire/rpl/dao';
import { dio } from '../../main/wire/rpl/dio';
import { dis } from '../../main/wire/rpl/dis';
import { target } from '../../main/wire/rpl/target';
import { transit } from '../../main/wire/rpl/transit';
import { sixpIe, sixpMessage } from '../../main/wire/sixtop/message';
import { NO_DECODING_HINTS } from '../../shared/model/sniffer';

export const at = (id: number) =>
  `00:12:74:00:00:00:${(0x10000 + id).toString(16).slice(1).replace(/../, '$&:')}`;
const local = (id: number) => addressFromLink(at(id));
const global = (id: number) => addressFromLink(at(id), parsePrefix('fd00::/64')!);
const UNCOMPRESSED = 0x41;

/** A scripted RPL network on the air, as real bytes. Node 1 is the root. */
export class Scene {
  frames = [];
  timeS = 0;
  channel = null;
  /** 1 ← 2 ← 4 ← 5, and 1 ← 3. */
  parents = new Map([
    [2, 1],
    [3, 1],
    [4, 2],
    [5, 4],
  ]);
  sequences = new Map();

  hear(mac, fields = {}) {
    this.timeS += 0.01;
    this.frames.push({
      ...{
        number: this.frames.length + 1,
        timeUs: Math.round(this.timeS * 1e6),
        bytes: emitFrame(macFrame(mac)),
      },
      ...{
        fcs: 'good',
        truncated: false,
        channel: this.channel,
        rssi: -60,
        lqi: null,
        asn: null,
        sniffer: 0,
      },
      ...fields,
    });
    return this.frames.length;
  }

  wait(seconds: number) {
    this.timeS += seconds;
  }

  next(key) {
    this.sequences.set(key, ((this.sequences.get(key) ?? 0) + 1) % 256);
    return this.sequences.get(key);
  }

  /** `answers` has a letter for each attempt: `a` acknowledged, `n` refused, `d` drifting, `-` nothing. */
  send(from, to, content, { answers = 'a', channels = [] } = {}) {
    const sequence = this.next(from);
    const destination = to === null ? '0xffff' : at(to);
    const header = { type: 'data', sequence, source: at(from), destination, destinationPan: 0xabcd };
    const first = this.frames.length + 1;
    [...(to === null ? '-' : answers)].forEach((answer, i) => {
      const channel = channels[i] ?? this.channel;
      this.hear({ ...header, ackRequest: to !== null, ...content }, { channel });
      const correction = {
        type: 'time-correction',
        correctionUs: answer === 'd' ? 900 : 20,
        nack: answer === 'n',
      };
      if (answer !== '-') this.hear({ type: 'ack', sequence, headerIes: [correction] }, { channel });
    });
    return first;
  }

  ip(from, to, { source, destination, payload: inner, headers = [] }, options?) {
    const packet = ipv6Packet(source, destination, inner, { headers });
    const payload = Uint8Array.of(UNCOMPRESSED, ...emitIpv6Packet(packet));
    return this.send(from, to, { payload }, options);
  }

  rpl(from, to, message) {
    const destination = to === null ? parseIpv6('ff02::1a') : local(to);
    return this.ip(from, to, { source: local(from), destination, payload: { type: 'rpl', message } });
  }

  depth(id) {
    return id === 1 ? 0 : 1 + this.depth(this.parents.get(id));
  }

  dio(from, fields = {}) {
    const rank = fields.rank ?? 256 * (1 + this.depth(from));
    return this.rpl(from, null, dio({ rank, dodagId: global(1), options: [configuration()], ...fields }));
  }

  dis(from, to = null) {
    return this.rpl(from, to, dis());
  }

  storingDao(from, to, pathLifetime = 30) {
    const options = [target(global(from)), transit({ pathLifetime })];
    return this.rpl(from, to, dao({ sequence: this.next(`dao ${from}`), options }));
  }

  /** One hop of a non-storing DAO. */
  dao(origin, parent, from = origin, to = parent) {
    const options = [target(global(origin)), transit({ parent: global(parent) })];
    const message = dao({ sequence: this.next(`dao ${origin}`), options });
    return this.ip(from, to, {
      source: global(origin),
      destination: global(1),
      payload: { type: 'rpl', message },
    });
  }

  /** One hop of a reading on its way to the root. */
  data(from, to, { origin = from, flags = {}, ...options } = {}) {
    const payload = {
      type: 'udp',
      sourcePort: 1,
      destinationPort: 1,
      data: Uint8Array.of(this.next('data')),
    };
    const headers = [{ type: 'hop-by-hop', options: [rplInformation(flags)] }];
    return this.ip(from, to, { source: global(origin), destination: global(1), headers, payload }, options);
  }

  sixp(from, to, fields, options?) {
    return this.send(from, to, { payloadIes: [sixpIe(sixpMessage(fields))] }, options);
  }

  beacon(from, slotframes, joinMetric = 1) {
    const ie = enhancedBeaconIe({
      asn: Math.round(this.timeS * 100),
      joinMetric,
      timeslotUs: 10_000,
      slotframes,
    });
    return this.send(from, null, { type: 'beacon', payloadIes: [ie] });
  }

  /** Rounds of 10 s in which each node but the `absent` sends a DIO, and a reading to its parent. */
  live(rounds: number, { absent = [], each = () => {} } = {}) {
    for (let round = 0; round < rounds; round++) {
      for (const id of [1, ...this.parents.keys()].filter((node) => !absent.includes(node))) {
        this.dio(id);
        const parent = this.parents.get(id);
        if (parent) this.data(id, parent, { answers: absent.includes(parent) ? '----' : 'a' });
      }
      each(round);
      this.wait(10);
    }
    return this;
  }

  analyse() {
    const analysis = new Analysis(NO_DECODING_HINTS);
    for (const frame of this.frames) analysis.add(frame);
    return analysis;
  }

  get report() {
    return this.analyse().report();
  }

  get rules() {
    return this.report.findings.map(({ rule }) => rule);
  }
}
