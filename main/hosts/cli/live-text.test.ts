import { expect, it } from 'vitest';
import { liveText } from './live-text';

function surveyOf(...pansByChannel: string[][]) {
  const channels = pansByChannel.map((pans, i) => ({
    channel: 11 + i,
    listenedMs: 100,
    frames: pans.length,
    strongestRssi: -60,
    pans,
  }));
  return liveText({ sniffers: [], duplicates: 0, recording: null, survey: { current: null, channels } })
    .flat()
    .join('\n');
}

it('says that a network hops when its PAN is on several channels, and not of separate networks', () => {
  expect(surveyOf(['0xabcd'], ['0x0001', '0xabcd'], [], ['0xabcd'])).toContain(
    'PAN 0xabcd was heard on 3 channels: the network hops',
  );
  expect(surveyOf(['0xabcd'], ['0x0001'], ['0x0002'], ['0xabcd'])).not.toContain('hops');
});
