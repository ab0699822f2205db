import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { DesktopBridge } from '../../shared/api';
import { describeInBrowser, enter, newPage, see, serve } from '../support/browser';
import { example } from '../support/product';

interface StandIn {
  meshwright: DesktopBridge;
  /** Sends the page one of the application's events. */
  tell: (name: string, argument: string) => void;
  unsavedCalls: unknown[];
}

/** Stands in for the preload script and the native save dialog; every other call goes to the real web host. */
function installBridge({ socketUrl, savePath }: { socketUrl: string; savePath: string }) {
  const socket = new WebSocket(socketUrl);
  const opened = new Promise((resolve) => (socket.onopen = resolve));
  let deliver: (message: string) => void;
  socket.onmessage = ({ data }) => deliver(data);
  const standIn: StandIn = {
    unsavedCalls: [],
    tell: (name, argument) => deliver(JSON.stringify({ t: 'q', m: name, a: [argument] })),
    meshwright: {
      onMessage: (listener) => (deliver = listener),
      post(message) {
        const { i, m, a } = JSON.parse(message);
        if (m === 'setUnsaved') standIn.unsavedCalls.push(a[0]);
        void opened.then(() =>
          m === 'chooseSavePath' ? deliver(JSON.stringify({ t: 's', i, r: savePath })) : socket.send(message),
        );
      },
    },
  };
  Object.assign(window, standIn);
}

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
