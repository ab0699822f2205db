import type { Incident } from '../../shared/model/events';
import type { NodeId } from '../../shared/model/fields';
import { capitalised, formatMs, formatRatio, listed } from '../../shared/units';

/** An incident as the timeline tells it. */
export function describeIncident(incident: Incident, label: (id: NodeId) => string): string {
  switch (incident.type) {
    case 'fail':
      return capitalised(`${label(incident.node)} failed.`);
    case 'recover':
      return capitalised(`${label(incident.node)} was revived.`);
    case 'battery':
      return `The battery of ${label(incident.node)} was set to ${formatRatio(incident.battery)}.`;
    case 'move':
      return capitalised(`${label(incident.node)} moved to ${incident.x} m, ${incident.y} m.`);
    case 'link':
      return `The link from ${label(incident.a)} to ${label(incident.b)} now delivers ${formatRatio(incident.pdr)}.`;
    case 'jam': {
      const { channels, node, durationS } = incident;
      const what = channels
        ? `channel${channels.length === 1 ? '' : 's'} ${listed(channels.map(String), 16)}`
        : 'every channel';
      const where = node === undefined ? '' : ` at ${label(node)}`;
      return `A jammer hit ${what}${where}${durationS === undefined ? '' : ` for ${formatMs(durationS * 1000)}`}.`;
    }
  }
}
