/** Shortcuts are written `Mod+Shift+S`, where Mod is Command on a Mac and Control elsewhere. */

/** Across and down. */
export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
} as const;

export function shortcutOf(event: KeyboardEvent): string {
  const key = event.key === ' ' ? 'Space' : event.key.length === 1 ? event.key.toUpperCase() : event.key;
  // Shift is part of how a sign or a digit is typed, and that differs between keyboards.
  const shift = event.shiftKey && /^[A-Z]/.test(key);
  return [event.ctrlKey || event.metaKey ? 'Mod' : '', event.altKey ? 'Alt' : '', shift ? 'Shift' : '', key]
    .filter(Boolean)
    .join('+');
}

export function showShortcut(shortcut: string): string {
  return shortcut.replace('Mod+', navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl+');
}

/** Whether the focused control has its own use for the key. */
export function belongsToControl(event: KeyboardEvent): boolean {
  if (!(event.target instanceof Element)) return false;
  if (event.target.matches('input:not([type=checkbox]), textarea')) return true;
  if (event.target.matches('select')) return !event.ctrlKey && !event.metaKey && event.key !== 'Escape';
  return (event.key === ' ' || event.key === 'Enter') && event.target.matches('button, summary, input');
}

/** Runs the handler of the key, if it has one and no dialog or control has a better claim. */
export function dispatchKey(event: KeyboardEvent, handlers: Record<string, () => unknown>): void {
  const handler = handlers[shortcutOf(event)];
  if (!handler || event.defaultPrevented || belongsToControl(event) || isDialogOpen()) return;
  event.preventDefault();
  handler();
}

export function isDialogOpen(): boolean {
  return document.querySelector('dialog[open]') !== null;
}
