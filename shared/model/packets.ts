/** Frames as the Packets view and `inspect` show them. */

/** `0x0004` or `00:12:74:01:00:01:01:01`. */
export type Address = string;
export const BROADCAST_ADDRESS: Address = '0xffff';

/** The innermost message of a frame, by the name that filters and scripts use, with its title. */
export const FRAME_KINDS = {
  beacon: 'Beacon',
  eb: 'Enhanced beacon',
  ack: 'Acknowledgement',
  command: 'MAC command',
  keepalive: 'Keep-alive',
  data: 'Data',
  sixp: '6P',
  eapol: 'EAPOL',
  fragment: 'Fragment',
  ipv6: 'IPv6',
  udp: 'UDP',
  tcp: 'TCP',
  icmpv6: 'ICMPv6',
  dis: 'DIS',
  dio: 'DIO',
  dao: 'DAO',
  daoack: 'DAO-ACK',
  rpl: 'RPL',
  sdndata: 'SDN-WISE Data',
  sdnbeacon: 'SDN-WISE Beacon',
  report: 'SDN-WISE Report',
  request: 'SDN-WISE Request',
  response: 'SDN-WISE Response',
  openpath: 'SDN-WISE OpenPath',
  config: 'SDN-WISE Config',
  regproxy: 'SDN-WISE RegProxy',
  unknown: 'Unknown',
} as const;
export type FrameKind = keyof typeof FRAME_KINDS;

/** Why a frame was not decoded to its end. Each title completes `12 frames: …`. */
export const UNDECODED_CAUSES = {
  'bad-fcs': 'wrong checksum',
  truncated: 'cut short by the sniffer',
  'malformed-mac': 'not valid IEEE 802.15.4',
  'missing-key': 'encrypted, and the key is missing',
  'wrong-key': 'encrypted, and no key fits',
  'missing-address': "encrypted, and the sender's long address is unknown",
  'missing-asn': 'encrypted, and the slot number is unknown',
  'unsupported-security': 'secured in a way that is not supported',
  'malformed-payload': 'malformed payload',
  zigbee: 'Zigbee',
  'unknown-payload': 'unknown protocol',
} as const;
export type UndecodedCause = keyof typeof UNDECODED_CAUSES;

export interface Fault {
  cause: UndecodedCause;
  /** The place and the reason in this frame, such as `DIO: ends at byte 12, before the DODAG ID`. */
  detail: string;
}

export interface PacketRow {
  /** From 1, as Wireshark numbers the same file. */
  number: number;
  /** Since the first frame. */
  timeS: number;
  channel: number | null;
  rssi: number | null;
  source: Address | null;
  destination: Address | null;
  kind: FrameKind;
  /** Without the checksum. */
  lengthBytes: number;
  summary: string;
  /** It repeats an earlier frame: a retransmission, or a second sniffer's copy. */
  repeat: boolean;
  cause: UndecodedCause | null;
}

export interface PacketPage {
  /** How many kept frames match the filter. */
  matching: number;
  kept: number;
  /** The oldest frames, dropped to bound memory. */
  dropped: number;
  /** The place of the first row among the matching frames. */
  start: number;
  rows: PacketRow[];
}

/** A line of the decoded tree, and the bytes that it was read from. */
export interface PacketField {
  name: string;
  value: string;
  /** An index into `PacketDetail.buffers`. */
  buffer: number;
  start: number;
  length: number;
  children: PacketField[];
}

export interface PacketDetail {
  row: PacketRow;
  fields: PacketField[];
  /** The frame first, then what was decrypted or reassembled from it. */
  buffers: { name: string; hex: string }[];
  fault: Fault | null;
}
