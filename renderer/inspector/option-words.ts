import type { PlanningMethod, RouteUpdate, Stack } from '../../shared/model/project';

/** What the window calls the choices of a project. */

export const STACKS: { value: Stack; label: string; about: string }[] = [
  {
    value: 'sdn-wise-tsch',
    label: 'SDN-WISE over TSCH',
    about: 'Each flow has slots of its own, and the radios sleep in between.',
  },
  {
    value: 'sdn-wise',
    label: 'SDN-WISE over CSMA',
    about: 'No slots: the radios are always on, and the controller makes routes on request.',
  },
  { value: '6tisch', label: '6TiSCH', about: 'It can be planned, but not simulated.' },
];

export const UPDATES: Record<RouteUpdate, { label: string; about: string }> = {
  timer: { label: 'Timer', about: 'Each node drops its flow table every 60 s, and asks again.' },
  trickle: { label: 'Trickle', about: 'Like the timer, but the wait grows from 60 s to 180 s.' },
  controller: {
    label: 'Controller',
    about: 'Trickle, and the controller reroutes as soon as a report shows a change.',
  },
  confirmed: {
    label: 'Confirmed',
    about: 'The controller reroutes in a loop-free order, reads the rules back, and deletes stale ones.',
  },
};

export const METHODS: Record<PlanningMethod, { label: string; about: string }> = {
  balanced: {
    label: 'Balanced',
    about: 'The default. Spreads the load, weighs link quality, adds retries and reuses channels.',
  },
  paper: {
    label: 'As published',
    about: 'A baseline: Algorithms 1 and 2 of the slicing paper, as published.',
  },
  shortest: { label: 'Shortest paths', about: 'A baseline: plain shortest paths, scheduled by Algorithm 2.' },
};
