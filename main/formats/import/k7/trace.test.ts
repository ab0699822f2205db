import { describe, expect, it } from 'vitest';
import { readK7 } from './trace';

const HEAD =
  '{"location": "hall", "channels": [11, 12, 13]}\ndatetime,src,dst,channel,mean_rssi,pdr,tx_count\n';
const read = (...rows: string[]) => readK7('t.k7', HEAD + rows.map((row, i) => `t${i},${row}\n`).join(''));

describe('a K7 trace', () => {
  it('counts missed bursts and silent channels as losses', () => {
    const { links, channels, name } = read(
      ...['0,1,11,-60,1,100', '0,1,11,-60,1,100', '0,1,12.0,-60,0.8,100', '1,0,11,-60,1,100', '1,0,12,,1,'],
      ...['0,2,11,-90,0.6,100', '0,1,,-20,0.1,100'],
    );
    expect(links).toEqual([
      { a: 0, b: 1, pdr: 0.9, pdrBack: 1, rssi: -60 },
      { a: 0, b: 2, pdr: 0.15, pdrBack: 0, rssi: -90 },
    ]);
    expect({ channels, name }).toEqual({ channels: 2, name: 'hall' });
  });

  it('takes link statistics to hold both ways, weighted by their traffic', () => {
    const { links, notes, channels } = read('5,2,,-70,1,300', '5,2,,-70,0.6,100');
    expect(links).toEqual([{ a: 2, b: 5, pdr: 0.9, rssi: -70 }]);
    expect(notes.assumed.join()).toContain('same quality both ways for 1 link');
    expect(channels).toBe(3);
  });

  it.each([
    ['0.0102', '0.005', 'multiplied by 100'],
    ['100', '50', 'percentages'],
  ])('mends ratios such as %s, and says so', (there, back, note) => {
    const { links, notes } = read(`0,1,11,,${there},100`, `1,0,11,,${back},100`);
    expect(links).toEqual([{ a: 0, b: 1, pdr: 1, pdrBack: 0.5 }]);
    expect(notes.assumed.join()).toContain(note);
  });

  it('leaves a network alone that is merely very poor', () => {
    expect(read('0,1,11,,0.01,100', '1,0,11,,0.01,100').links).toEqual([{ a: 0, b: 1, pdr: 0.01 }]);
  });

  it('numbers nodes that go by their address', () => {
    const [a, b] = ['00-17-0d-00-00-31-c6-a1', '00-17-0d-00-00-31-c6-a2'];
    expect(read(`${a},${b},11,,1,100`).nodes).toEqual([
      { id: 1, address: a },
      { id: 2, address: b },
    ]);
  });

  it.each([
    [['0,1,11,,1,100', '1,0,11,,1,100', '1,2,11,,95,100'], 'line 5: pdr must be a ratio from 0 to 1'],
    [['0,1,11,-60'], 'line 3: pdr is empty'],
    [['0,x,11,,1,100'], 'line 3: dst must be a node id or an address, not "x"'],
    [[], 'no measurements'],
  ])('refuses bad rows, case %#', (rows, message) => {
    expect(() => read(...rows)).toThrow(message);
  });
});
