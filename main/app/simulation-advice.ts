import { routeUpdateOf } from '../../shared/model/defaults';
import { hasSchedule } from '../../shared/model/plan';
import type { Project, RouteUpdate } from '../../shared/model/project';
import type { TimelineEntry } from '../../shared/model/simulation';

/** The remedies that depend on whether a network has slots. */

export type Advice = Record<'stranded' | 'notBegun' | 'missed' | 'notJoined' | 'shortLife', string>;

const WITH_SLOTS: Advice = {
  stranded:
    'A repair moves no other flow, so it needs a second way with slots to spare. Add a repeater, or lighten the load.',
  notBegun:
    'The packet that installs the route has not got through. Look for a weak link, or add shared slots.',
  missed: "The run's events show what failed. More shared slots make a repair faster.",
  notJoined:
    'A revived node needs minutes, as beacons are rare. Otherwise move it, or add a repeater: scanning empties a battery in days.',
  shortLife:
    'Lengthen the deadlines of the flows that they carry, or give them mains power or a larger battery.',
};

const COLLISIONS =
  'Frames collide, or weak links drop them. Send less often, add a repeater, or switch to TSCH.';
const SOONER = 'The route update "controller" or "confirmed" replaces it sooner.';
const UNREPORTED = 'Packets are lost until a report tells the controller of a break.';
const AFTER_A_BREAK: Record<RouteUpdate, string> = {
  timer: `A broken route stays in use until the flow table is dropped. ${SOONER}`,
  trickle: `A broken route stays in use until the trickle timer runs out. ${SOONER}`,
  controller: UNREPORTED,
  confirmed: UNREPORTED,
};

export function adviceFor(project: Project, timeline: readonly TimelineEntry[]): Advice {
  if (hasSchedule(project)) return WITH_SLOTS;
  const disturbed = timeline.some(({ kind }) => kind === 'incident' || kind === 'link');
  return {
    stranded: 'The controller knows of no other way between its ends. Add a repeater.',
    notBegun: 'Its source has not joined the network. Look for a weak link on the way to a root.',
    missed: disturbed
      ? `The run's events show what changed. ${AFTER_A_BREAK[routeUpdateOf(project)]} If no route broke, send less often.`
      : COLLISIONS,
    notJoined: 'It hears no beacon that leads to a root. Move it, or add a repeater.',
    shortLife:
      'On this stack the radio is always on, whatever the traffic. Give them mains power, or switch to TSCH.',
  };
}
