/** Reports the pointer's moves until it is let go, wherever it goes meanwhile. */
export function drag(start: PointerEvent, onMove: (event: PointerEvent) => void): void {
  const target = start.currentTarget;
  if (!(target instanceof HTMLElement) || start.button !== 0) return;
  const ended = new AbortController();
  const { signal } = ended;
  target.setPointerCapture(start.pointerId);
  target.addEventListener('pointermove', onMove, { signal });
  target.addEventListener('lostpointercapture', ended.abort.bind(ended), { signal });
}
