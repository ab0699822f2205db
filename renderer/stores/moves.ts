import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { InputError } from '../../shared/input-error';
import { incidentOf } from '../../shared/model/events';
import type { NodeId } from '../../shared/model/fields';
import { linksOf, type Link } from '../../shared/model/links';
import { isUsable } from '../editing/links';
import { lacksPositions, moveNodes, type Point } from '../editing/nodes';
import { pickFile, wholeBase64Of } from '../host/browser-files';
import { api } from '../host/connection';
import { useMessages } from './messages';
import { useProject } from './project';
import { useRun } from './run';

const UNMOVED: ReadonlyMap<NodeId, Point> = new Map();

/** The project's `move` events: importing them, and where they have put the nodes of a run. */
export const useMoves = defineStore('moves', () => {
  const [project, run, messages] = [useProject(), useRun(), useMessages()];
  const importing = ref(false);

  /** In order of time. A project that is only laid out for display has no metres to move in. */
  const ofRun = computed(() => {
    const started = run.startedProject;
    if (!started || lacksPositions(started)) return [];
    return (started.events ?? [])
      .flatMap((event) => {
        const incident = incidentOf(event);
        return incident?.type === 'move' ? [{ ...incident, atS: event.atS }] : [];
      })
      .sort((p, q) => p.atS - q.atS);
  });
  /** A number, so that the map is not worked out again for an update in which nothing moved. */
  const made = computed(() => {
    const nowS = run.report?.durationS ?? -1;
    return ofRun.value.findLastIndex(({ atS }) => atS <= nowS) + 1;
  });
  const places = computed(() =>
    made.value === 0
      ? UNMOVED
      : new Map(ofRun.value.slice(0, made.value).map(({ node, x, y }) => [node, { x, y }])),
  );

  /** The usable links, with the run's moves made and these too. */
  function linksWith(dragged: ReadonlyMap<NodeId, Point>): Link[] {
    const moved = new Map([...places.value, ...dragged]);
    if (moved.size === 0 || project.current.links) return project.usableLinks;
    try {
      return linksOf(moveNodes(project.current, moved)).filter(isUsable);
    } catch (error) {
      // Too many links to draw. A drop will be refused with the reason.
      if (error instanceof InputError) return project.usableLinks;
      throw error;
    }
  }

  const links = computed(() => linksWith(UNMOVED));
  const withoutEffect = computed(
    () => !!project.current.links && !!project.current.events?.some(({ type }) => type === 'move'),
  );

  async function importFile(): Promise<void> {
    const file = await pickFile();
    if (!file) return;
    const before = project.current;
    importing.value = true;
    const added = await messages.attempt('The movements cannot be imported', async () => {
      const outcome = await api.addMovements(before, file.name, await wholeBase64Of(file));
      if (project.current === before) return outcome;
      throw new Error('The project changed while the file was being read. Import it again.');
    });
    importing.value = false;
    if (!added || !project.edit('Import movements', () => added.project)) return;
    const { assumed, leftOut } = added.notes;
    const text = [...assumed, ...leftOut.map((note) => `Left out: ${note}`)].join('\n\n');
    await messages.ask({ title: `Imported ${file.name}`, text, choices: ['Continue'] });
  }

  return { places, links, linksWith, withoutEffect, importing, importFile };
});
