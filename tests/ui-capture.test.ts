import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { expect, it, onTestFinished } from 'vitest';
import type { CaptureReport } from '../shared/model/observed';
import {
  button,
  chooseFile,
  currentProject,
  dataSource,
  describeInBrowser,
  dropFile,
  enter,
  fileMenu,
  findings,
  goTo,
  inspector,
  newPage,
  openApp,
  planStatus,
  see,
  serve,
} from './support/browser';
import { drag, drawn, findNode, placeOf } from './support/browser-map';
import { describeWithReference, reference } from './support/needs';
import { example, runCli, scratchDirectory, spawnCli } from './support/product';
import { dataFrame, FakeMote, tcpBridge } from './support/pty';

const sample = (name: string) => reference(`samples/captures/${name}`);
const controls = (page: Page) => page.getByRole('group', { name: 'Capture', exact: true });
const moment = (page: Page) => page.getByRole('timer', { name: 'Time in the capture' });
const nodeCount = async (page: Page) => Object.keys((await drawn(page)).nodes).length;

const asksBeforeLeaving = (page: Page) =>
  page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

async function inspect(path: string): Promise<CaptureReport> {
  return JSON.parse((await runCli(['inspect', path, '--json'])).stdout);
}

/** The application, started on a capture. */
async function openCapture(path: string, tolerated?: RegExp) {
  const [server, page] = await Promise.all([serve([path]), newPage(tolerated)]);
  await page.goto(server.url);
  await see(controls(page)).toContainText(/^\s*Capture\s*[1-9][\d,]* frames/);
  return { page, server };
}

/** A sniffer on channel 20, on a free port of this machine. */
async function emulate(path: string) {
  const { child, output } = spawnCli([
    'emulate',
    path,
    '--sniffer',
    '--channel',
    '20',
    '--speed',
    '20',
    '--loop',
  ]);
  onTestFinished(() => void child.kill());
  await see.poll(() => output.stdout).toMatch(/Listening on \S+ /);
  return { address: /Listening on (\S+)/.exec(output.stdout)![1]!, unplug: () => child.kill() };
}

describeInBrowser('captures', () => {
  describeWithReference('of real networks', () => {
    it('leads from a finding about the whole capture to the latest, its frames, a project and a run', async () => {
      const path = sample('6lbr-non-consistent-dio.pcap');
      const [{ page }, report] = await Promise.all([openCapture(path), inspect(path)]);
      const { nodes, links } = await drawn(page);
      expect(Object.keys(nodes).sort()).toEqual(report.nodes.map(({ address }) => address).sort());
      for (const { address, parent, root } of report.nodes) {
        expect(nodes[address]!.classes.includes('root')).toBe(root);
        if (parent) expect(links).toContain([address, parent].sort().join('-'));
      }

      const finding = report.findings.find(({ message }) => message.includes('prefix'))!;
      await page.keyboard.press('Home');
      await see(moment(page)).toHaveText('0.0 s');
      await button(findings(page), /disagree on the prefix/).click();
      await see(moment(page)).toHaveText(`${report.durationS.toFixed(1)} s`);
      await see(inspector(page).getByRole('heading', { level: 2 })).toHaveText(finding.nodes[0]!);
      await page.keyboard.press('Home');
      await button(findings(page), `Show ${finding.frames.length} frames`).click();
      await see(page.getByRole('searchbox')).toHaveValue(`frame:${finding.frames.join()}`);
      await see(page.getByRole('row').filter({ hasText: 'DIO' })).toHaveCount(finding.frames.length);

      await button(page, 'Save as project').click();
      await see(page.getByRole('dialog')).toContainText(/Latest: \d+ nodes\s*As at [\d.]+ s: \d+ node/);
      const latestNodes = Number(/Latest: (\d+)/.exec(await page.getByRole('dialog').innerText())![1]);
      await page.keyboard.press('Enter');
      await see(page.getByRole('dialog')).toContainText('Assumed');
      await button(page.getByRole('dialog'), 'Continue').click();
      await see(page.getByText('Unsaved')).toBeVisible();
      const saved = (await currentProject(page)).nodes;
      expect(saved).toContainEqual(expect.objectContaining({ address: finding.nodes[0] }));
      expect(saved).toHaveLength(latestNodes);
      await see(planStatus(page)).toContainText('admitted');
      await button(page, 'Run').click();
      await see(dataSource(page)).toContainText('Simulation');
      await goTo(page, 'Packets');
      await see(page.getByRole('row').nth(1)).toBeVisible();
    });

    it('goes back in time with the picture keeping still, and reads the file again after a restart', async () => {
      const { page, server } = await openCapture(sample('contiki-ng-rpl-nonstoring-coap.pcap'), /WebSocket/);
      const address = '00:03:00:03:00:03:00:03';
      const [all, from] = [await nodeCount(page), await placeOf(page, address)];
      await drag(page, from, { x: from.x + 40, y: from.y - 20 });
      await page.keyboard.press('Home');
      await see.poll(() => nodeCount(page)).toBeLessThan(all);
      await page.keyboard.press('Space');
      await see(moment(page)).not.toHaveText('0.0 s');
      await page.keyboard.press('End');
      await see.poll(() => nodeCount(page)).toBe(all);
      await see(button(page, 'Play')).toBeVisible();
      expect((await placeOf(page, address)).x).toBeCloseTo(from.x + 40, -1);

      await server.stop();
      await see(page.getByRole('alert')).toContainText('connection to Meshwright is lost');
      await page.goto((await serve(['--port', new URL(server.url).port])).url);
      await see(page.getByRole('alert')).toBeHidden();
      await findNode(page, '03:00:03');
      await button(inspector(page), 'Show its frames').click();
      await see(page.getByRole('searchbox')).toHaveValue(`node:${address}`);
      await see(page.getByRole('row').nth(1)).toContainText('00:03');
    });

    it('leads to cells that are gone by the end, and makes a project at a finding’s moment if told to', async () => {
      const { page } = await openCapture(sample('6top-draft07.pcap'));
      await goTo(page, 'Schedule');
      await button(page, /^Show the cells at/).click();
      await see(page.getByText(/\d+ cells? seen/)).toBeVisible();

      const path = sample('6lbr-2013-06-24.pcap');
      await chooseFile(page, () => fileMenu(page, 'Import…'), path);
      await button(findings(page), /65:5f has been silent/).click();
      const { atS } = (await inspect(path)).findings.find(({ rule }) => rule === 'silent-node')!;
      await see(moment(page)).toHaveText(`${atS!.toFixed(1)} s`);
      await button(page, 'Save as project').click();
      const dialog = page.getByRole('dialog');
      const [latest, earlier] = (await dialog.innerText()).match(/\d+(?= node)/g)!.map(Number);
      expect(earlier).toBeLessThan(latest!);
      await button(dialog, /^As at/).click();
      await button(dialog, 'Continue').click();
      expect((await currentProject(page)).nodes).toHaveLength(earlier!);
    });

    it('decrypts with a key however it is typed, and shows or stores the key nowhere', async () => {
      const manifest = readFileSync(reference('samples/MANIFEST.tsv'), 'utf8');
      const key = /wisun-join.*\b([0-9a-f]{32})\b/.exec(manifest)![1]!;
      const { page } = await openCapture(sample('wisun-join-encrypted.pcapng'));
      const [dialog, field] = [page.getByRole('dialog'), page.getByLabel('Key 1', { exact: true })];
      await button(findings(page), 'Enter a key…').click();
      await see(field).toHaveAttribute('type', 'password');
      await enter(field, key.slice(2));
      await see(dialog.getByRole('alert')).toHaveText('Key 1 needs 32 hexadecimal digits, and has 30.');
      await enter(field, '0'.repeat(32));
      await see(findings(page)).toContainText('no key fits');

      await page.keyboard.press('k');
      await enter(field, ` 0x${key.toUpperCase().replaceAll(/..(?!$)/g, '$&:')}`);
      await see(inspector(page)).toContainText('Decrypted');
      await see(button(inspector(page), /^DIO/)).toContainText('3');
      await see(button(findings(page), 'Enter a key…')).toBeHidden();
      expect(`${await page.content()}${page.url()}`.toLowerCase()).not.toContain(key.slice(0, 12));
      expect(await page.evaluate(() => localStorage.length + sessionStorage.length)).toBe(0);
    });

    it('finds the channel of a live sniffer, records, and asks before frames are lost', async () => {
      const [{ page, server }, sniffer] = await Promise.all([
        openApp(),
        emulate(sample('foren6-rpl-collect.pcap')),
      ]);
      const dialog = page.getByRole('dialog');
      await button(page, /^Connect a sniffer/).click();
      await enter(dialog.getByLabel('Port', { exact: true }), join(server.cwd, 'no-such-port'));
      await see(dialog.getByRole('alert')).toContainText('no-such-port');
      await button(dialog, 'TCP').click();
      await dialog.getByLabel('Channel').fill('11');
      await enter(dialog.getByLabel('Address'), sniffer.address);
      await see(dataSource(page)).toHaveText(/Live\s*Listening/);
      await see(page.getByText('Nothing heard yet')).toBeVisible();

      await goTo(page, 'Channels');
      await page.getByLabel('Time on each channel').selectOption({ label: '250 ms each' });
      await button(page, 'Survey the channels').click();
      await button(page, 'Listen on 20').click();
      await goTo(page, 'Network');
      await see.poll(() => nodeCount(page)).toBeGreaterThan(3);
      await fileMenu(page, 'New project');
      await see(dialog).toContainText(/live frames will be lost/);
      await button(dialog, 'Cancel').click();

      await button(page, 'Record…').click();
      await enter(dialog.getByLabel('File name or path'), 'plant');
      await see(button(page, 'Stop recording')).toBeVisible();
      expect(await asksBeforeLeaving(page)).toBe(true);
      sniffer.unplug();
      await see(dataSource(page)).toContainText('Reconnecting');
      await see(page.getByRole('status').filter({ hasText: 'connection is lost' })).toBeVisible();
      await button(page, 'Stop').click();
      await see(dataSource(page)).toHaveText(/Capture\s*Stopped/);
      const { frames } = await inspect(join(server.cwd, 'plant.pcapng'));
      await see(controls(page)).toContainText(`${frames.toLocaleString('en-US')} frames`);
      expect(await asksBeforeLeaving(page)).toBe(false);

      await fileMenu(page, 'Close capture');
      await button(page, /^plant\.pcapng/).click();
      await see(page.getByRole('heading', { level: 1 })).toHaveText('plant.pcapng');
    });
  });

  it('says what is wrong with a file that is only named like a capture, or holds no frames', async () => {
    const [{ page }, empty] = [
      await openApp(example('slicing-paper')),
      join(scratchDirectory(), 'empty.pcap'),
    ];
    await dropFile(page, 'junk.PCAP.gz', '\0\x01\x02 neither text nor frames');
    await see(page.getByRole('dialog')).toContainText(/junk\.PCAP\.gz.*pcapng/);
    await page.keyboard.press('Escape');

    writeFileSync(empty, Buffer.from('d4c3b2a1020004000000000000000000ffff0000c3000000', 'hex'));
    await chooseFile(page, () => fileMenu(page, 'Import…'), empty);
    await see(page.getByText('No IEEE 802.15.4 frames')).toBeVisible();
    await page.keyboard.press('j');
    await see(findings(page)).toContainText('There are no frames to check.');
  });

  it('lights the link of a finding, and opens Channels for a jammed one', async () => {
    const record = async (name: string, event: object) => {
      const site = JSON.parse(readFileSync(example(name), 'utf8'));
      const [project, path] = ['site.mesh.json', 'twin.pcapng'].map((name) => join(scratchDirectory(), name));
      writeFileSync(project!, JSON.stringify({ ...site, events: [{ atS: 0, ...event }] }));
      await runCli(['simulate', project!, '--duration', '60', '--seed', '1', '--pcap', path!]);
      return path!;
    };
    const { page } = await openCapture(
      await record('slicing-paper', { type: 'link', a: 8, b: 2, pdr: 0.4, pdrBack: 1 }),
    );
    await button(findings(page), /0x0008 refuses frames from 0x000a/).click();
    await see.poll(async () => (await drawn(page)).litLinks).toEqual(['0x0008-0x000a']);
    const { nodes } = await drawn(page);
    expect(nodes['0x0008']!.classes).toContain('flagged');
    expect(nodes['0x0009']!.classes).not.toContain('flagged');

    const jammed = await record('brewery', { type: 'jam', channels: [15], loss: 0.8 });
    await chooseFile(page, () => fileMenu(page, 'Import…'), jammed);
    await button(findings(page), /Channel 15 loses/).click();
    await see(page.getByRole('table', { name: 'Traffic' })).toContainText(/\d\.\d %/);
    await see(page.getByRole('table', { name: 'Traffic' })).not.toContainText(/\.\d\d %/);
  });

  it('says that a network hops, counts live frames as kept once Packets has saved them all, and warns of garbage', async () => {
    const mote = new FakeMote('sensniff');
    mote.onTuned = (channel) => [12, 17, 25].includes(channel) && mote.hear(dataFrame(channel));
    let garble = () => {};
    const { port } = await tcpBridge((socket) => {
      mote.attach({ input: socket, output: socket });
      garble = () => void socket.write(Buffer.alloc(200, 0x9d));
    });
    const { page } = await openApp();
    const dialog = page.getByRole('dialog');
    await button(page, /^Connect a sniffer/).click();
    await button(dialog, 'TCP').click();
    await enter(dialog.getByLabel('Address'), `127.0.0.1:${port}`);
    await goTo(page, 'Channels');
    await page.getByLabel('Time on each channel').selectOption({ label: '250 ms each' });
    await button(page.getByRole('main'), 'Survey the channels').click();
    await see(page.getByText('PAN 0xabcd was heard on 3 channels: the network hops')).toBeVisible();

    await see(controls(page)).toContainText('3 frames');
    await goTo(page, 'Packets');
    for (const [filter, asks] of [
      ['channel:12', true],
      ['', false],
    ] as const) {
      await enter(page.getByRole('searchbox'), filter);
      await see(page.getByRole('row')).toHaveCount(filter ? 2 : 4);
      await button(page, /as pcapng/).click();
      await enter(dialog.getByLabel('File name or path'), `kept${filter.length}`);
      await see(page.getByText(`kept${filter.length}.pcapng`)).toBeVisible();
      expect(await asksBeforeLeaving(page)).toBe(asks);
    }

    garble();
    await see(page.getByRole('status').filter({ hasText: 'Reset the device' })).toBeVisible();
    await see(dataSource(page)).toHaveClass(/troubled/);
  });

  it('uploads a capture of the twin in pieces, shows its cells, and stays put when a file is refused', async () => {
    const path = join(scratchDirectory(), 'twin.pcapng');
    const [{ page }] = await Promise.all([
      openApp(example('slicing-paper')),
      runCli(['simulate', example('slicing-paper'), '--duration', '20', '--seed', '1', '--pcap', path]),
    ]);
    // Two sections, with enough blocks of a private type between them to need a second piece.
    const [section, { frames }, filler] = [readFileSync(path), await inspect(path), Buffer.alloc(2 ** 16)];
    filler.writeUInt32LE(0x8000_0001);
    for (const at of [4, filler.length - 4]) filler.writeUInt32LE(filler.length, at);
    writeFileSync(path, Buffer.concat([section, ...Array(50).fill(filler), section]));
    const dialog = page.getByRole('dialog');

    await enter(page.getByLabel('Project name'), 'Edited');
    await dropFile(page, 'broken.pcapng', '\n\r\r\nnot a capture after all');
    await button(dialog, 'Don’t save').click();
    await see(dialog).toContainText('broken.pcapng');
    await page.keyboard.press('Escape');
    await see(page.getByRole('heading', { level: 1 })).toHaveText('Edited');

    await chooseFile(page, () => fileMenu(page, 'Import…'), path);
    await button(dialog, 'Don’t save').click();
    await see(controls(page)).toContainText(`${(2 * frames).toLocaleString('en-US')} frames`);
    await see(page.getByRole('navigation')).toHaveText(/Network\s*Schedule\s*Channels\s*Packets/);
    await goTo(page, 'Schedule');
    await page.getByRole('application').press('ArrowRight');
    await see(inspector(page)).toContainText('Learnt from');

    await dropFile(page, 'broken.pcapng', '\n\r\r\nnot a capture after all');
    await button(dialog, 'Close').click();
    await goTo(page, 'Channels');
    await button(page, /^Show the frames of channel/)
      .first()
      .click();
    await see(page.getByRole('row').nth(1)).toBeVisible();
  });
});
