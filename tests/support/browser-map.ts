import type { Page } from '@playwright/test';
import type { Core } from 'cytoscape';

export const siteMap = (page: Page) => page.getByRole('application', { name: /^Map of the/ });

/** What the map's canvas shows, read from the instance that Cytoscape keeps on its container. */
export function drawn(page: Page) {
  return siteMap(page).evaluate(async (container: HTMLElement & { _cyreg: { cy: Core } }) => {
    // The map measures itself in one frame and draws in the next.
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const { cy } = container._cyreg;
    const { left, top } = container.getBoundingClientRect();
    const nodes = cy.nodes().map((node) => {
      const { x, y } = node.renderedPosition();
      return [node.id(), { x: left + x, y: top + y, classes: node.classes() }] as const;
    });
    const ids = (selector: string) =>
      cy
        .edges(selector)
        .map((edge) => edge.id())
        .sort();
    return { nodes: Object.fromEntries(nodes), links: ids('edge'), litLinks: ids('.lit') };
  });
}

export async function placeOf(page: Page, node: number | string) {
  return (await drawn(page)).nodes[node]!;
}

export async function drag(page: Page, from: { x: number; y: number }, to: { x: number; y: number }) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 5 });
  await page.mouse.up();
}

/** Selects a node from the keyboard. */
export async function findNode(page: Page, name: string, key: 'Enter' | 'Shift+Enter' = 'Enter') {
  await siteMap(page).press('/');
  await page.keyboard.type(name);
  await page.keyboard.press(key);
}
