import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import {
  withSettings,
  type ComparedVariant,
  type Comparison,
  type ComparisonProgress,
  type ComparisonRequest,
} from '../../shared/model/comparison';
import type { Project } from '../../shared/model/project';
import { download, fileStem } from '../host/browser-files';
import { api, messageOf, onHostEvent } from '../host/connection';
import { useMessages } from './messages';
import { useProject } from './project';

type Question = Omit<ComparisonRequest, 'projects'>;

/** The latest comparison. It stays, marked as stale, when the project is edited. */
export const useCompare = defineStore('compare', () => {
  const project = useProject();
  const messages = useMessages();

  /** `holdsFor` is the project that was compared, and those that differ from it only by a variant being used. */
  const latest = shallowRef<{ comparison: Comparison; holdsFor: WeakSet<Project> } | null>(null);
  const running = ref(false);
  /** Null while the variants are checked and planned. */
  const progress = shallowRef<ComparisonProgress | null>(null);
  const error = ref('');
  let request = 0;

  const result = computed(() => latest.value?.comparison ?? null);
  const stale = computed(() => latest.value !== null && !latest.value.holdsFor.has(project.current));

  async function start(question: Question): Promise<void> {
    const [mine, of] = [++request, project.current];
    running.value = true;
    progress.value = null;
    error.value = '';
    try {
      const comparison = await api.compare({ ...question, projects: [{ name: project.title, project: of }] });
      if (comparison && mine === request) latest.value = { comparison, holdsFor: new WeakSet([of]) };
    } catch (failure) {
      if (mine === request) error.value = messageOf(failure);
    }
    if (mine === request) running.value = false;
  }

  function cancel(): void {
    if (!running.value) return;
    request++;
    running.value = false;
    // It can only fail with the connection, which has its own banner.
    api.cancelCompare().catch(() => null);
  }

  function use({ settings }: ComparedVariant, name: string): void {
    const holdsFor = stale.value ? null : latest.value?.holdsFor;
    const changed = project.edit(`Use ${name}`, (before) => {
      const after = withSettings(before, settings);
      holdsFor?.add(after);
      return after;
    });
    if (changed) messages.notify({ text: `The project now has “${name}”.` });
  }

  async function exportCsv(): Promise<void> {
    const comparison = result.value;
    if (!comparison) return;
    await messages.attempt('The comparison was not exported', async () => {
      download(`${fileStem(project.title)}-comparison.csv`, await api.exportComparison(comparison));
    });
  }

  onHostEvent('compareProgress', (next) => {
    progress.value = next;
  });
  watch(
    () => project.opening,
    () => {
      cancel();
      latest.value = null;
      error.value = '';
    },
    { flush: 'sync' },
  );

  return { result, stale, running, progress, error, start, cancel, use, exportCsv };
});
