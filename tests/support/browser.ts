import {
  chromium,
  expect as playwrightExpect,
  type BrowserContext,
  type Locator,
  type Page,
} from '@playwright/test';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { describeNeeding } from './needs';
import { startServe } from './product';

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const PATIENCE_MS = 30_000;

const executablePath =
  process.env.MESHWRIGHT_CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((directory) => BROWSER_NAMES.map((name) => join(directory, name)))
    .find((path) => existsSync(path));

export const describeInBrowser = describeNeeding(
  'Chromium on PATH or in MESHWRIGHT_CHROMIUM',
  !!executablePath,
);

/** Playwright's assertions, which wait for the page. */
export const see = playwrightExpect.configure({ timeout: PATIENCE_MS });

/** One window for a test file, as opening one costs more than most tests. Each test has its own origin anyway. */
let sharedWindow: Promise<BrowserContext> | undefined;
afterAll(async () => (await sharedWindow)?.browser()?.close());

async function openWindow() {
  // With no graphics card, Chromium would emulate one, which is slower than painting without.
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  const context = await browser.newContext({ viewport: { width: 1100, height: 700 } });
  context.setDefaultTimeout(PATIENCE_MS);
  // A blank tab keeps the window open between tests.
  await context.newPage();
  return context;
}

/** A page that fails its test on any script or console error, content-policy violations included. */
export async function newPage(tolerated?: RegExp) {
  const page = await (await (sharedWindow ??= openWindow())).newPage();
  // Listening from the start, so that no file dialog can open before Playwright intercepts them.
  page.on('filechooser', () => {});
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    if (message.type() === 'error' && !tolerated?.test(message.text())) errors.push(message.text());
  });
  await page.addInitScript(() => {
    addEventListener('securitypolicyviolation', (event) =>
      console.error(`Blocked: ${event.violatedDirective}`),
    );
  });
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  return page;
}

export async function serve(args: string[] = []) {
  const server = await startServe(args);
  onTestFinished(async () => void (await server.stop()));
  return server;
}

/** The application on a host of its own: at the start screen, or with a file open and planned. */
export async function openApp(file?: string) {
  const [server, page] = await Promise.all([serve(file ? [file] : []), newPage()]);
  await page.goto(server.url);
  if (file) await see(planStatus(page)).toContainText(/admitted|No flows/);
  // The start screen is centred, so its buttons move when the examples arrive.
  else await see(page.getByText(/\d+ nodes/).first()).toBeVisible();
  return { page, server };
}

export const button = (scope: Page | Locator, name: string | RegExp) =>
  scope.getByRole('button', { name, exact: true });
export const inspector = (page: Page) => page.getByRole('complementary', { name: 'Inspector' });
export const planStatus = (page: Page) => page.getByRole('status', { name: 'Plan status' });
export const dataSource = (page: Page) => page.getByRole('status', { name: 'Data source' });
export const findings = (page: Page) => page.getByRole('region', { name: 'Findings' });
export const flowRow = (page: Page, id: string) => page.getByRole('row', { name: id, exact: true });

export const sidewaysScrollPx = (page: Page) =>
  page.getByRole('grid').evaluate((table) => table.scrollWidth - table.clientWidth);

export function goTo(page: Page, view: string) {
  return button(page.getByRole('navigation'), view).click();
}

export async function fileMenu(page: Page, item: string) {
  await button(page, 'File').click();
  await page.getByRole('menuitem', { name: item, exact: true }).click();
}

export async function enter(field: Locator, text: string) {
  await field.fill(text);
  await field.press('Enter');
}

export async function chooseFile(page: Page, opener: () => Promise<void>, path: string) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), opener()]);
  await chooser.setFiles(path);
}

export async function dropFile(page: Page, name: string, content: string) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.content], file.name));
      return transfer;
    },
    { name, content },
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

export async function downloaded(page: Page, trigger: () => Promise<void>) {
  const [download] = await Promise.all([page.waitForEvent('download'), trigger()]);
  return { name: download.suggestedFilename(), text: await readFile(await download.path(), 'utf8') };
}

/** The project as it would be saved now. */
export async function currentProject(page: Page) {
  return JSON.parse((await downloaded(page, () => fileMenu(page, 'Download a copy'))).text);
}
