import { expect, it } from 'vitest';
import {
  button,
  currentProject,
  describeInBrowser,
  downloaded,
  enter,
  goTo,
  openApp,
  see,
} from './support/browser';
import { example } from './support/product';

describeInBrowser('the Compare view', () => {
  it('compares route updates, applies one, and knows when its results are stale', async () => {
    const { page } = await openApp(example('route-updates'));
    const view = page.getByRole('main');
    const before = await currentProject(page);
    await goTo(page, 'Compare');
    await button(view, 'Controller').click();
    await button(view, 'Timer').click();
    await enter(view.getByLabel('Seeds', { exact: true }), '3');

    await enter(view.getByLabel('Duration'), '30000000');
    await button(view, 'Compare').click();
    await see(view).toContainText('0 of 6 runs');
    await page.keyboard.press('Escape');
    await see(view).toContainText('Which setting is better?');

    await enter(view.getByLabel('Duration'), '300');
    await button(view, 'Compare').click();
    await see(view.getByRole('row', { name: /^Packets lost/ })).toContainText(/\d ± \d.*worse/);
    await view.getByRole('group', { name: 'Results' }).press('ArrowDown');
    await see(view.getByRole('img', { name: /^Packets delivered: Confirmed \d.*Trickle \d/ })).toBeVisible();
    const { text } = await downloaded(page, () => page.keyboard.press('e'));
    expect(text).toContain('routeUpdate=trickle,A relay drives away,control.request,3,');

    await button(view, 'Use this variant').click();
    expect(await currentProject(page)).toEqual({ ...before, routeUpdate: 'trickle' });
    await see(page.getByText('The project now has “Route updates: Trickle”.')).toBeVisible();
    await see(view).not.toContainText('has changed');
    await button(page, 'Undo').click();
    expect(await currentProject(page)).toEqual(before);
    await enter(page.getByLabel('Project name'), 'Edited');
    await see(view).toContainText('The project has changed since these results.');
  });
});
