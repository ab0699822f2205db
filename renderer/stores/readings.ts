import { defineStore } from 'pinia';
import { shallowReactive, watch } from 'vue';
import type { NodeReading } from '../../shared/model/control';
import type { NodeId } from '../../shared/model/fields';
import { api, messageOf } from '../host/connection';
import { useControl } from './control';

type Reading =
  { state: 'reading' } | { state: 'failed'; error: string } | ({ state: 'read'; atMs: number } & NodeReading);

/** What nodes answered when asked. It costs airtime, so it is kept while the selection moves. */
export const useReadings = defineStore('readings', () => {
  const control = useControl();
  const byNode = shallowReactive(new Map<NodeId, Reading>());

  async function read(node: NodeId): Promise<void> {
    const asking: Reading = { state: 'reading' };
    byNode.set(node, asking);
    const answer = await api.readNode(node).then(
      (reading): Reading => ({ ...reading, state: 'read', atMs: Date.now() }),
      (error: unknown): Reading => ({ state: 'failed', error: messageOf(error) }),
    );
    if (byNode.get(node) === asking) byNode.set(node, answer);
  }

  // A reading from before a change wrote to its node would mislead.
  watch(
    () => control.status?.changes,
    (changes, before) => {
      if (!changes) byNode.clear();
      for (const { id, state, steps, appliedMs } of changes ?? []) {
        if (appliedMs === null || before?.find((change) => change.id === id)?.state === state) continue;
        for (const { node } of steps) byNode.delete(node);
      }
    },
  );

  return { byNode, read };
});
