import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openingError } from './endpoint';
import { listPorts } from './ports';

it.runIf(process.platform === 'linux')('lists ports from sysfs, known sniffers first', async () => {
  const root = mkdtempSync(join(tmpdir(), 'meshwright-sysfs-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const folder = (path: string, files: Record<string, string> = {}) => {
    mkdirSync(join(root, path), { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(root, path, name), `${text}\n`);
    return join(root, path);
  };
  const tty = (name: string, device: string, files = {}) =>
    symlinkSync(folder(device), join(folder(`tty/${name}`, files), 'device'));
  folder('usb/1-1', {
    idVendor: '10c4',
    idProduct: 'ea60',
    manufacturer: 'Silicon Labs',
    product: 'Zolertia Firefly',
  });
  folder('usb/1-2', { idVendor: '1915', idProduct: '154b' });
  tty('ttyUSB0', 'usb/1-1/1-1:1.0/ttyUSB0');
  tty('ttyACM3', 'usb/1-2/1-2:1.0');
  tty('ttyS0', 'platform/uart/0', { type: '4' });
  tty('ttyS1', 'platform/uart/1', { type: '0' });
  folder('tty/console');

  expect(await listPorts(join(root, 'tty'))).toEqual([
    { path: '/dev/ttyACM3', description: 'nRF Sniffer for 802.15.4 (USB 1915:154b)', protocol: 'nrf' },
    { path: '/dev/ttyUSB0', description: 'Silicon Labs Zolertia Firefly (USB 10c4:ea60)', protocol: null },
    { path: '/dev/ttyS0', description: 'Serial port', protocol: null },
  ]);
  expect(await listPorts(join(root, 'absent'))).toEqual([]);
});

it.runIf(process.platform === 'linux')('tells a user who may not open a port which group to join', () => {
  const refusal = new Error('Error: Permission denied, cannot open /dev/ttyACM0');
  expect(openingError({ type: 'serial', path: '/dev/ttyACM0' }, refusal).message).toMatch(
    /ttyACM0: permission denied.*dialout/,
  );
});
