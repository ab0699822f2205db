import { openCapture } from '../../main/formats/capture/read';
import type { CapturedFrame } from '../../main/wire/captured-frame';
import { reference } from './needs';

export async function sampleFrames(name: string): Promise<CapturedFrame[]> {
  const batches = [];
  for await (const batch of openCapture(reference(`samples/captures/${name}`))) batches.push(batch);
  return batches.flat();
}

/** The keys that were published with the two encrypted samples. */
export const SAMPLE_KEYS = [
  { hex: '0102030405060708090a0b0c0d0e0f10', index: 3 },
  { hex: '242f63dc22a07b4c0af4563c637a2750', index: 1 },
];
