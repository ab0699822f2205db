import { onActivated, onDeactivated, onMounted, onUnmounted } from 'vue';
import { dispatchKey } from './keys';

/** Keys that work while the calling view shows. They are heard before the window's own shortcuts. */
export function useViewKeys(handlers: () => Record<string, () => unknown>): void {
  const listener = (event: KeyboardEvent): void => {
    dispatchKey(event, handlers());
  };
  const listen = (): void => {
    document.addEventListener('keydown', listener);
  };
  const ignore = (): void => {
    document.removeEventListener('keydown', listener);
  };
  onMounted(listen);
  onActivated(listen);
  onDeactivated(ignore);
  onUnmounted(ignore);
}
