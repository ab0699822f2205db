import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  button,
  chooseFile,
  currentProject,
  describeInBrowser,
  downloaded,
  dropFile,
  enter,
  fileMenu,
  goTo,
  inspector,
  newPage,
  openApp,
  planStatus,
  see,
  serve,
} from '../support/browser';
import { installBridge, type StandIn } from '../support/browser-bridge';
import { findNode, placeOf } from '../support/browser-map';
import { example, scratchDirectory } from '../support/product';

const readProject = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

function paperWith(change: (project: ReturnType<typeof readProject>) => void) {
  const project = readProject(example('slicing-paper'));
  change(project);
  const path = join(scratchDirectory(), 'site.mesh.json');
  writeFileSync(path, JSON.stringify(project));
  return { path, project };
}

describeInBrowser('files', () => {
  it('saves what is being typed, keeps unknown fields, and reopens from the recent files', async () => {
    const { path, project } = paperWith((p) => {
      p.vendor = { order: 4711 };
      p.nodes[1].mounting = 'pipe';
    });
    const { page } = await openApp(path);
    await findNode(page, '2');
    await inspector(page).getByLabel('Name').fill('PT-7');
    await page.keyboard.press('Control+s');
    await see(page.getByText('Saved to')).toBeVisible();
    project.nodes[1].name = 'PT-7';
    expect(readProject(path)).toEqual(project);

    await fileMenu(page, 'Close project');
    await button(page, /site\.mesh\.json/).click();
    await see(planStatus(page)).toContainText('admitted');
    expect(await currentProject(page)).toEqual(project);
  });

  it('asks before unsaved work is lost, and before a file is replaced', async () => {
    const { page, server } = await openApp();
    const [dialog, taken] = [page.getByRole('dialog'), join(server.cwd, 'taken.mesh.json')];
    writeFileSync(taken, 'precious');
    await button(page, /^Ten nodes/).click();
    await enter(page.getByLabel('Project name'), 'Line 2');
    await fileMenu(page, 'New project');
    await button(dialog, 'Cancel').click();
    await see(page.getByRole('heading', { name: 'Line 2' })).toBeVisible();

    const leaving = page.waitForEvent('dialog');
    await page.close({ runBeforeUnload: true });
    expect((await leaving).type()).toBe('beforeunload');
    await (await leaving).dismiss();

    await fileMenu(page, 'Close project');
    await button(dialog, 'Save').click();
    await enter(dialog.getByLabel('File name or path'), 'missing/taken');
    await see(dialog.getByRole('alert')).toContainText('missing');
    await see(dialog.getByLabel('File name or path')).toHaveValue('missing/taken');
    await enter(dialog.getByLabel('File name or path'), 'taken');
    await see(dialog).toContainText('already exists');
    expect(readFileSync(taken, 'utf8')).toBe('precious');
    await button(dialog, 'Replace').click();
    await see(button(page, /^New project/)).toBeVisible();
    expect(readProject(taken).name).toBe('Line 2');
  });

  it('opens a dropped table, and shows why a file is refused', async () => {
    const { page } = await openApp();
    await button(page, /^Ten nodes/).waitFor();
    await dropFile(page, 'hall.csv', 'id;x;y\n1;0;0\n2;10,5;0\n3;21;0\n');
    await button(page.getByRole('dialog'), 'Continue').click();
    await see(inspector(page)).toContainText('3 nodes');
    await see(page.getByText('Unsaved')).toBeVisible();

    await chooseFile(page, () => fileMenu(page, 'Open…'), paperWith((p) => (p.version = 99)).path);
    await button(page.getByRole('dialog'), 'Don’t save').click();
    await see(page.getByRole('dialog')).toContainText(/site\.mesh\.json.*version/);
    await page.keyboard.press('Escape');
    await see(inspector(page)).toContainText('3 nodes');

    // With no name of its own, a project goes by that of its file.
    await enter(page.getByLabel('Project name'), '');
    await page.keyboard.press('Control+s');
    await enter(page.getByLabel('File name or path'), 'dozen');
    await see(page.getByText('Unsaved')).toBeHidden();
    const { name } = await downloaded(page, () => fileMenu(page, 'Export schedule as CSV'));
    expect(name).toBe('dozen-schedule.csv');
  });

  it('shows markup in names as text', async () => {
    const markup = '<img src=x onerror=alert(1)><b>bold</b>';
    const { path } = paperWith((p) => {
      p.name = p.description = p.nodes[7].name = p.flows[0].id = markup;
      p.flows.push({ id: `${markup}!`, from: 8, deadlineMs: 1 });
      p.events = [{ atS: 100, type: 'fail', node: 8 }];
    });
    const { page } = await openApp(path);
    const injected = page.locator('img[src=x], b');
    const { x, y } = await placeOf(page, 8);
    await page.mouse.click(x, y);
    await see(inspector(page).getByRole('heading', { name: markup })).toBeVisible();
    await see(page.getByRole('region', { name: 'Findings' })).toContainText(markup);
    await page.getByLabel('Speed').selectOption({ label: '100×' });
    await button(page, 'Run').click();
    // Wide enough for the table to show routes.
    await page.setViewportSize({ width: 1920, height: 700 });
    for (const view of ['Flows', 'Schedule', 'Monitor']) {
      await see(injected).toHaveCount(0);
      await goTo(page, view);
      await see(page.getByRole('main')).toContainText(markup);
    }
    await see(page.getByRole('region', { name: 'Events' })).toContainText(markup);
    await page.getByRole('img', { name: /^Latency/ }).hover();
    await see(injected).toHaveCount(0);
  });

  it('asks for the token, and keeps the project through a restart of the host', async () => {
    const [first, page] = await Promise.all([serve(), newPage(/WebSocket/)]);
    await page.goto(first.origin);
    await see(page.getByText('no access token')).toBeVisible();
    await page.goto(first.url);
    await button(page, /^Ten nodes/).click();
    await enter(page.getByLabel('Project name'), 'Kept');
    await first.stop();
    await see(page.getByRole('alert')).toContainText('connection to Meshwright is lost');
    expect((await currentProject(page)).name).toBe('Kept');

    await page.goto((await serve(['--port', new URL(first.url).port])).url);
    await see(page.getByRole('alert')).toBeHidden();
    await see(planStatus(page)).toContainText('5 of 5 flows admitted');
    await see(page.getByRole('heading', { name: 'Kept' })).toBeVisible();
  });
});

describeInBrowser('the page behind a desktop bridge', () => {
  it('obeys the native menu, saves through the native dialog, and reports unsaved work', async () => {
    const [{ origin, token, cwd }, page] = await Promise.all([serve(), newPage()]);
    const savePath = join(cwd, 'chosen.mesh.json');
    await page.addInitScript(installBridge, {
      socketUrl: `${origin.replace('http', 'ws')}/api?token=${token}`,
      savePath,
    });
    await page.goto(origin);
    const tell = (...event: [string, string]) =>
      page.evaluate((e) => (window as unknown as StandIn).tell(...e), event);

    await tell('openRequested', example('slicing-paper'));
    await enter(page.getByLabel('Project name'), 'Renamed');
    await tell('menuCommand', 'save-as');
    await see(page.getByText('Saved to')).toBeVisible();
    expect(JSON.parse(readFileSync(savePath, 'utf8')).name).toBe('Renamed');
    await tell('menuCommand', 'undo');
    await see(page.getByRole('heading', { level: 1 })).toContainText('Ten nodes');
    expect(await page.evaluate(() => (window as unknown as StandIn).unsavedCalls)).toEqual([
      true,
      false,
      true,
    ]);
  });
});
