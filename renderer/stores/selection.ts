import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { NodeId } from '../../shared/model/fields';
import type { Finding } from '../../shared/model/finding';
import type { Cell } from '../../shared/model/plan';
import { pairKey } from '../../shared/model/project';
import { joins } from '../editing/links';
import { useControl } from './control';
import { usePlan } from './plan';
import { useProject } from './project';

export type Selection =
  | { kind: 'nodes'; ids: NodeId[] }
  | { kind: 'link'; a: NodeId; b: NodeId }
  | { kind: 'flow'; id: string }
  | { kind: 'cell'; cell: Cell };

/** The one selection that all views share. */
export const useSelection = defineStore('selection', () => {
  const project = useProject();
  const plan = usePlan();
  const control = useControl();
  const chosen = shallowRef<Selection | null>(null);

  /** What is left of the choice after edits, undo and replanning. */
  const current = computed((): Selection | null => {
    const choice = chosen.value;
    switch (choice?.kind) {
      case undefined:
        return null;
      case 'nodes': {
        const ids = choice.ids.filter((id) => project.nodes.has(id) || control.nodes.has(id));
        if (ids.length === 0) return null;
        return ids.length === choice.ids.length ? choice : { kind: 'nodes', ids };
      }
      case 'link':
        if (control.connected) return control.links.has(pairKey(choice.a, choice.b)) ? choice : null;
        return project.links.some(joins(choice.a, choice.b)) ? choice : null;
      case 'flow':
        return project.flows.has(choice.id) ? choice : null;
      case 'cell':
        if (plan.shown?.cells.includes(choice.cell)) return choice;
        return project.flows.has(choice.cell.flow) ? { kind: 'flow', id: choice.cell.flow } : null;
    }
  });

  const nodeIds = computed(() => (current.value?.kind === 'nodes' ? current.value.ids : []));
  const nodeId = computed(() => (nodeIds.value.length === 1 ? (nodeIds.value[0] ?? null) : null));
  const cell = computed(() => (current.value?.kind === 'cell' ? current.value.cell : null));
  /** A cell lights up its flow too. */
  const flowId = computed(() =>
    current.value?.kind === 'flow' ? current.value.id : (cell.value?.flow ?? null),
  );

  function select(next: Selection | null): void {
    chosen.value = next;
  }

  function selectNodes(ids: NodeId[]): void {
    select({ kind: 'nodes', ids });
  }

  function selectFlow(id: string): void {
    select({ kind: 'flow', id });
  }

  /** The subject of a finding or a timeline entry: its flow if it has one, else its nodes. */
  function selectSubject({ nodes, flows: [flow] }: { nodes: NodeId[]; flows: string[] }): void {
    if (flow === undefined) selectNodes(nodes);
    else selectFlow(flow);
  }

  /** Of several flows none is the subject; the node that they have in common is. */
  function selectFinding({ nodes, flows }: Finding): void {
    selectSubject({ nodes, flows: flows.length > 1 && nodes.length > 0 ? [] : flows });
  }

  function clear(): void {
    select(null);
  }

  watch(() => project.opening, clear, { flush: 'sync' });

  return {
    ...{ current, nodeIds, nodeId, cell, flowId },
    ...{ select, selectNodes, selectFlow, selectSubject, selectFinding, clear },
  };
});
