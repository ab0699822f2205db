import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  button,
  currentProject,
  describeInBrowser,
  enter,
  goTo,
  inspector,
  openApp,
  see,
} from '../support/browser';
import { drag, drawn, findNode, placeOf, siteMap } from '../support/browser-map';
import { example, scratchDirectory } from '../support/product';

describeInBrowser('the map', () => {
  it('draws a site with the mouse, and undoes and redoes each step', async () => {
    const { page } = await openApp();
    const links = async () => (await drawn(page)).links;
    await button(page, /^New project/).click();
    await siteMap(page).dblclick({ position: { x: 150, y: 300 } });
    await button(page, 'Add node').click();
    for (const x of [270, 390]) await siteMap(page).click({ position: { x, y: 300 } });
    await page.keyboard.press('Escape');
    expect(await links()).toEqual(['1-2', '2-3']);

    const third = await placeOf(page, 3);
    await drag(page, third, { x: third.x + 200, y: third.y });
    expect(await links()).toEqual(['1-2']);
    await see.poll(async () => (await placeOf(page, 3)).classes).toContain('cut');

    await button(page, 'Link').click();
    await drag(page, await placeOf(page, 1), await placeOf(page, 3));
    await see(page.getByText('Links are now a list')).toBeVisible();
    expect(await links()).toEqual(['1-2', '1-3']);

    await page.keyboard.press('Control+z');
    await page.keyboard.press('Control+z');
    expect(await placeOf(page, 3)).toMatchObject({ x: third.x, y: third.y });
    expect(await links()).toEqual(['1-2', '2-3']);
    await page.keyboard.press('Control+Shift+z');
    await page.keyboard.press('Control+y');
    expect(await links()).toEqual(['1-2', '1-3']);
  });

  it('moves and deletes a boxed group in one step each, and edits from the keyboard', async () => {
    const { page } = await openApp(example('slicing-paper'));
    const before = await currentProject(page);
    const [nine, ten] = [await placeOf(page, 9), await placeOf(page, 10)];
    await page.keyboard.down('Shift');
    await drag(page, { x: ten.x + 30, y: ten.y - 30 }, { x: nine.x - 20, y: nine.y + 20 });
    await page.keyboard.up('Shift');
    await see(inspector(page).getByRole('heading', { name: '2 nodes' })).toBeVisible();

    await drag(page, ten, { x: ten.x, y: ten.y - 40 });
    expect((await placeOf(page, 9)).y).toBeCloseTo(nine.y - 40, 0);
    await page.keyboard.press('Delete');
    const after = await currentProject(page);
    expect([after.nodes.length, after.links.length, after.flows.length]).toEqual([8, 11, 0]);

    await button(page, 'Undo').click();
    await button(page, 'Undo').click();
    expect(await currentProject(page)).toEqual(before);
    await see(page.getByText('Unsaved')).toBeHidden();

    // The keyboard alone finds, links and nudges nodes, and a text field keeps its own keys.
    await findNode(page, '4');
    await findNode(page, '9', 'Shift+Enter');
    await page.keyboard.press('l');
    await enter(inspector(page).getByLabel('Delivery (%)'), '80');
    await findNode(page, '4');
    await page.keyboard.press('Shift+ArrowLeft');
    await inspector(page).getByLabel('Name').pressSequentially('Tank 22');
    await page.keyboard.press('Backspace');
    await page.keyboard.press('Enter');

    const { nodes, links } = await currentProject(page);
    expect(links.at(-1)).toEqual({ a: 4, b: 9, pdr: 0.8 });
    expect(nodes[3]).toEqual({ id: 4, name: 'Tank 2', x: 20, y: 72 });

    // The map fits a window that grew behind its back.
    const heightPx = async () => {
      const ys = Object.values((await drawn(page)).nodes).map(({ y }) => y);
      return Math.max(...ys) - Math.min(...ys);
    };
    const smallPx = await heightPx();
    await goTo(page, 'Flows');
    await page.setViewportSize({ width: 1440, height: 900 });
    await goTo(page, 'Network');
    await see.poll(heightPx).toBeGreaterThan(smallPx * 1.2);
  });

  it('lays out a project with no positions, without changing it', async () => {
    const path = join(scratchDirectory(), 'bare.mesh.json');
    const nodes = [{ id: 1, role: 'root' }, { id: 2 }, { id: 3 }];
    const links = [
      { a: 1, b: 2 },
      { a: 2, b: 3 },
      { a: 1, b: 3, pdr: 0 },
    ];
    writeFileSync(path, JSON.stringify({ version: 1, stack: 'sdn-wise-tsch', nodes, links }));
    const { page } = await openApp(path);
    await see.poll(async () => (await drawn(page)).links).toEqual(['1-2', '2-3']);
    expect(new Set(Object.values((await drawn(page)).nodes).map(({ x, y }) => `${x} ${y}`)).size).toBe(3);
    await see(page.getByText('Not to scale')).toBeVisible();
    expect((await currentProject(page)).nodes).toEqual(nodes);
  });
});
