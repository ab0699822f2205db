import { expect, it } from 'vitest';
import { stagesOf, standingOf } from './change-words';

it('says that a change which cannot get on is paused, and how far it is', () => {
  const change = {
    state: 'applying',
    steps: [{ holds: 'wanted' }, { holds: 'unknown' }, { holds: 'before' }],
  };
  expect(standingOf(change, true).title).toBe('Applying');
  expect(standingOf(change, false)).toMatchObject({
    title: 'Paused',
    meaning: expect.stringContaining('1 of 3.'),
  });
});

it('tells a change that failed from one that was taken back', () => {
  const undone = { state: 'undone', steps: [], rehearsal: {} };
  const failed = { ...undone, failure: 'Node 7 did not answer.' };
  expect(standingOf(undone, true).title).toBe('Undone');
  expect(standingOf(failed, true)).toMatchObject({
    title: 'Failed, and undone',
    meaning: expect.stringMatching(/^Node 7/),
  });
  expect(stagesOf(failed).map(({ title }) => title)).not.toContain('Applied');
});
