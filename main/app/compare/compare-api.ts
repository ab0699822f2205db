import type { Api, ApiEvents } from '../../../shared/api';
import { Cancelled, type StartWorker } from '../workers/thread';
import { compare } from './compare';
import { formatComparisonCsv } from './csv';

/** One window's comparisons: at most one at a time. */
export function compareApi(
  startWorker: StartWorker,
  onProgress: ApiEvents['compareProgress'],
): Pick<Api, 'compare' | 'cancelCompare' | 'exportComparison'> {
  let underWay: AbortController | undefined;
  return {
    async compare(request) {
      underWay?.abort();
      underWay = new AbortController();
      try {
        return await compare(request, startWorker, { signal: underWay.signal, onProgress });
      } catch (error) {
        if (error instanceof Cancelled) return null;
        throw error;
      }
    },
    cancelCompare() {
      underWay?.abort();
      return Promise.resolve(null);
    },
    exportComparison: (comparison) => Promise.resolve(formatComparisonCsv(comparison)),
  };
}
