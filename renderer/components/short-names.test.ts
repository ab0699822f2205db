import { expect, it } from 'vitest';
import { shortNames } from './short-names';

it('shortens a name to its instrument tag only where that names one node', () => {
  const names = ['TT-201 Fermenter 1', 'Line1 pump', 'Line1 valve', 'Gateway, east', '2nd floor', undefined];
  const short = shortNames(names.map((name, id) => ({ id, name })));
  expect([...short.values()]).toEqual([
    'TT-201',
    'Line1 pump',
    'Line1 valve',
    'Gateway, east',
    '2nd floor',
    '5',
  ]);
});
