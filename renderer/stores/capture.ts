import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef } from 'vue';
import type { CaptureUpdate } from '../../shared/api';
import { NO_DECODING_HINTS, type Decoding, type LiveStatus } from '../../shared/model/sniffer';
import { api, onHostEvent } from '../host/connection';

export interface CaptureSource {
  name: string;
  path: string | null;
  live: boolean;
  /** Has the application open it, and returns the capture's number. */
  start: (decoding: Decoding, signal: AbortSignal) => Promise<number>;
}

/** The last that the application said about a capture. */
interface News {
  update?: CaptureUpdate;
  status?: LiveStatus;
  failure?: string;
}

const FORGOTTEN = 'Meshwright no longer holds these frames. This is the last that was known.';

/** The open capture: a file, or live frames. */
export const useCapture = defineStore('capture', () => {
  const source = shallowRef<CaptureSource | null>(null);
  /** Changes whenever another capture takes this one's place. */
  const number = ref(-1);
  /** By capture, as events can overtake the answer that tells us its number. */
  const news = shallowReactive(new Map<number, News>());
  /** Holds keys, so it stays in this page's memory and goes nowhere but to the application. */
  const decoding = shallowRef(NO_DECODING_HINTS);

  const current = computed(() => (source.value && news.get(number.value)) ?? {});
  const isOpen = computed(() => source.value !== null);
  /** Null until the first update. */
  const report = computed(() => current.value.update?.report ?? null);
  const positions = computed(() => current.value.update?.positions ?? {});
  const progress = computed(() => current.value.update?.progress ?? null);
  const status = computed(() => current.value.status ?? null);
  const failure = computed(() => current.value.failure ?? null);

  function hear(capture: number, latest: News): void {
    news.set(capture, { ...news.get(capture), ...latest });
  }

  /** Throws, with the window as it was, if the capture cannot be opened or the signal aborts. */
  async function open(next: CaptureSource, signal: AbortSignal): Promise<void> {
    // A key that does not fit is noticed, but another network's contexts would give wrong addresses unseen.
    const hints = next === source.value ? decoding.value : { ...decoding.value, contexts: [] };
    const capture = await next.start(hints, signal);
    if (signal.aborted) {
      // Too late: the application has put it in the place of the capture on screen.
      await api.closeCapture();
      await recover();
      signal.throwIfAborted();
    }
    [source.value, number.value, decoding.value] = [next, capture, hints];
    for (const other of news.keys()) if (other !== capture) news.delete(other);
  }

  /** After the application has dropped the capture on screen. A file is read again. */
  async function recover(): Promise<void> {
    const lost = source.value;
    if (!lost) return;
    const last = current.value;
    // A new connection numbers its captures afresh.
    news.clear();
    news.set((number.value = -1), { ...last, failure: FORGOTTEN });
    if (!lost.live) await open(lost, new AbortController().signal).catch(() => null);
  }

  function close(): void {
    if (!source.value) return;
    source.value = null;
    news.clear();
    // It can only fail with the connection, and that closes the capture too.
    api.closeCapture().catch(() => null);
  }

  async function decodeWith(hints: Decoding): Promise<void> {
    await api.setDecoding(hints);
    decoding.value = hints;
  }

  onHostEvent('captureUpdate', (update) => {
    hear(update.capture, { update });
  });
  onHostEvent('liveUpdate', (capture, latest) => {
    hear(capture, { status: latest });
  });
  onHostEvent('captureFailed', (capture, message) => {
    hear(capture, { failure: message });
  });

  return {
    ...{ source, number, isOpen, report, positions, progress, status, failure, decoding },
    ...{ open, recover, close, decodeWith },
  };
});
