import type { NodeId } from '../../../shared/model/fields';
import type { RegProxy } from '../../wire/sdn-wise/reg-proxy';
import type { MeteredNode } from '../measure/history';

/** What a node says of itself, whichever MAC it runs on. */

export function regProxyOf(sink: NodeId): RegProxy {
  return {
    type: 'regproxy',
    dpid: String(sink).padStart(8, '0'),
    mac: new Uint8Array([0, 0, 0, 0, sink >> 8, sink & 0xff]),
    port: 1n,
    ip: new Uint8Array([127, 0, 0, 1]),
    tcpPort: 9999,
  };
}

export function batteryByteOf({ mains, meter }: MeteredNode): number {
  return mains ? 0xff : Math.round(meter.level * 0xff);
}
