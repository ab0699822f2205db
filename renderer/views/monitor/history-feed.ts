import { onActivated, onDeactivated, onMounted, onUnmounted, shallowRef, watch, type Ref } from 'vue';
import type { HistoryPoint, HistorySubject, TimelineEntry } from '../../../shared/model/simulation';
import { api } from '../../host/connection';
import { useRun } from '../../stores/run';

const POLL_MS = 500;

export interface Feed {
  points: HistoryPoint[];
  /** As it was when the points were fetched, so that the charts redraw twice a second and not ten times. */
  timeline: TimelineEntry[];
}

/** The run's history for a subject, fetched while the calling view shows and the run has moved on. */
export function useHistoryFeed(subject: Readonly<Ref<HistorySubject>>): Readonly<Ref<Feed>> {
  const run = useRun();
  const feed = shallowRef<Feed>({ points: [], timeline: [] });
  let timer: number | undefined;
  let fetched = '';
  let busy = false;

  const topic = (): string => JSON.stringify([run.number, subject.value]);

  async function poll(): Promise<void> {
    const [asked, report] = [topic(), run.report];
    const stamp = `${asked} ${report?.durationS ?? ''}`;
    if (busy || !report || timer === undefined || document.hidden || stamp === fetched) return;
    busy = true;
    // It fails only when the run or the connection has just ended, and the window tells of both.
    const points = await api.history(subject.value).catch(() => null);
    busy = false;
    if (!points || asked !== topic()) return;
    fetched = stamp;
    feed.value = { points, timeline: report.timeline };
  }

  function begin(): void {
    timer ??= window.setInterval(() => void poll(), POLL_MS);
    void poll();
  }

  function end(): void {
    clearInterval(timer);
    timer = undefined;
  }

  watch(
    () => run.number,
    () => (feed.value = { points: [], timeline: [] }),
  );
  watch(topic, poll);
  onMounted(begin);
  onActivated(begin);
  onDeactivated(end);
  onUnmounted(end);
  return feed;
}
