import { tschOf } from '../../../shared/model/defaults';
import type { Project } from '../../../shared/model/project';
import type { FrameListener } from '../capture';
import { World } from '../world';
import { Air } from './air';
import { Sniffer } from './sniffer';

export type TschWorld = World<Air>;

export function createTschWorld(project: Project, seed: number, onFrame?: FrameListener): TschWorld {
  const tsch = tschOf(project);
  const sniffer = onFrame ? new Sniffer(tsch, onFrame) : null;
  return new World(project, seed, (clock, medium) => new Air(clock, medium, tsch, sniffer));
}
