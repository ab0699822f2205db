import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  button,
  chooseFile,
  currentProject,
  describeInBrowser,
  inspector,
  openApp,
  planStatus,
  see,
} from '../support/browser';
import { drawn } from '../support/browser-map';
import { scratchDirectory } from '../support/product';

describeInBrowser('a network with no slots', () => {
  it('hides the schedule, imports movements, and shows them only while it runs', async () => {
    const [site, walk] = ['site.mesh.json', 'walk.dat'].map((name) => join(scratchDirectory(), name));
    const nodes = [0, 40, 80].map((x, i) => ({ id: i + 1, role: i === 0 ? 'root' : 'mote', x, y: 0 }));
    const flows = [{ id: 'level', from: 3, periodMs: 2000 }];
    writeFileSync(site, JSON.stringify({ version: 1, stack: 'sdn-wise-tsch', nodes, flows }));
    writeFileSync(walk, '2 5 -40 0\n');
    const { page } = await openApp(site);
    const schedule = button(page.getByRole('navigation'), 'Schedule');

    await see(schedule).toBeVisible();
    await page.getByRole('combobox', { name: 'Stack' }).selectOption({ label: 'SDN-WISE over CSMA' });
    await page.getByRole('combobox', { name: 'Route updates' }).selectOption({ label: 'Controller' });
    await see(planStatus(page)).toHaveText('1 of 1 flow admitted');
    await see(schedule).toBeHidden();
    await see(inspector(page)).not.toContainText('Slotframe');

    await inspector(page).getByText('Scheduled events').click();
    await chooseFile(page, () => button(page, 'Import movements…').click(), walk);
    await see(page.getByRole('dialog')).toContainText('2 is node 3');
    await button(page, 'Continue').click();

    await page.getByLabel('Speed').selectOption({ label: '100×' });
    await button(page, 'Run').click();
    await see.poll(async () => (await drawn(page)).links).toEqual(['1-2', '1-3']);
    const moved = (await drawn(page)).nodes;
    expect(moved[3].x).toBeLessThan(moved[1].x);
    expect(await currentProject(page)).toMatchObject({ stack: 'sdn-wise', routeUpdate: 'controller', nodes });

    await button(page, 'Stop').click();
    const back = await drawn(page);
    expect(back.links).toEqual(['1-2', '2-3']);
    expect(back.nodes[3].x).toBeGreaterThan(back.nodes[2].x);
  });
});
