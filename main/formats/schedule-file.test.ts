import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Plan } from '../../shared/model/plan';
import type { Project } from '../../shared/model/project';
import { formatScheduleCsv, formatScheduleJson, parseSchedule } from './schedule-file';

const PROJECT: Project = {
  version: 1,
  stack: 'sdn-wise-tsch',
  nodes: [{ id: 1 }, { id: 2, name: '=1+1' }, { id: 3, name: 'Tank "B", east' }],
};

function planFor(flow: string) {
  const cells = [3, 2, 2].map((from, i) => ({
    slot: 2 + i,
    channel: 0,
    from,
    to: from - 1,
    flow,
    repetition: 0,
  }));
  return { slotframe: 7, flows: [{ id: flow, admitted: true, path: [3, 2, 1] }], cells } as Plan;
}

const parse = (text: string) => parseSchedule('s', Buffer.from(text));
const CSV = formatScheduleCsv(PROJECT, planFor('@level'));

describe('a schedule file', () => {
  it('counts attempts, and keeps text from running as a formula', () => {
    expect(CSV.split('\n')).toEqual([
      'slot,channel,from,to,flow,repetition,attempt,from_name,to_name,slotframe',
      `2,0,3,2,'@level,0,1,"Tank ""B"", east",'=1+1,7`,
      "3,0,2,1,'@level,0,1,'=1+1,,7",
      "4,0,2,1,'@level,0,2,'=1+1,,7",
      '',
    ]);
  });

  it('reads back both exports, whatever the flow is called', () => {
    const id = fc.string({ minLength: 1, unit: fc.constantFrom(...`a1 ,;"'=-@#\t\né`) });
    fc.assert(
      fc.property(id, (text) => {
        const plan = planFor(`${text}.`);
        expect(parse(formatScheduleJson(plan))).toEqual(plan);
        expect(parse(formatScheduleCsv(PROJECT, plan))).toEqual({ slotframe: 7, cells: plan.cells });
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  it('reads the CSV after a spreadsheet has changed its separator', () => {
    expect(parse(CSV.replaceAll(',', ';').replaceAll('\n', '\r\n'))).toEqual(parse(CSV));
  });

  it.each([
    [CSV.replace('\n3,', '\n#REF!,'), 'line 3: slot must be a number, not "#REF!"'],
    [CSV.replace(/7\n$/, '11\n'), 'line 4: slotframe must be 7, as in the rows above'],
    ['{ "slotframe": 7, "cells": [{ "slot": 2 }] }', '(cells[0].channel): is missing'],
    [JSON.stringify(PROJECT), 'not a schedule'],
    ['id,x,y\n1,0,0\n', 'not a schedule'],
  ])('refuses a broken one, case %#', (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });
});
