import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  button,
  chooseFile,
  currentProject,
  dataSource,
  describeInBrowser,
  enter,
  fileMenu,
  flowRow,
  goTo,
  inspector,
  openApp,
  planStatus,
  see,
  sidewaysScrollPx,
} from '../support/browser';
import { drawn, placeOf } from '../support/browser-map';
import { describeWithReference, reference } from '../support/needs';
import { example, scratchDirectory } from '../support/product';

describeInBrowser('a simulation', () => {
  describeWithReference('of a real site', () => {
    it('imports the Grenoble trace, plans it, and delivers', async () => {
      const { page } = await openApp();
      await chooseFile(
        page,
        () => button(page, /^Import/).click(),
        reference('samples/traces/6tisch-sim-grenoble.k7.gz'),
      );
      await see(page.getByRole('dialog')).toContainText(/K7 trace.*Assumed.*root.*Left out/is);
      await button(page, 'Continue').click();
      await see(planStatus(page)).toContainText(/([1-9]\d+) of \1 flows admitted/);
      expect(Object.keys((await drawn(page)).nodes)).toHaveLength(50);

      await page.getByLabel('Speed').selectOption({ label: '100×' });
      await button(page, 'Run').click();
      await goTo(page, 'Monitor');
      await see(page.getByRole('group', { name: /^Delivered/ })).toContainText(/%\s*[1-9][\d,]+ of/);
      await see(page.getByRole('img', { name: /^Latency/ })).toHaveAccessibleName(/latest [\d.]+ m?s/);
      await fileMenu(page, 'Import notes');
      await see(page.getByRole('dialog')).toContainText('Assumed');
    });
  });

  it('routes round node 8 when the user fails it, and takes it back when revived', async () => {
    const { page } = await openApp(example('slicing-paper'));
    await see(dataSource(page)).toHaveText('Plan');
    await page.getByLabel('Speed').selectOption({ label: '1×' });
    await goTo(page, 'Network');
    await page.keyboard.press('Space');
    await see(dataSource(page)).toContainText(/Simulation\s*Forming/);
    await page.getByLabel('Speed').selectOption({ label: '100×' });
    await see(dataSource(page)).toContainText('In service');

    const { x, y } = await placeOf(page, 8);
    await page.mouse.click(x, y, { button: 'right' });
    await page.getByRole('menuitem', { name: 'Fail Node 8' }).click();
    await see(inspector(page)).toContainText('Failed');
    expect((await placeOf(page, 8)).classes).toContain('down');
    await see(button(inspector(page), 'flow-1')).toBeHidden();
    await button(page.getByRole('list', { name: 'Latest events' }), /Node 8 failed/).click();
    await see(inspector(page).getByRole('heading', { name: 'Node 8' })).toBeVisible();

    await goTo(page, 'Flows');
    await see(flowRow(page, 'flow-1').getByRole('img', { name: /^Over the deadline/ })).toBeVisible();
    expect(await sidewaysScrollPx(page)).toBe(0);

    await goTo(page, 'Monitor');
    await see(page.getByRole('group', { name: 'Deadline misses' })).toContainText(/\d long gap/);
    await see(page.getByRole('region', { name: 'Events' })).toContainText(/borrow/);
    await button(inspector(page), 'Revive').press('Enter');
    await see(inspector(page).getByRole('definition').first()).toHaveText('Joined');
    await see(button(inspector(page), 'Revive')).toBeFocused();
    await see(page.getByRole('region', { name: 'Events' }).locator('[data-kind=incident]')).toHaveCount(1);
  });

  it('says which batteries ran out, and why each flow has stopped', async () => {
    const path = join(scratchDirectory(), 'chain.mesh.json');
    const nodes = [
      { id: 1, role: 'root' },
      { id: 2, x: 40, energy: { capacityMah: 0.02 } },
      { id: 3, x: 80 },
      { id: 4, x: -40, energy: { capacityMah: 0.01 } },
    ];
    const flows = [
      { id: 'relayed', to: 3, deadlineMs: 500 },
      { id: 'reading', from: 4, deadlineMs: 500 },
      { id: 'command', to: 4, deadlineMs: 500 },
      { id: 'hasty', from: 3, deadlineMs: 1 },
    ];
    writeFileSync(path, JSON.stringify({ version: 1, stack: 'sdn-wise-tsch', nodes, flows }));
    const { page } = await openApp(path);
    await page.getByLabel('Speed').selectOption({ label: '1000×' });
    await button(page, 'Run').click();
    await goTo(page, 'Flows');
    await see(flowRow(page, 'relayed')).toContainText('No route');
    await see(flowRow(page, 'reading')).toContainText('Sender down');
    await see(flowRow(page, 'command')).toContainText('Receiver down');
    await see(flowRow(page, 'hasty')).toContainText('Refused');

    await goTo(page, 'Monitor');
    await see(page.getByRole('group', { name: 'Batteries empty' })).toContainText(/Node 4\s*ran out at \d/);
    await see(page.getByRole('region', { name: 'First to drain' })).toContainText(/Node 4.*Node 2.*Node 3/);
    const delivery = await page.getByRole('group', { name: /^Delivered/ }).innerText();
    const [percent, delivered, settled] = delivery
      .replaceAll(',', '')
      .match(/[\d.]+/g)!
      .map(Number);
    expect(Math.abs((100 * delivered!) / settled! - percent!)).toBeLessThan(0.1);
    expect(delivery).toMatch(/\d on the way/);
  });

  it('goes on through an edit until it is restarted, and plays scheduled events', async () => {
    const { page } = await openApp(example('slicing-paper'));
    await button(page, 'Run').click();
    await see(page.getByRole('timer')).not.toHaveText('00:00');
    await button(page, 'Pause').click();
    await see(dataSource(page)).toContainText('Paused');

    await inspector(page).getByText('Scheduled events').click();
    await button(page, 'Add event').click();
    await enter(inspector(page).getByLabel('At (s)'), '2');
    await enter(inspector(page).getByRole('combobox', { name: 'Node' }), '5');
    await button(page, 'Add').click();
    expect((await currentProject(page)).events).toEqual([{ atS: 2, type: 'fail', node: 5 }]);
    expect((await placeOf(page, 5)).classes).not.toContain('down');

    await button(page, 'Restart').click();
    await see.poll(async () => (await placeOf(page, 5)).classes).toContain('down');
    await button(page, 'Stop').click();
    await see(dataSource(page)).toHaveText('Plan');
  });
});
