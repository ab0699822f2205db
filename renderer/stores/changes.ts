import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Change, ChangeRequest } from '../../shared/model/change';
import { api, messageOf } from '../host/connection';
import { useControl } from './control';
import { useMessages } from './messages';
import { useProject } from './project';
import { useWorkspace } from './workspace';

const ACTIONS = {
  apply: { call: 'applyChange', failure: 'The change was not applied' },
  undo: { call: 'undoChange', failure: 'The change was not undone' },
  discard: { call: 'discardChange', failure: 'The change was not discarded' },
} as const;
export type ChangeAction = keyof typeof ACTIONS;

function newestFirst(older: readonly Change[], latest: readonly Change[]): Change[] {
  return [...new Map([...older, ...latest].map((each) => [each.id, each])).values()].sort(
    (p, q) => q.id - p.id,
  );
}

/** Changes to the live network: those of the connection, or without one, those of the history. */
export const useChanges = defineStore('changes', () => {
  const [control, project, messages, workspace] = [useControl(), useProject(), useMessages(), useWorkspace()];
  const stored = shallowRef<Change[]>([]);
  const storedError = ref('');
  const chosenId = ref<number | null>(null);
  const proposing = ref(false);
  /** The opening of the project that the connection belongs to. */
  let connectedIn: number | null = null;

  /** Newest first. The status holds only the latest, and has the last word on those. */
  const all = computed(() => newestFirst(stored.value, control.status?.changes ?? []));
  const selected = computed(() => all.value.find(({ id }) => id === chosenId.value) ?? all.value[0]);

  async function loadStored(): Promise<void> {
    if (!control.possible) return;
    const { opening } = project;
    try {
      // The changes come whatever the time, and no measurement is needed.
      const { changes } = await api.storedHistory(control.owner, { fromMs: 0, toMs: 0 });
      if (opening === project.opening) [stored.value, storedError.value] = [changes, ''];
    } catch (error) {
      if (opening === project.opening) storedError.value = messageOf(error);
    }
  }

  function show(id: number): void {
    chosenId.value = id;
    workspace.showView('changes');
  }

  /** Shows the change as soon as it is listed, since its rehearsal takes a while. False if it is refused. */
  async function propose(request: ChangeRequest): Promise<boolean> {
    const newest = (): number | undefined => control.status?.changes[0]?.id;
    const before = newest();
    const stopWatching = watch(newest, (id) => {
      if (id !== undefined) show(id);
      proposing.value = false;
      stopWatching();
    });
    proposing.value = true;
    const change = await messages.attempt('That change cannot be proposed', () => api.proposeChange(request));
    stopWatching();
    proposing.value = false;
    if (change && control.connected && newest() === before) show(change.id);
    return change !== null;
  }

  async function act(action: ChangeAction, id: number): Promise<void> {
    const { call, failure } = ACTIONS[action];
    chosenId.value = id;
    await messages.attempt(failure, () => api[call](id));
  }

  // If the history cannot be read when the connection ends, the last word of the status must not give way to an older one.
  watch(
    () => control.status?.changes,
    (now, before) => {
      if (!now && before && connectedIn === project.opening) stored.value = newestFirst(stored.value, before);
      connectedIn = now ? (connectedIn ?? project.opening) : null;
    },
    { flush: 'sync', immediate: true },
  );
  watch(
    () => project.opening,
    () => ([stored.value, storedError.value, chosenId.value] = [[], '', null]),
    { flush: 'sync' },
  );

  return { all, selected, chosenId, storedError, proposing, loadStored, show, propose, act };
});
