import { useMessages } from '../../stores/messages';

/** Call it from a click or a key. `what` completes `Copied …`. */
export function copyText(text: string, what: string): void {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Its successor needs a permission, and the desktop grants none.
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  useMessages().notify(
    copied ? { text: `Copied ${what}` } : { text: 'Nothing could be copied.', tone: 'error' },
  );
}
