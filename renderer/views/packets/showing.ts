import { computed, onActivated, onDeactivated, onMounted, onUnmounted, ref, type ComputedRef } from 'vue';

/** Whether the calling view is the one on screen, in a window that is not hidden. */
export function useShowing(): ComputedRef<boolean> {
  const [current, hidden] = [ref(false), ref(document.hidden)];
  const look = (): void => {
    hidden.value = document.hidden;
  };
  document.addEventListener('visibilitychange', look);
  onUnmounted(() => {
    document.removeEventListener('visibilitychange', look);
  });
  onMounted(() => (current.value = true));
  onActivated(() => (current.value = true));
  onDeactivated(() => (current.value = false));
  return computed(() => current.value && !hidden.value);
}
