import type { Project } from '../../../shared/model/project';
import type { FrameListener } from '../capture';
import { World } from '../world';
import { Air } from './air';
import { Sniffer } from './sniffer';

/** `Message` is what the layer above hands from node to node. */
export type CsmaWorld<Message> = World<Air<Message>>;

export function createCsmaWorld<Message>(
  project: Project,
  seed: number,
  onFrame?: FrameListener,
): CsmaWorld<Message> {
  const sniffer = onFrame ? new Sniffer(onFrame) : null;
  return new World(project, seed, (clock, medium) => new Air<Message>(clock, medium, sniffer));
}
