import { defineStore } from 'pinia';
import { ref } from 'vue';

/** Which parts of the window are showing. */
export const useWorkspace = defineStore('workspace', () => ({
  viewId: ref('network'),
  inspectorOpen: ref(true),
  findingsOpen: ref(false),
  sheet: ref<'import-notes' | 'shortcuts' | null>(null),
}));
