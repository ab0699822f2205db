import { WireError, type ByteReader, type ByteWriter } from '../bytes';

/** A sink's greeting to the controller, sent once at boot. */
export interface RegProxy {
  type: 'regproxy';
  /** Eight characters. */
  dpid: string;
  mac: Uint8Array;
  port: bigint;
  ip: Uint8Array;
  tcpPort: number;
}

export function parseRegProxy(reader: ByteReader): RegProxy {
  const dpid = Buffer.from(reader.bytes(8, 'datapath id')).toString('latin1');
  reader.trace?.show(JSON.stringify(dpid));
  const mac = reader.bytes(6, 'MAC address');
  const port = Buffer.from(reader.bytes(8, 'switch port')).readBigUInt64BE();
  reader.trace?.show(String(port));
  const ip = reader.bytes(4, 'IP address');
  reader.trace?.show(ip.join('.'));
  return { type: 'regproxy', dpid, mac, port, ip, tcpPort: reader.u16('TCP port') };
}

export function emitRegProxy(writer: ByteWriter, body: RegProxy): void {
  if (body.dpid.length !== 8 || body.mac.length !== 6 || body.ip.length !== 4) {
    throw new WireError('RegProxy needs 8 characters of datapath id, 6 bytes of MAC and 4 of IP address');
  }
  const port = Buffer.alloc(8);
  port.writeBigUInt64BE(body.port);
  writer.bytes(Buffer.from(body.dpid, 'latin1')).bytes(body.mac).bytes(port).bytes(body.ip).u16(body.tcpPort);
}
