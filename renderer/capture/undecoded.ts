import type { CaptureFinding, CaptureReport } from '../../shared/model/observed';
import type { UndecodedCause } from '../../shared/model/packets';

const MENDED_BY_KEYS: UndecodedCause[] = ['missing-key', 'wrong-key', 'missing-address'];

/** The commonest cause first. */
export function undecodedCounts(report: CaptureReport | null): [UndecodedCause, number][] {
  const counts = Object.entries(report?.undecoded ?? {}) as [UndecodedCause, number][];
  return counts.filter(([, count]) => count > 0).sort(([, p], [, q]) => q - p);
}

/** Whether the keys dialog could make more frames readable. */
export function lacksKeys(report: CaptureReport | null): boolean {
  return MENDED_BY_KEYS.some((cause) => report?.undecoded[cause]);
}

export function isAboutKeys({ cause }: CaptureFinding): boolean {
  return cause !== undefined && MENDED_BY_KEYS.includes(cause);
}
