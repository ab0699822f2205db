import { computed, type Ref } from 'vue';
import { isRoot } from '../../../shared/model/defaults';
import type { Cell } from '../../../shared/model/plan';
import { joins } from '../../editing/links';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { useSelection } from '../../stores/selection';
import { flowColour } from '../../style/palette';
import type { Scene } from './paint';
import { isRetry, litAmong, timelineOf, type RowsBy } from './timeline';

/** The plan as the timeline draws it. Null while it has no cells. */
export function usePlanScene(rowsBy: Ref<RowsBy>): Readonly<Ref<Scene<Cell> | null>> {
  const [project, plan, selection] = [useProject(), usePlan(), useSelection()];

  const timeline = computed(() => {
    const nodes = project.current.nodes.toSorted((p, q) => Number(isRoot(q)) - Number(isRoot(p)));
    const order = nodes.map(({ id }) => id);
    return plan.shown && timelineOf(plan.shown, rowsBy.value, order, isRetry);
  });

  function selectedCells(): (cell: Cell) => boolean {
    const { current, flowId } = selection;
    if (flowId !== null) return ({ flow }) => flow === flowId;
    if (current?.kind === 'link') return ({ from, to }) => joins(current.a, current.b)({ a: from, b: to });
    const nodes = new Set(selection.nodeIds);
    return ({ from, to }) => nodes.has(from) || nodes.has(to);
  }

  return computed((): Scene<Cell> | null => {
    if (!plan.shown?.cells.length || !timeline.value) return null;
    return {
      slots: plan.shown,
      timeline: timeline.value,
      colourOf: ({ flow }) => flowColour(project.flows.get(flow)?.index ?? -1),
      titleOf: ({ flow }) => flow,
      endsOf: ({ from, to }) => [project.shortNameOf(from), project.shortNameOf(to)],
      rowTitle: (id) => (rowsBy.value === 'node' ? project.nameOf(Number(id)) : `Offset ${String(id)}`),
      isLit: litAmong(plan.shown.cells, selectedCells()),
      selected: selection.cell,
    };
  });
}
