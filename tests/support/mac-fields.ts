import { toHex } from '../../main/wire/bytes';
import { commandId } from '../../main/wire/ieee802154/command';
import { FRAME_TYPES } from '../../main/wire/ieee802154/control';
import { parseMpx } from '../../main/wire/ieee802154/mpx';
import { SIXP_TYPES } from '../../main/wire/sixtop/message';

const short = (address) => (address?.length === 6 ? address : null);
const long = (address) => (address?.length > 6 ? address : null);
const ofType = (ies, type) => ies.filter((ie) => ie.type === type);
const nested = (mac, type) =>
  mac.payloadIes.length === 0 ? [] : mac.payloadIes.flatMap(({ ies = [] }) => ofType(ies, type));
const slotframes = (mac) => nested(mac, 'slotframes').flatMap((ie) => ie.slotframes);
const links = (mac) => slotframes(mac).flatMap((slotframe) => slotframe.links);
const command = (mac, type) => (mac.command?.type === type ? mac.command : undefined);
const cells = (sixp) => (sixp ? [...sixp.cells, ...sixp.candidates] : []);
const mpx = (mac) =>
  mac.payloadIes.filter(({ group }) => group === 3).map(({ content }) => parseMpx(content).value);
const general = (mac, value) => (mac.type === 'multipurpose' ? null : value);

/** Terminations are implied in our frames, and listed by tshark. */
function headerIeIds(mac) {
  const ids = mac.headerIes.map(({ id }) => id ?? 0x1e);
  if (mac.payloadIes.length > 0 || mac.ciphertext?.startsWithIes) return [...ids, 0x7e];
  return ids.length > 0 && (mac.payload.length > 0 || mac.command || mac.ciphertext) ? [...ids, 0x7f] : ids;
}

function payloadIeIds(mac) {
  const ids = mac.payloadIes.map(({ type, group }) => group ?? { mlme: 1, ietf: 5 }[type]);
  return ids.length > 0 && (mac.payload.length > 0 || mac.command) ? [...ids, 0xf] : ids;
}

const NESTED_IDS = { synchronisation: 0x1a, slotframes: 0x1b, timeslot: 0x1c, hopping: 0x9 };
const TIMINGS =
  'cca_offset cca tx_offset rx_offset rx_ack_delay tx_ack_delay rx_wait ack_wait turnaround max_ack max_tx length';

/** For each of tshark's fields, our values in the order that they occur in the frame. */
export const MAC_FIELDS = {
  'wpan.frame_type': (mac) => FRAME_TYPES.indexOf(mac.type),
  'wpan.version': (mac) => general(mac, mac.version),
  'wpan.security': (mac) => mac.security !== null,
  'wpan.pending': (mac) => mac.pending,
  'wpan.ack_request': (mac) => mac.ackRequest,
  'wpan.seq_no': (mac) => mac.sequence,
  'wpan.dst_pan': (mac) => mac.destinationPan,
  'wpan.src_pan': (mac) => mac.sourcePan,
  'wpan.dst16': (mac) => short(mac.destination),
  'wpan.dst64': (mac) => long(mac.destination),
  'wpan.src16': (mac) => short(mac.source),
  'wpan.src64': (mac) => long(mac.source),

  'wpan.aux_sec.sec_level': (mac) => mac.security?.level,
  'wpan.aux_sec.asn_in_nonce': (mac) => mac.security?.asnInNonce,
  'wpan.aux_sec.frame_counter': (mac) => mac.security?.frameCounter,
  'wpan.aux_sec.key_index': (mac) => mac.security?.keyIndex,
  'wpan.aux_sec.key_source.bytes': (mac) => mac.security && toHex(mac.security.keySource),
  'wpan.mic': (mac) => toHex(mac.mic),
  'wpan.decrypt_error': (mac) => mac.ciphertext && 1,

  'wpan.header_ie.id': headerIeIds,
  'wpan.header_ie.time_correction.value': (mac) => mac.headerIes.map((ie) => ie.correctionUs),
  'wpan.nack': (mac) => mac.headerIes.map((ie) => ie.nack),
  'wpan.payload_ie.id': payloadIeIds,
  'wpan.mlme.ie.id': (mac) =>
    ofType(mac.payloadIes, 'mlme').map(({ ies }) => ies.map((ie) => NESTED_IDS[ie.type] ?? ie.id)),
  'wpan.tsch.asn': (mac) => nested(mac, 'synchronisation').map((ie) => ie.asn),
  'wpan.tsch.join_metric': (mac) => nested(mac, 'synchronisation').map((ie) => ie.joinMetric),
  'wpan.tsch.timeslot.id': (mac) => nested(mac, 'timeslot').map((ie) => ie.id),
  ...Object.fromEntries(
    TIMINGS.split(' ').map((name, i) => [
      `wpan.tsch.timeslot.${name}`,
      (mac) => nested(mac, 'timeslot').map((ie) => ie.timingsUs[i]),
    ]),
  ),
  'wpan.tsch.hopping_sequence_id': (mac) => nested(mac, 'hopping').map((ie) => ie.id),
  'wpan.tsch.slotframe_handle': (mac) => slotframes(mac).map(({ handle }) => handle),
  'wpan.tsch.slotframe_size': (mac) => slotframes(mac).map(({ size }) => size),
  'wpan.tsch.link_timeslot': (mac) => links(mac).map(({ slot }) => slot),
  'wpan.tsch.channel_offset': (mac) => links(mac).map(({ channelOffset }) => channelOffset),
  'wpan.tsch.link_options': (mac) => links(mac).map(({ options }) => options),
  'wpan.ietf_ie.sub_id': (mac) => mac.payloadIes.map(({ subId }) => subId),
  'wpan.mpx.multiplex_id': (mac, { sixp }) => (sixp ? null : mpx(mac).map(({ multiplexId }) => multiplexId)),

  'wpan.beacon_order': (mac) => mac.beacon?.beaconOrder,
  'wpan.superframe_order': (mac) => mac.beacon?.superframeOrder,
  'wpan.cap': (mac) => mac.beacon?.finalCapSlot,
  'wpan.battery_ext': (mac) => mac.beacon?.batteryLifeExtension,
  'wpan.bcn_coord': (mac) => mac.beacon?.panCoordinator,
  'wpan.assoc_permit': (mac) => mac.beacon?.associationPermit,
  'wpan.gts.permit': (mac) => mac.beacon?.gtsPermit,
  'wpan.gts.direction': (mac) => mac.beacon?.gts.map(({ receive }) => receive),
  'wpan.gts.address': (mac) => mac.beacon?.gts.map(({ address }) => address),
  'wpan.pending16': (mac) => mac.beacon?.pendingAddresses.map(short),
  'wpan.pending64': (mac) => mac.beacon?.pendingAddresses.map(long),

  'wpan.cmd': (mac) => mac.command && commandId(mac.command),
  'wpan.cinfo.alloc_addr': (mac) => command(mac, 'association-request') && mac.command.capabilities >> 7,
  'wpan.asoc.addr': (mac) => command(mac, 'association-response')?.shortAddress,
  'wpan.assoc.status': (mac) => mac.command?.status,
  'wpan.disassoc.reason': (mac) => mac.command?.reason,
  'wpan.realign.pan': (mac) => mac.command?.pan,
  'wpan.realign.channel': (mac) => mac.command?.channel,
  'wpan.realign.addr': (mac) =>
    command(mac, 'realignment') && [mac.command.coordinator, mac.command.shortAddress],

  'wpan.6top_version': (_, { sixp }) => sixp?.version,
  'wpan.6top_type': (_, { sixp }) => sixp && SIXP_TYPES.indexOf(sixp.type),
  'wpan.6top_code': (_, { sixp }) => sixp?.code,
  'wpan.6top_sfid': (_, { sixp }) => sixp?.sfid,
  'wpan.6top_seqnum': (_, { sixp }) => sixp?.sequence,
  'wpan.6top_metadata': (_, { sixp }) => sixp?.metadata,
  'wpan.6top_cell_options': (_, { sixp }) => sixp?.cellOptions,
  'wpan.6top_num_cells': (_, { sixp }) => (sixp?.type === 'request' ? sixp.cellCount : null),
  'wpan.6top_total_num_cells': (_, { sixp }) => (sixp?.type === 'request' ? null : sixp?.cellCount),
  'wpan.6top_offset': (_, { sixp }) => sixp?.range?.offset,
  'wpan.6top_max_num_cells': (_, { sixp }) => sixp?.range?.maxCells,
  'wpan.6top_cell_slot_offset': (_, { sixp }) => cells(sixp).map(({ slot }) => slot),
  'wpan.6top_channel_offset': (_, { sixp }) => cells(sixp).map(({ channelOffset }) => channelOffset),
  'wpan.6top_payload': (_, { sixp }) => sixp && toHex(sixp.payload),
};
