import type { Incident } from '../../shared/model/events';
import { PROJECT_VERSION, type Project } from '../../shared/model/project';
import { patched, patchedGroup, without } from './patch';

export type SettingsGroup = 'tsch' | 'planner' | 'sdnWise' | 'energy' | 'radio';
export type SettingsPatch<Group extends SettingsGroup> = Partial<NonNullable<Project[Group]>>;

export function newProject(): Project {
  return {
    version: PROJECT_VERSION,
    stack: 'sdn-wise-tsch',
    radio: { model: 'unit-disk', rangeM: 50 },
    nodes: [],
  };
}

export function changeSettings<Group extends SettingsGroup>(
  project: Project,
  group: Group,
  patch: SettingsPatch<Group>,
): Project {
  return patched(project, { [group]: patchedGroup<object>(project[group], patch) });
}

/** Goes in before the first later event, so that a list in order of time stays in order. */
export function addEvent(project: Project, atS: number, incident: Incident): Project {
  const events = project.events ?? [];
  const later = events.findIndex((event) => event.atS > atS);
  return { ...project, events: events.toSpliced(later < 0 ? events.length : later, 0, { atS, ...incident }) };
}

export function deleteEvent(project: Project, index: number): Project {
  return patched(project, { events: project.events && without(project.events, (_, i) => i === index) });
}
