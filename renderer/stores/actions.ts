import { defineStore } from 'pinia';
import { isRoot } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import type { ProjectFlow } from '../../shared/model/project';
import { counted } from '../../shared/units';
import * as flows from '../editing/flows';
import * as links from '../editing/links';
import { deleteNodes } from '../editing/nodes';
import { changeSettings, type SettingsGroup, type SettingsPatch } from '../editing/settings';
import { useMessages } from './messages';
import { useProject } from './project';
import { useRun } from './run';
import { useSelection } from './selection';

/** What the user can do from several places, with the selection following each edit. */
export const useActions = defineStore('actions', () => {
  const project = useProject();
  const selection = useSelection();
  const messages = useMessages();
  const run = useRun();

  function selectLastFlow(): void {
    const last = project.current.flows?.at(-1);
    if (last) selection.selectFlow(last.id);
  }

  /** Roots are passed over: a flow goes to one. */
  function addFlows(sources: NodeId[]): void {
    const devices = sources.filter((id) => !isRoot(project.nodes.get(id) ?? { id }));
    if (project.edit('Add flow', (p) => flows.addFlows(p, devices))) selectLastFlow();
  }

  function duplicateFlow(id: string): void {
    if (project.edit('Duplicate flow', (p) => flows.duplicateFlow(p, id))) selectLastFlow();
  }

  function changeFlow(id: string, patch: Partial<ProjectFlow>): void {
    const selected = selection.flowId === id;
    const changed = project.edit('Change flow', (p) => flows.changeFlow(p, id, patch));
    if (changed && selected) selection.selectFlow(patch.id ?? id);
  }

  function link(a: NodeId, b: NodeId): void {
    if (a === b) return;
    project.edit('Add link', (p) => links.addLink(p, a, b));
    selection.select({ kind: 'link', a, b });
  }

  function setSettings<Group extends SettingsGroup>(group: Group, patch: SettingsPatch<Group>): void {
    project.edit('Change settings', (p) => changeSettings(p, group, patch));
  }

  function removeNodes(ids: NodeId[]): void {
    const flowsBefore = project.flows.size;
    project.edit(`Delete ${counted(ids.length, 'node')}`, (p) => deleteNodes(p, ids));
    const lost = flowsBefore - project.flows.size;
    if (lost === 0) return;
    const text = `Deleted ${counted(ids.length, 'node')} and ${counted(lost, 'flow')}.`;
    messages.notify({ text });
  }

  function deleteSelected(): void {
    const doomed = selection.current;
    if (!doomed || doomed.kind === 'cell') return;
    if (doomed.kind === 'nodes') removeNodes(doomed.ids);
    else if (doomed.kind === 'flow') project.edit('Delete flow', (p) => flows.deleteFlow(p, doomed.id));
    else project.edit('Delete link', (p) => links.deleteLink(p, doomed.a, doomed.b));
  }

  /** Of these nodes, the ones that `fail` or `recover` would change in the run. */
  function affectedBy(type: 'fail' | 'recover', ids: NodeId[]): NodeId[] {
    const states = type === 'fail' ? ['joined', 'scanning'] : ['failed'];
    return ids.filter((id) => states.includes(run.nodes.get(id)?.state ?? ''));
  }

  function inflict(type: 'fail' | 'recover', ids: NodeId[]): void {
    for (const node of affectedBy(type, ids)) run.inject({ type, node });
  }

  return {
    ...{ addFlows, duplicateFlow, changeFlow, link, setSettings, deleteSelected },
    ...{ affectedBy, inflict },
  };
});
