import { defineStore } from 'pinia';
import { nextTick, ref } from 'vue';
import { focusView } from '../components/view-focus';

/** Which parts of the window are showing. */
export const useWorkspace = defineStore('workspace', () => {
  const viewId = ref('network');

  function showView(id: string): void {
    viewId.value = id;
    void nextTick(focusView);
  }

  return {
    viewId,
    showView,
    inspectorOpen: ref(true),
    findingsOpen: ref(false),
    sheet: ref<'import-notes' | 'shortcuts' | 'keys' | 'connect' | 'gateways' | null>(null),
  };
});
