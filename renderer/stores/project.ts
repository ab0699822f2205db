import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { ImportNotes, OpenedProject } from '../../shared/api';
import { InputError } from '../../shared/input-error';
import { flowsOf } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import { linksOf } from '../../shared/model/links';
import { projectSchema, type Project } from '../../shared/model/project';
import { shortNames } from '../components/short-names';
import * as steps from '../editing/history';
import { followRadio, isUsable } from '../editing/links';
import { newProject } from '../editing/settings';
import { baseName } from '../host/browser-files';
import { useMessages } from './messages';

/** Throws unless the project could be saved and opened again. */
function check(project: Project): void {
  const issue = projectSchema.safeParse(project).error?.issues[0];
  if (issue) throw new InputError(`That cannot be set. ${issue.path.join('.')}: ${issue.message}`);
  linksOf(project);
}

/** The open project and its undo history. Every change goes through `edit`. */
export const useProject = defineStore('project', () => {
  const messages = useMessages();
  const history = shallowRef(steps.startHistory(newProject()));
  const isOpen = ref(false);
  /** Null while there is nothing to get the project back from. */
  const saved = shallowRef<Project | null>(null);
  const path = ref<string | null>(null);
  const notes = shallowRef<ImportNotes | null>(null);
  /** Changes whenever another project takes this one's place. */
  const opening = ref(0);

  const current = computed(() => history.value.present.state);
  const unsaved = computed(() => isOpen.value && current.value !== saved.value);
  const fileName = computed(() => path.value && baseName(path.value));
  const title = computed(
    () => current.value.name || fileName.value?.replace(/(\.mesh)?\.json$/i, '') || 'Untitled project',
  );
  const undoLabel = computed(() => (history.value.past.length > 0 ? history.value.present.label : null));
  const redoLabel = computed(() => history.value.future[0]?.label ?? null);

  const nodes = computed(() => new Map(current.value.nodes.map((node) => [node.id, node])));
  const short = computed(() => shortNames(current.value.nodes));
  const flows = computed(() => new Map(flowsOf(current.value).map((flow) => [flow.id, flow])));
  const links = computed(() => linksOf(current.value));
  const usableLinks = computed(() => links.value.filter(isUsable));

  function nameOf(id: NodeId): string {
    return nodes.value.get(id)?.name || `Node ${id}`;
  }

  /** Like `nameOf`, where there is room for little more than the number. */
  function shortNameOf(id: NodeId): string {
    return short.value.get(id) ?? String(id);
  }

  /** Null closes the project. Throws, with the old one still open, if the new one has too many links. */
  function load(opened: OpenedProject | null): void {
    if (opened) linksOf(opened.project);
    history.value = steps.startHistory(opened?.project ?? newProject());
    isOpen.value = opened !== null;
    // An import makes a project that no file holds yet.
    saved.value = opened && !opened.notes ? opened.project : null;
    path.value = opened?.path ?? null;
    notes.value = opened?.notes ?? null;
    opening.value++;
    messages.dismiss();
  }

  function markSaved(project: Project, savedPath: string): void {
    saved.value = project;
    path.value = savedPath;
  }

  /** One undo step. Returns whether anything changed; a refused edit is explained in a notice. */
  function edit(label: string, change: (project: Project) => Project, mergeKey?: string): boolean {
    const before = current.value;
    try {
      const state = change(before);
      if (state === before) return false;
      check(state);
      history.value = steps.record(history.value, { state, label, mergeKey });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      messages.notify({ text: error.message, tone: 'error' });
      return false;
    }
    messages.dismissError();
    if (!before.links && current.value.links) {
      messages.notify({
        text: 'Links are now a list that you edit. They no longer follow the radio range when nodes move.',
        action: { label: 'Follow the radio range again', run: useRadioLinks },
      });
    }
    return true;
  }

  function useRadioLinks(): void {
    edit('Follow the radio range', followRadio);
  }

  function undo(): void {
    history.value = steps.undo(history.value);
    messages.dismiss();
  }

  function redo(): void {
    history.value = steps.redo(history.value);
  }

  return {
    ...{ current, path, fileName, notes, opening, isOpen, unsaved, title, undoLabel, redoLabel },
    ...{ nodes, flows, links, usableLinks, nameOf, shortNameOf },
    ...{ load, markSaved, edit, useRadioLinks, undo, redo },
  };
});
