import type { ObservedCell } from '../../../shared/model/observed';

/** Where an observed cell was learnt, and the place of its colour among the series. */
export const CELL_ORIGINS: Record<ObservedCell['origin'], { title: string; series: number }> = {
  beacon: { title: 'Beacon', series: 7 },
  sixp: { title: '6P', series: 0 },
  openpath: { title: 'OpenPath', series: 1 },
};
