import type { Page } from '@playwright/test';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openCapture } from '../main/formats/capture/read';
import { PcapngWriter } from '../main/formats/capture/write';
import { button, describeInBrowser, enter, goTo, newPage, see, serve } from './support/browser';
import { describeWithReference, reference } from './support/needs';
import { example, scratchDirectory } from './support/product';

const list = (page: Page) => page.getByRole('grid', { name: 'Frames' });
const numbers = (page: Page) => list(page).locator('.number');
const selected = (page: Page) => list(page).locator('[aria-selected="true"] .number');
const count = (page: Page) => page.locator('[data-count]');
const filterBox = (page: Page) => page.getByRole('searchbox', { name: 'Filter frames' });
const field = (page: Page, name: RegExp) => page.getByRole('treeitem', { name });
const markedBytes = (page: Page) => page.locator('.digits .chosen');

async function openPackets(file: string) {
  const [server, page] = await Promise.all([serve([file]), newPage()]);
  await page.goto(server.url);
  await goTo(page, 'Packets');
  return { page, server };
}

/** Data frames to node 0x0001. Every thousandth is from 0x0003, and the rest from 0x0002. */
function longCapture(frames: number) {
  const path = join(scratchDirectory(), 'long.pcapng');
  const writer = new PcapngWriter(path);
  for (let number = 1; number <= frames; number++) {
    const bytes = Uint8Array.of(0x41, 0x88, number, 0xcd, 0xab, 1, 0, number % 1000 ? 2 : 3, 0);
    const unmeasured = { channel: null, rssi: null, lqi: null, asn: null, sniffer: 0, truncated: false };
    writer.write({ ...unmeasured, number, timeUs: number * 10_000, bytes, fcs: 'good' });
  }
  writer.close();
  return path;
}

describeInBrowser('the Packets view', () => {
  it('moves exactly through a long capture, filters it, and saves what matches', async () => {
    const { page, server } = await openPackets(longCapture(50_000));
    await see(count(page)).toHaveText('50,000 frames');
    await see(selected(page)).toHaveText('1');
    await see(list(page).getByRole('columnheader')).not.toContainText(['Ch.']);

    await list(page).hover();
    await page.mouse.wheel(0, 22 * 1000);
    await see(numbers(page).first()).toHaveText('1001');
    await list(page).press('ArrowDown');
    await see(selected(page)).toHaveText('2');
    await list(page).locator('.thumb').hover();
    await page.mouse.down();
    await page.mouse.move(0, 699);
    await page.mouse.up();
    await see(numbers(page).last()).toHaveText('50000');
    for (const key of ['Home', 'PageDown', 'ArrowDown', 'PageUp']) await page.keyboard.press(key);
    await see(selected(page)).toHaveText('2');

    await page.keyboard.press('g');
    await page.keyboard.type('31,416\n');
    await see(page.getByRole('region', { name: 'Frame 31416' })).toBeVisible();
    await filterBox(page).fill('form:3');
    await see(page.getByRole('alert')).toHaveText('“form” is not a field. Did you mean “from”?');
    await see(selected(page)).toHaveText('31416');
    await enter(filterBox(page), 'from:3');
    await see(count(page)).toHaveText('50 of 50,000 frames');
    await see(selected(page)).toHaveText('32000');

    await button(page, 'Save as pcapng').click();
    await enter(page.getByLabel('File name or path'), 'third');
    await see(page.getByText(/^Saved to/)).toBeVisible();
    const senders = [];
    for await (const batch of openCapture(join(server.cwd, 'third.pcapng'))) {
      senders.push(...batch.map(({ bytes }) => bytes[7]));
    }
    expect(senders).toEqual(Array(50).fill(3));
  });

  describeWithReference('of a real capture', () => {
    it('ties fields to their bytes, keeps folds from frame to frame, and copies hex', async () => {
      const { page } = await openPackets(reference('samples/captures/foren6-rpl-collect.pcap'));
      await see(count(page)).toHaveText('17,546 frames');
      await enter(page.getByLabel('Go to frame'), '2000');
      await field(page, /^Rank 1792/).click();
      await see(markedBytes(page)).toHaveText(['07', '00']);

      await page.locator('.digits [data-at="4"]').click();
      await see(field(page, /^Destination PAN 0xabcd/)).toHaveAttribute('aria-selected', 'true');
      await list(page).press('ArrowDown');
      await see(page.getByRole('region', { name: 'Frame 2001' })).toBeVisible();
      await see(markedBytes(page)).toHaveText(['cd', 'ab']);
      for (const key of ['Enter', 'c', 'ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
      await see(field(page, /^IEEE 802\.15\.4/)).toHaveAttribute('aria-expanded', 'false');
      await filterBox(page).press('ControlOrMeta+v');
      await see(filterBox(page)).toHaveValue('cdab');

      // As many as tshark counts.
      await enter(filterBox(page), 'dio or dis');
      await see(count(page)).toHaveText('6,801 of 17,546 frames');
      await button(page, 'No acks').click();
      await see(filterBox(page)).toHaveValue('(dio or dis) -ack');
    });
  });

  it("follows a simulation's frames until the user looks away, and starts afresh with a new run", async () => {
    const { page } = await openPackets(example('brewery'));
    const kept = async () => parseInt((await count(page).innerText()).replaceAll(',', '')) || 0;
    const grown = async () => {
      const before = await kept();
      await see.poll(kept).toBeGreaterThan(before + 100);
    };
    await button(page, 'Run the simulation').click();
    await grown();
    await see(list(page)).toContainText('Gateway, ');

    await list(page).hover();
    await page.mouse.wheel(0, -500);
    await see(button(page, 'Follow')).toHaveAttribute('aria-pressed', 'false');
    await grown();
    const held = await numbers(page).allInnerTexts();
    await grown();
    expect(await numbers(page).allInnerTexts()).toEqual(held);

    await list(page).press('End');
    await grown();
    await button(page, 'Pause').click();
    await see.poll(async () => Number(await numbers(page).last().innerText()) - (await kept())).toBe(0);

    await enter(filterBox(page), 'frame<4');
    await see(numbers(page)).toHaveText(['1', '2', '3']);
    await list(page).press('Home');
    await see(page.getByRole('tree')).toBeVisible();
    await button(page, 'Stop').click();
    await button(page, 'Run the simulation').click();
    await see(count(page)).toContainText('3 of');
    await see(page.getByRole('tree')).toBeHidden();
  });
});
