import type { TimelineEntry } from '../../../shared/model/simulation';

const SHOWN = 5;
/** The height that they take at the top of the map. */
export const EVENTS_PX = 88;

/** The last few, oldest first. One failure sets off many reroutings, which must not push their cause out of sight. */
export function latestEvents(timeline: TimelineEntry[]): TimelineEntry[] {
  const last = timeline.slice(-SHOWN);
  const cause = timeline.findLast(({ kind }) => kind === 'incident' || kind === 'recovery');
  return cause && !last.includes(cause) ? [cause, ...last.slice(1)] : last;
}
