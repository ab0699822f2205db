import type { Page } from '@playwright/test';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { History } from '../main/storage/history';
import {
  button,
  dataSource,
  describeInBrowser,
  downloaded,
  enter,
  fileMenu,
  goTo,
  inspector,
  openApp,
  see,
} from './support/browser';
import { drawn, findNode } from './support/browser-map';
import { example, scratchDirectory, spawnCli } from './support/product';

/** The twin as a sink, on a free port of this machine. */
async function emulate(path: string) {
  const { child, output } = spawnCli(['emulate', path, '--listen', '0', '--speed', '10']);
  onTestFinished(() => void child.kill());
  const address = () => /127\.0\.0\.1:\d+/.exec(output.stdout)?.[0];
  await see.poll(address).toBeDefined();
  return address()!;
}

const stage = (page: Page) => page.getByRole('list', { name: 'Life cycle' }).locator('[aria-current]');

describeInBrowser('a live network', () => {
  it('is observed, armed, changed, and given back what it had', async () => {
    // The history is written beside the project.
    const path = join(scratchDirectory(), 'site.mesh.json');
    copyFileSync(example('route-updates'), path);
    const [{ page, server }, address] = await Promise.all([openApp(path), emulate(path)]);
    const [dialog, main] = [page.getByRole('dialog'), page.getByRole('main')];
    const reportPeriod = inspector(page).getByLabel('Report period (s)');

    await button(page, 'Connect to the gateway…').click();
    await enter(dialog.getByLabel('Port', { exact: true }), join(server.cwd, 'no-such-port'));
    await see(dialog.getByRole('alert')).toContainText('no-such-port');
    await button(dialog, 'TCP client').click();
    await enter(dialog.getByLabel('Address'), address);
    await see(dataSource(page)).toHaveText(/Live\s*Observing/);
    await see(button(page, 'Run')).toHaveCount(0);
    await see.poll(async () => (await drawn(page)).links).toContain('1-2');
    await see(inspector(page)).toContainText(/Written\s*0 bytes/);
    await findNode(page, 'Dock');
    await see(button(page, 'Read from the node')).toBeDisabled();

    await button(page, 'Arm…').click();
    await see(dialog).toContainText('route requests by itself');
    await button(dialog, 'Arm').click();
    await see(dataSource(page)).toHaveText(/Live\s*Armed/);
    await button(page, 'Read from the node').click();
    const original = await reportPeriod.inputValue();
    expect(Number(original)).toBeGreaterThan(3);
    await enter(reportPeriod, '3');
    await button(page, 'Propose 3 s').click();

    await see(stage(page)).toHaveText('Rehearsed');
    await see(main.getByRole('row', { name: /^Control messages/ })).toContainText('Worse');
    await button(page, 'Disarm').click();
    await see(main).toContainText('Arm the connection to apply it.');
    await see(button(main, 'Apply')).toBeDisabled();
    await button(page, 'Arm…').click();
    await button(dialog, 'Arm').click();
    await button(main, 'Apply').click();
    await see(stage(page)).toHaveText('Confirmed');
    await button(page, 'Read from the node').click();
    await see(reportPeriod).toHaveValue('3');

    await button(main, 'Undo').click();
    await see(stage(page)).toHaveText('Undone');
    await button(page, 'Read from the node').click();
    await see(reportPeriod).toHaveValue(original);

    await fileMenu(page, 'Save as…');
    await enter(dialog.getByLabel('File name or path'), path.replace('site.mesh', 'renamed.mesh'));
    await see(dialog).toHaveCount(0);
    await fileMenu(page, 'Close project');
    await see(dialog).toContainText('Disconnect from the network?');
    await button(dialog, 'Cancel').click();
    await button(page, 'Disconnect').click();
    await button(dialog, 'Disconnect').click();
    await see(dataSource(page)).toHaveText('Plan');
    await see(main).toContainText('From the history');
    await see(stage(page)).toHaveText('Undone');
    await goTo(page, 'Monitor');
    await see(main.getByRole('img', { name: 'Hops to a sink over time, latest 1' })).toBeVisible();
    const csv = await downloaded(page, () => button(main, 'Export CSV').click());
    expect(csv.text.trim().split('\n').length).toBeGreaterThan(1);
  });

  it('says at once that a change was left unfinished', async () => {
    const path = join(scratchDirectory(), 'site.mesh.json');
    copyFileSync(example('route-updates'), path);
    const history = new History(path.replace('.mesh.json', '.history.sqlite'));
    const step = {
      node: 5,
      target: { setting: 'reportPeriod' },
      wanted: '0003',
      holds: 'unknown',
      text: 'Node 5',
      hex: '',
    };
    const blank = { rehearsal: null, appliedMs: 1, warnings: [], log: [] };
    history.store(
      [{ ...blank, id: history.newChangeId(), title: 'Report more often', state: 'applying', steps: [step] }],
      [],
    );
    history.close();
    const { page } = await openApp(path);
    await see(page.getByText('Change 1 is unfinished')).toBeVisible();
    await button(page, 'Show it').click();
    await see(stage(page)).toHaveText('Paused');
  });
});
