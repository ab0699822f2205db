import { computed, onActivated, onDeactivated, onUnmounted, ref, shallowRef, watch, type Ref } from 'vue';
import type { HistoryQuery, StoredHistory } from '../../../shared/model/control';
import { api, connection, messageOf } from '../../host/connection';
import { useControl } from '../../stores/control';
import { useRun } from '../../stores/run';
import { useSelection } from '../../stores/selection';

const POLL_MS = 5000;

export interface StoredFeed {
  query: HistoryQuery;
  history: StoredHistory;
}

/** The stored history up to now, for the selected node or the whole network, while the calling view shows. */
export function useStoredFeed(spanMs: Readonly<Ref<number>>): {
  feed: Readonly<Ref<StoredFeed | null>>;
  error: Readonly<Ref<string>>;
} {
  const [control, selection, run] = [useControl(), useSelection(), useRun()];
  const feed = shallowRef<StoredFeed | null>(null);
  const error = ref('');
  const showing = ref(true);
  const wanted = computed(
    () =>
      showing.value && !run.active && connection.value === 'open' && (control.possible || control.connected),
  );
  let timer: number | undefined;
  let request = 0;

  function stop(): void {
    clearTimeout(timer);
    request++;
  }

  async function fetchNow(): Promise<void> {
    stop();
    if (!wanted.value) return;
    const [mine, toMs] = [request, Date.now()];
    const query = { fromMs: toMs - spanMs.value, toMs, node: selection.nodeId ?? undefined };
    const answer = await api.storedHistory(control.owner, query).catch(messageOf);
    if (mine !== request) return;
    [feed.value, error.value] =
      typeof answer === 'string' ? [null, answer] : [{ query, history: answer }, ''];
    if (control.connected) timer = window.setTimeout(() => void fetchNow(), POLL_MS);
  }

  watch(
    [wanted, spanMs, () => selection.nodeId, () => control.connected, () => control.owner.path],
    fetchNow,
    {
      immediate: true,
    },
  );
  onActivated(() => (showing.value = true));
  onDeactivated(() => (showing.value = false));
  onUnmounted(stop);
  return { feed, error };
}
