import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  button,
  currentProject,
  describeInBrowser,
  downloaded,
  enter,
  flowRow,
  goTo,
  inspector,
  openApp,
  planStatus,
  see,
  sidewaysScrollPx,
} from '../support/browser';
import { drawn } from '../support/browser-map';
import { example, scratchDirectory } from '../support/product';

describeInBrowser('flows and the schedule', () => {
  it('explains a refusal, and admits the flow with one click on its suggestion', async () => {
    const { page } = await openApp(example('slicing-paper'));
    await enter(inspector(page).getByLabel('Shared slots'), '19');
    await button(page, /^Findings/).click();
    await see(page.getByRole('region', { name: 'Findings' })).toContainText('Nothing can be checked');
    await button(page.getByRole('alert'), 'Undo the last edit').click();
    await see(planStatus(page)).toContainText('5 of 5 flows admitted');

    await inspector(page).getByLabel('Method').selectOption({ label: 'Balanced' });
    await enter(inspector(page).getByLabel('Slotframe (slots)'), '');
    await goTo(page, 'Flows');
    await page.keyboard.press('n');
    const row = flowRow(page, 'flow-4');
    await see(row.getByLabel('Name')).toBeFocused();
    await enter(row.getByLabel('From'), '7');

    const [deadline, complaint] = [row.getByLabel('Deadline'), page.getByRole('alert')];
    await enter(deadline, 'soon');
    await see(complaint).toHaveText('Deadline must be a time from 1 ms to 24 h.');
    expect((await complaint.boundingBox())!.y - (await deadline.boundingBox())!.y).toBeLessThan(40);
    await enter(deadline, '2,400');
    await see(deadline).toHaveValue('2.4 s');
    await enter(inspector(page).getByLabel('Reliability target'), '0.99');
    await see(complaint).toContainText('Type 99');
    await enter(inspector(page).getByLabel('Period'), '10');
    await see(complaint).toBeHidden();
    await enter(deadline, '10');
    await see(row).toContainText('Refused');
    await see(button(row, /^Use /)).toBeInViewport({ ratio: 1 });
    expect(await sidewaysScrollPx(page)).toBe(0);

    await see(page.getByRole('region', { name: 'Findings' })).toContainText('flow-4');
    await button(row, /^Use /).click();
    await see(planStatus(page)).toContainText('6 of 6 flows admitted');
    const flow = (await currentProject(page)).flows.at(-1);
    expect(flow).toMatchObject({ from: 7, reliability: 0.99, periodMs: flow.deadlineMs });
    expect(flow.deadlineMs).toBeGreaterThan(10);
  });

  it('shows one selected flow in every view, and exports its schedule as CSV and JSON', async () => {
    const { page } = await openApp(example('slicing-paper'));
    await goTo(page, 'Flows');
    await flowRow(page, 'flow-1').getByText('Admitted').click();
    await inspector(page).getByText('OpenPathTSCH').click();
    await see(inspector(page).locator('code')).toHaveText(/^([0-9a-f]{2} ){10,}/i);
    await see(inspector(page)).toContainText('in their own repetition');
    await page.keyboard.press('3');
    await page.keyboard.press('ArrowRight');
    await see(inspector(page)).toContainText('sends to');
    await goTo(page, 'Network');
    expect((await drawn(page)).litLinks).toEqual(['1-2', '2-8', '8-10']);

    await goTo(page, 'Schedule');
    const json = await downloaded(page, () => button(page, 'Export as JSON').click());
    const csv = await downloaded(page, () => button(page, 'Export as CSV').click());
    const { slotframe, cells } = JSON.parse(json.text);
    expect(slotframe).toBe(19);
    await see(page.getByRole('main')).toContainText(`${cells.length} cells`);
    expect(csv.name).toBe('ten-nodes-from-the-slicing-paper-schedule.csv');
    expect(csv.text.trim().split('\n')).toHaveLength(cells.length + 1);
  });

  it('sorts, filters and walks a long table while drawing only the rows in sight', async () => {
    const path = join(scratchDirectory(), 'long.mesh.json');
    const flows = Array.from({ length: 600 }, (_, i) => ({ id: `f${i}`, from: 2, deadlineMs: 600_000 - i }));
    const nodes = [
      { id: 1, role: 'root' },
      { id: 2, x: 9 },
    ];
    writeFileSync(path, JSON.stringify({ version: 1, stack: 'sdn-wise-tsch', nodes, flows }));
    const { page } = await openApp(path);
    await goTo(page, 'Flows');
    await page.keyboard.press('End');
    await see(flowRow(page, 'f599')).toBeInViewport();
    expect(await page.getByRole('row').count()).toBeLessThan(50);

    await page.getByLabel('Filter flows').fill('f59');
    await button(page, 'Deadline').click();
    await see(page.getByRole('row')).toHaveCount(1 + 11);
    await see(page.getByRole('row').nth(1)).toHaveAccessibleName('f599');
    await page.getByRole('grid').press('Delete');
    await see(page.getByRole('main')).toContainText('10 of 599 flows');
  });
});
