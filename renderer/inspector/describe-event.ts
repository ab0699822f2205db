import { incidentOf, type ProjectEvent } from '../../shared/model/events';
import type { NodeId } from '../../shared/model/fields';
import { formatRatio } from '../../shared/units';

export function describeEvent(event: ProjectEvent, nameOf: (id: NodeId) => string): string {
  const incident = incidentOf(event);
  switch (incident?.type) {
    case undefined:
      return `“${event.type}”, which this version skips`;
    case 'fail':
      return `${nameOf(incident.node)} fails`;
    case 'recover':
      return `${nameOf(incident.node)} recovers`;
    case 'battery':
      return `${nameOf(incident.node)} has ${formatRatio(incident.battery)} battery`;
    case 'move':
      return `${nameOf(incident.node)} moves to ${incident.x} m, ${incident.y} m`;
    case 'link':
      return `${nameOf(incident.a)} – ${nameOf(incident.b)} delivers ${formatRatio(incident.pdr)}`;
    case 'jam': {
      const { node, channels, loss = 1, durationS } = incident;
      return [
        `${node === undefined ? 'Every node' : nameOf(node)} loses ${formatRatio(loss)} of frames`,
        channels ? ` on channels ${channels.join(', ')}` : '',
        durationS === undefined ? '' : ` for ${durationS} s`,
      ].join('');
    }
  }
}
