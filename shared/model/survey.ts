import { grouped } from '../grouped';
import type { SurveyedChannel } from './sniffer';

/** Two channels may be two networks that both kept their firmware's PAN. */
const HOPPING_CHANNELS = 3;

/** What is said of each PAN that a survey found on several channels. */
export function hoppingNotes(channels: readonly SurveyedChannel[]): string[] {
  const pans = channels.flatMap((channel) => channel.pans);
  return [...grouped(pans, (pan) => pan)]
    .filter(([, { length }]) => length >= HOPPING_CHANNELS)
    .map(
      ([pan, { length }]) =>
        `PAN ${pan} was heard on ${length} channels: the network hops, so one sniffer hears only a share of it.`,
    );
}
