import { shallowRef, watch, type Ref } from 'vue';

export interface Size {
  width: number;
  height: number;
}

/** The inner size of an element in pixels, kept up to date. */
export function useElementSize(element: Readonly<Ref<HTMLElement | null>>): Readonly<Ref<Size>> {
  const size = shallowRef<Size>({ width: 0, height: 0 });
  watch(
    element,
    (target, _, onCleanup) => {
      if (!target) return;
      const measure = (): void => {
        size.value = { width: target.clientWidth, height: target.clientHeight };
      };
      const observer = new ResizeObserver(measure);
      measure();
      observer.observe(target);
      onCleanup(() => {
        observer.disconnect();
      });
    },
    { flush: 'post' },
  );
  return size;
}
