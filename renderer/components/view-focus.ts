/** Hands the keyboard to the view that shows: to the part that takes the arrow keys, or else to its frame. */
export function focusView(): void {
  const frame = document.querySelector('main');
  (frame?.querySelector<HTMLElement>('[tabindex="0"]') ?? frame)?.focus({ preventScroll: true });
}
