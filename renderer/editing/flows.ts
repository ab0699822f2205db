import { InputError } from '../../shared/input-error';
import { LIMITS } from '../../shared/limits';
import { isRoot } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import type { PlannedFlow } from '../../shared/model/plan';
import type { Project, ProjectFlow } from '../../shared/model/project';
import { mapped, patched, without } from './patch';

const NEW_FLOW = { deadlineMs: 2000, reliability: 0.99 };

function appended(project: Project, stem: string, drafts: Partial<ProjectFlow>[]): Project {
  const flows = [...(project.flows ?? [])];
  if (flows.length + drafts.length > LIMITS.flows) {
    throw new InputError(`A project holds at most ${LIMITS.flows} flows.`);
  }
  const taken = new Set(flows.map((flow) => flow.id));
  let number = 1;
  for (const draft of drafts) {
    while (taken.has(`${stem}-${number}`)) number++;
    const id = `${stem}-${number++}`;
    flows.push(Object.assign({ id }, draft, { id }));
  }
  return { ...project, flows };
}

/** The node that a new flow most likely comes from: the first that sends nothing yet. */
export function likelySource(project: Project): NodeId | null {
  const sending = new Set(project.flows?.map((flow) => flow.from));
  const devices = project.nodes.filter((node) => !isRoot(node));
  return (devices.find((node) => !sending.has(node.id)) ?? devices[0])?.id ?? null;
}

/** One flow from each source to whichever root suits it, at the end of the list. */
export function addFlows(project: Project, sources: readonly NodeId[]): Project {
  const drafts = sources.map((from) => ({ from, ...NEW_FLOW }));
  return drafts.length > 0 ? appended(project, 'flow', drafts) : project;
}

export function duplicateFlow(project: Project, id: string): Project {
  const original = project.flows?.find((flow) => flow.id === id);
  const stem = id.replace(/-copy-\d+$/, '').slice(0, LIMITS.nameLength - '-copy-0000'.length);
  return original ? appended(project, `${stem}-copy`, [original]) : project;
}

/** Giving one end the value of the other turns the flow round, since the ends may not be equal. */
export function changeFlow(project: Project, id: string, patch: Partial<ProjectFlow>): Project {
  if (patch.id === '') throw new InputError('A flow needs a name.');
  if (patch.id !== id && project.flows?.some((flow) => flow.id === patch.id)) {
    throw new InputError(`There is already a flow called “${patch.id ?? ''}”.`);
  }
  const change = (flow: ProjectFlow): ProjectFlow => {
    const next = patched(flow, patch);
    return next.from === next.to ? patched(next, { from: flow.to, to: flow.from }) : next;
  };
  const flows = project.flows && mapped(project.flows, (flow) => (flow.id === id ? change(flow) : flow));
  return patched(project, { flows });
}

export type Suggestion = Pick<PlannedFlow, 'id' | 'suggestedDeadlineMs' | 'suggestedPeriodMs'>;

/** Gives a refused flow the deadline that the planner found to fit, and the period too if that has to grow. */
export function applySuggestion(
  project: Project,
  { id, suggestedDeadlineMs, suggestedPeriodMs }: Suggestion,
): Project {
  return changeFlow(project, id, {
    ...(suggestedDeadlineMs !== null && { deadlineMs: suggestedDeadlineMs }),
    ...(suggestedPeriodMs !== null && { periodMs: suggestedPeriodMs }),
  });
}

export function deleteFlow(project: Project, id: string): Project {
  return patched(project, { flows: project.flows && without(project.flows, (flow) => flow.id === id) });
}
