import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTable } from './read-table';

const read = (text: string) => readTable('t', text);
const notesOf = (text: string) => [...read(text).notes.assumed, ...read(text).notes.leftOut].join('\n');

describe('a table of positions', () => {
  it.each([
    'id,x,y\n1,0,0\n2,1250.5,-3\n',
    'sep=;\nKnoten;X-Koordinate [m];Y-Koordinate [m]\n1;0;0\n2;1.250,5;−3',
    'Nœud\tPosition X\tPosition Y\n1\t0\t0\n2\t1 250,5\t-3\n',
    'Node x and y positions\n\nnode x (m) y (m)\n1 0 0\n\n2 1250.5 -3 # by the door\n',
    '# id x y\n1 0 0\n2 1250.5 -3\n',
    '#,Y,X\n1.0,0,0\n0x2, (3), "1,250.5"\n',
    ',Survey,,\n,Node ID,x_mm,y_mm\n,1,0,0\n,2,1250500,-3000\n,Total,1250500,-3000\n\n,Measured 3 May,,\n',
    'id,x,y\n-,cm,cm\n1,0,0\n2,125050,-300\n',
    'id,x,y\n1,0 m,0 m\nid,x,y\nHall B\n2,1.2505 km,-3 m\n',
    '| id | x | y |\n|---|---|---|\n| 1 | 0 | 0 |\n| 2 | 1250.5 | -3 |\n',
    'Plant survey\n1;0;0\n2;1250,5;-3\n',
    '1 0 0\n2 1250,5 -3\n',
    '0,0\n1250.5,-3\n',
  ])('reads %j', (text) => {
    expect(read(text).nodes).toEqual([
      { id: 1, x: 0, y: 0 },
      { id: 2, x: 1250.5, y: -3 },
    ]);
  });

  it('reads names, addresses, roles and batteries', () => {
    const text =
      'Tag  MAC  X  Y  Type  Battery\nControl room  00:12:4b:00:00:00:00:01  0  0  Gateway  mains\nTT 104  00:12:4b:00:00:00:00:02  5  5  valve  80%\n';
    expect(read(text).nodes).toEqual([
      {
        id: 1,
        name: 'Control room',
        address: '00:12:4b:00:00:00:00:01',
        role: 'root',
        x: 0,
        y: 0,
        mains: true,
      },
      { id: 2, name: 'TT 104', address: '00:12:4b:00:00:00:00:02', x: 5, y: 5, battery: 0.8 },
    ]);
  });

  it('numbers named nodes around the numbered ones', () => {
    expect(read('node,x,y\nGW,0,0\n1,5,0\n3,9,0\n').nodes[0]).toEqual({
      id: 2,
      name: 'GW',
      role: 'root',
      x: 0,
      y: 0,
    });
  });

  it('finds a role beside one row of a table with no header', () => {
    expect(read('1,0,0,root\n2,10,0\n3,20,0\n').nodes[0]).toEqual({ id: 1, role: 'root', x: 0, y: 0 });
  });

  it('turns degrees into metres, with north up', () => {
    const [south, north] = read('name;lat;lon\nA;45,000;5,000\nB;45,001;5,001\n').nodes;
    expect(south.y - north.y).toBeCloseTo(111.13, 1);
    expect(north.x - south.x).toBeCloseTo(78.85, 1);
  });

  it.each([
    [
      'Survey\nid,x,y\n1,0,0\nSum,0,0\nSpare sensor\n',
      'lines 1 ("Survey"), 4 ("Sum 0 0") and 5 ("Spare sensor")',
    ],
    ['id;x;y\n1;1,250;0\n', 'The comma is the decimal mark, so "1,250" on line 2 is 1.25.'],
    ['id;x;y\n1;1.250;0,5\n', 'so "1.250" on line 2 is 1250.'],
    ['id,x,y,z,owner\n1,0,0,0,me\n2,1,1,4,me\n', /Column "owner".*\n.*Heights/],
    ['id,x,y,battery\n1,0,0,3.6\n2,1,1,3.1\n', 'not a share of a full charge'],
    ['id,x,y,battery\n1,0,0,80\n', 'holds percentages'],
  ])('says how it read %j', (text, note) => {
    expect(notesOf(text)).toMatch(note);
  });

  it.each([
    ['id,x,y\n1,0,0\n2,abc,0\n3,1,1\n', 't, line 3: x is "abc"; it must be a number'],
    ['id,x,y\n1,0,0\n2,5\n', 'line 3: y is empty'],
    ['id,x,y\n1,0,0\n\n2,5\n', 'line 4: y is empty'],
    ['id,x,y\n1,0,0\nPump,tbd,tbd\n2,5,5\n', 'line 3: x is "tbd"'],
    ['name,x,y\nA,0,0\nB,,\nC,1,1\n', 'line 3: x is empty'],
    ['1 0 0\n2 x 0\n3 1 1\n4 2 2\n', 'line 2: x is "x"'],
    ['id,x,y\n1,0,0\n01,5,5\n', 'line 3: id is "01"; line 2 has the same'],
    ['id,x,y\n1,0,0\n#REF!,5,5\n', 'line 3: id is "#REF!"'],
    ['id,x,y\n1,21,5,23,5\n', 'line 2: has 5 values for 3 columns'],
    ['id,x,y\n1,"1,250",0\n', 'that could be 1250 or 1.25'],
    ['id,x (px),y (px)\n1,0,0\n', '"px" is not a unit of length'],
    ['id,x,x (ft),y\n1,0,0,0\n', 'mean the same'],
    ['id,lat,lon\n1,45,5\n2,0,0\n', 'line 3: this node is about'],
    ['id,x,y\n1,0,0\n\nfrom,to,pdr\n1,2,1\n', 'line 4: a second table'],
    ['id,x,y\n', 'no rows below it'],
    ['sensor,temperature,humidity\n1,21.5,40\n2,22,41\n', 'names neither positions nor links'],
    ['1,21.5\n2,22.5\n3,20\n', 'do not look like positions or links'],
    ['Send it from Anna to Ben.\nThank you very much.\n', 'is not a Meshwright project'],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it('reads back any site, whatever the separator and the decimal mark', () => {
    const metres = fc.integer({ min: -999_999, max: 999_999 }).map((cm) => cm / 100);
    const node = fc.record({ id: fc.nat(65_534), x: metres, y: metres }, { noNullPrototype: true });
    const nodes = fc.uniqueArray(node, { selector: ({ id }) => id, minLength: 1 });
    const style = fc.constantFrom(',.', ';,', ';.', '\t,', '\t.', ' .', ' ,', '|.');
    fc.assert(
      fc.property(nodes, style, (site, [separator, mark]) => {
        const rows = [['id', 'x', 'y'], ...site.map(({ id, x, y }) => [id, x, y])];
        expect(read(rows.map((row) => row.join(separator).replaceAll('.', mark)).join('\n')).nodes).toEqual(
          site,
        );
      }),
      { seed: 4, numRuns: 200 },
    );
  });
});

describe('a table of links', () => {
  it.each([
    'a,b,pdr\n1,2,0.9\n2,3,0.75\n',
    'Von;Nach;PDR (%)\n2;1;90\n2;3;75\n',
    'Node A,Node B,Delivery ratio\n1,2,90%\n2,3,75 %\nNote: by day, doors shut\n',
    'src\tdst\tprr\n1\t2\t0,9\n2\t1\t0,9\n2\t3\t0,7\n2\t3\t0,8\n3\t2\t0,75\n',
    'node,neighbor,pdr\n1,2,90\n2,3,75\n',
    '1 2 0.9\n2 3 0.75\n',
  ])('reads %j', (text) => {
    expect(read(text).links).toEqual([
      { a: 1, b: 2, pdr: 0.9 },
      { a: 2, b: 3, pdr: 0.75 },
    ]);
  });

  it('takes a missing direction as unheard only where most pairs have both', () => {
    const text = 'from,to,pdr\n1,2,0.9\n2,1,0.8\n2,3,1\n3,2,1\n3,1,0.5\n';
    expect(read(text).links).toEqual([
      { a: 1, b: 2, pdr: 0.9, pdrBack: 0.8 },
      { a: 1, b: 3, pdr: 0, pdrBack: 0.5 },
      { a: 2, b: 3, pdr: 1 },
    ]);
    expect(notesOf(text)).toContain('1 link heard one way only');
    expect(notesOf('from,to,pdr\n1,2,0.9\n')).toContain('same quality both ways');
  });

  it('reads named ends, a column for the way back, and signal strength alone', () => {
    const { nodes, links } = read(
      'from,to,pdr,pdr back,rssi\nSink,Pump A,1,0.5,-60\npump a,Tank,,,-93 dBm\n',
    );
    expect(nodes).toEqual([
      { id: 1, name: 'Sink', role: 'root' },
      { id: 2, name: 'Pump A' },
      { id: 3, name: 'Tank' },
    ]);
    expect(links).toEqual([
      { a: 1, b: 2, pdr: 1, pdrBack: 0.5, rssi: -60 },
      { a: 2, b: 3, pdr: 0.636, rssi: -93 },
    ]);
  });

  it.each([
    ['a,b,pdr\n1,2,0.9\n2,3,0.8\n3,4,95\n', 'line 4: pdr is "95"; it must be a ratio from 0 to 1'],
    ['a,b,pdr\n1,2,90\n2,3,0.8\n3,4,95\n', 'line 3: pdr is "0.8"; other rows hold percentages'],
    ['a,b,pdr\n1,2,0.9\n2,3,\n', 'line 3: pdr is empty'],
    ['a,b,rssi\n1,2,70\n', 'it must be in dBm'],
    ['a,b\n1,2\n3,\n', 'line 3: b is empty'],
    ['1 2 90\n2 3 75\n', 'could be id, x, y or from, to, pdr'],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
