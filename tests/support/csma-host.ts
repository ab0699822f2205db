import { createCsmaTwin } from '../../main/twin/sdn-wise-csma/twin';
import { controllerPacket, emitPacket, parsePacket } from '../../main/wire/sdn-wise/packet';
import { PacketCutter } from '../../main/wire/sdn-wise/serial';

/** The CSMA twin with a test in the controller's place. `onPacket` may answer what the sinks hand over. */
export function csmaHost(project, { seed = 1, onFrame = undefined, onPacket = undefined } = {}) {
  const headerOrder = project.sdnWise?.headerOrder ?? 'firmware';
  const cutter = new PacketCutter(headerOrder, 'wrapped');
  const parse = (bytes) => parsePacket(bytes, { headerOrder, tsch: false }).value;
  const heard = [];
  const toHost = (gateway, bytes) => {
    for (const packet of cutter.push(bytes)) {
      heard.push({ ...parse(packet), gateway, atS: twin.world.clock.nowMs / 1000 });
      onPacket?.(heard.at(-1), host);
    }
  };
  const twin = createCsmaTwin({ ...project, stack: 'sdn-wise' }, seed, toHost, onFrame);
  const write = (packet) => twin.write(packet.nextHop, emitPacket(packet, headerOrder));
  const host = {
    twin,
    heard,
    parse,
    write,
    send: (dst, body, sink = 1) => write(controllerPacket(1, sink, dst, body)),
    until: (timeS) => twin.world.clock.runUntil(timeS * 1000),
    wait: (spanS) => twin.world.clock.runUntil(twin.world.clock.nowMs + spanS * 1000),
    nodes: () => Object.fromEntries(twin.measure().nodes.map((node) => [node.id, node])),
  };
  return host;
}

/** A controller that is told the links. It answers a Request with a shortest path, and sends the packet on. */
export function scriptedController({ links }) {
  const pathOf = (from, to) => {
    const paths = new Map([[from, [from]]]);
    for (const [node, path] of paths) {
      for (const { a, b } of links) {
        const other = a === node ? b : b === node ? a : node;
        if (!paths.has(other)) paths.set(other, [...path, other]);
      }
    }
    return paths.get(to);
  };
  const firstParts = new Map();
  return ({ src, gateway, body }, host) => {
    if (body.type !== 'request') return;
    const key = `${src} ${body.id}`;
    if (body.part + 1 < body.total) firstParts.set(key, body.data);
    const packet = host.parse(
      body.part === 0 ? body.data : new Uint8Array([...(firstParts.get(key) ?? []), ...body.data]),
    );
    if (!packet || packet.body.type !== 'data') return;
    const open = (path) => host.send(path[0], { type: 'openpath', windows: [], path }, gateway);
    const { clock } = host.twin.world;
    open(pathOf(gateway, packet.dst));
    if (src !== gateway) {
      clock.at(clock.nowMs + 100, () => open(pathOf(gateway, src)));
      clock.at(clock.nowMs + 200, () => open(pathOf(src, packet.dst)));
    }
    clock.at(clock.nowMs + 300, () =>
      host.write({ ...packet, ttl: Math.max(0, packet.ttl - 10), nextHop: gateway }),
    );
  };
}
