import { FRAME_KINDS, UNDECODED_CAUSES } from '../../../shared/model/packets';
import { counted } from '../../../shared/units';
import { formatShort } from '../../wire/ieee802154/address';
import {
  assignedAddress,
  commandId,
  commandName,
  describeReason,
  describeStatus,
  type MacCommand,
} from '../../wire/ieee802154/command';
import { panOf, type MacFrame } from '../../wire/ieee802154/frame';
import { parseMpx } from '../../wire/ieee802154/mpx';
import { MPX_GROUP } from '../../wire/ieee802154/payload-ie';
import { tschOf } from '../../wire/ieee802154/tsch';
import { describeAction } from '../../wire/sdn-wise/action';
import { settingName } from '../../wire/sdn-wise/config';
import { describeBattery } from '../../wire/sdn-wise/discovery';
import { nodeName } from '../../wire/sdn-wise/header';
import type { Packet } from '../../wire/sdn-wise/packet';
import { describeWindow } from '../../wire/sdn-wise/window';
import { SIXP_RESULTS, sixpFailed, type SixpMessage } from '../../wire/sixtop/message';
import type { Decoded } from './decoded';
import { isZigbeeBeacon, wisunFrameName } from './foreign';
import { summariseFragment, summariseIp } from './lowpan/summary';

/** Joins the parts that a frame has. */
function line(title: string, ...parts: (string | false)[]): string {
  const present = parts.filter((part) => part !== false);
  return present.length > 0 ? `${title}: ${present.join(', ')}` : title;
}

function summariseSixpRequest({ command, code, cellCount, cells, candidates, range }: SixpMessage): string {
  switch (command) {
    case 'add':
      return `add ${counted(cellCount ?? 0, 'cell')}${cells.length > 0 ? ` out of ${cells.length} offered` : ''}`;
    case 'delete':
      return `delete ${counted(cellCount ?? 0, 'cell')}`;
    case 'relocate':
      return `move ${counted(cells.length, 'cell')}, with ${counted(candidates.length, 'candidate')}`;
    case 'count':
      return 'count the cells';
    case 'list':
      return range
        ? `list up to ${counted(range.maxCells, 'cell')} from number ${range.offset}`
        : 'list the cells';
    case 'signal':
      return 'signal';
    case 'clear':
      return 'clear all cells';
    case null:
      return `unknown command ${code}`;
  }
}

function summariseSixp(message: SixpMessage): string {
  const { type, command, result, code, cellCount, cells } = message;
  const title = `6P ${type}${message.edition === 'rfc8480' ? '' : ' (draft)'}`;
  if (type === 'request') {
    const foreign = message.edition === 'rfc8480' && message.version !== 0;
    return line(title, foreign ? `unknown version ${message.version}` : summariseSixpRequest(message));
  }
  const subject = command ? `${title} to ${command.toUpperCase()}` : title;
  const outcome = result ? SIXP_RESULTS[result] : `unknown return code ${code}`;
  if (sixpFailed(message)) return line(subject, 'failed', outcome);
  const listsCells = cells.length > 0 || command === 'add' || command === 'relocate' || command === 'list';
  return line(
    subject,
    outcome,
    (cellCount !== null || listsCells) && counted(cellCount ?? cells.length, 'cell'),
  );
}

function summariseSdnWise({ src, dst, body }: Packet): string {
  const from = `from ${nodeName(src)}`;
  const to = nodeName(dst);
  switch (body.type) {
    case 'data':
      return line(`Data ${from} to ${to}`, counted(body.payload.length, 'byte'));
    case 'beacon':
    case 'report':
      return line(
        `${body.type === 'beacon' ? 'Beacon' : 'Report'} ${from}`,
        `${counted(body.hops, 'hop')} from the sink`,
        `battery ${describeBattery(body.battery)}`,
        body.type === 'report' && counted(body.neighbours.length, 'neighbour'),
      );
    case 'request':
      return line(`Request for a rule ${from}`, body.total > 1 && `part ${body.part + 1} of ${body.total}`);
    case 'response': {
      const { windows, actions } = body.entry;
      return line(
        `Rule for ${to}`,
        `if ${windows.map(describeWindow).join(' and ')}`,
        ...actions.map(describeAction),
      );
    }
    case 'openpath':
      return `Open the path ${body.path.join(' → ')}`;
    case 'openpathtsch': {
      const path = body.uplink ? body.path.toReversed() : body.path;
      const cells = body.cells[0]?.length ?? 0;
      return line(`Open the path ${path.join(' → ')}`, cells > 0 && `${counted(cells, 'cell')} a hop`);
    }
    case 'config':
      return line(`Configuration ${body.write ? 'for' : `${from} to`} ${to}`, settingName(body.id));
    case 'regproxy':
      return `Sink ${src} registers with the controller`;
    case 'unknown':
      return `SDN-WISE type ${body.code} ${from} to ${to}`;
  }
}

function summariseCommand(command: MacCommand): string {
  const assigned = assignedAddress(command);
  return line(
    commandName(commandId(command)),
    command.type === 'association-response' && describeStatus(command.status),
    command.type === 'disassociation' && describeReason(command.reason),
    command.type === 'realignment' && `PAN ${formatShort(command.pan)} on channel ${command.channel}`,
    assigned !== null && `address ${assigned}`,
  );
}

function summariseMac({ kind, sixp }: Decoded, mac: MacFrame): string {
  const wisun = wisunFrameName(mac);
  if (wisun !== null) return `Wi-SUN ${wisun}${kind === 'eapol' ? ' (EAPOL)' : ''}`;
  if (mac.command) return summariseCommand(mac.command);
  if (sixp) return summariseSixp(sixp);
  const { asn, joinMetric, slotframes, timeCorrectionUs, nack } = tschOf(mac);
  switch (kind) {
    case 'beacon': {
      const pan = panOf(mac);
      return line(
        isZigbeeBeacon(mac) ? 'Zigbee beacon' : 'Beacon',
        pan !== null && `PAN ${formatShort(pan)}`,
        mac.beacon !== null && (mac.beacon.associationPermit ? 'open to new nodes' : 'closed to new nodes'),
      );
    }
    case 'eb':
      return line(
        FRAME_KINDS.eb,
        asn !== null && `slot ${asn}`,
        joinMetric !== null && `join metric ${joinMetric}`,
        ...slotframes.map(({ size }) => `slotframe of ${size}`),
      );
    case 'ack':
      return line(
        `${nack ? 'Refusal (NACK)' : FRAME_KINDS.ack}${mac.sequence === null ? '' : ` of ${mac.sequence}`}`,
        timeCorrectionUs !== null && `time correction ${timeCorrectionUs} µs`,
        mac.pending && 'data is waiting',
      );
    case 'data':
      return mac.type === 'multipurpose' ? 'Multipurpose frame' : FRAME_KINDS.data;
    default:
      return FRAME_KINDS[kind];
  }
}

/** The 6LoWPAN bytes of a frame, which Wi-SUN sends inside an information element. */
function lowpanPayload(mac: MacFrame): Uint8Array {
  for (const ie of mac.payloadIes) {
    const mpx = ie.type === 'other' && ie.group === MPX_GROUP && parseMpx(ie.content);
    if (mpx && mpx.ok && mpx.value.carries === 'lowpan') return mpx.value.payload;
  }
  return mac.payload;
}

function summariseContent(decoded: Decoded): string {
  const { kind, mac, ip, sdnWise } = decoded;
  if (ip) return summariseIp(ip);
  if (sdnWise) return summariseSdnWise(sdnWise);
  if (!mac) return 'Frame';
  return kind === 'fragment' ? summariseFragment(lowpanPayload(mac)) : summariseMac(decoded, mac);
}

/** One line for the list of packets. */
export function summarise(decoded: Decoded): string {
  const content = summariseContent(decoded);
  return decoded.fault ? `${content} (${UNDECODED_CAUSES[decoded.fault.cause]})` : content;
}
