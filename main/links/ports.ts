import { readdir, readFile, realpath } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { PortInfo, SnifferProtocol } from '../../shared/model/sniffer';
import { serialBinding } from './serial';

/** The serial ports of this machine. */

interface FoundPort {
  path: string;
  /** `vendor:product`, in lower case. */
  usbId: string | null;
  label: string;
}

/** sensniff runs on boards that other firmware runs on too, so no USB identity gives it away. */
const SNIFFERS: Record<string, { protocol: SnifferProtocol; label: string }> = {
  '1915:154b': { protocol: 'nrf', label: 'nRF Sniffer for 802.15.4' },
};
/** From a tty up to its USB device: the port, the interface, the device. */
const USB_DEPTH = 3;

async function attribute(folder: string, name: string): Promise<string> {
  return (await readFile(join(folder, name), 'utf8').catch(() => '')).trim();
}

async function sysfsPort(ttys: string, name: string): Promise<FoundPort | null> {
  const path = `/dev/${name}`;
  let folder = await realpath(join(ttys, name, 'device')).catch(() => null);
  // Consoles have no device, and the kernel reserves ports of type 0 for which there is no chip.
  if (folder === null || (await attribute(join(ttys, name), 'type')) === '0') return null;
  for (let depth = 0; depth < USB_DEPTH; depth++, folder = dirname(folder)) {
    const vendor = await attribute(folder, 'idVendor');
    if (vendor === '') continue;
    const label = `${await attribute(folder, 'manufacturer')} ${await attribute(folder, 'product')}`.trim();
    return { path, usbId: `${vendor}:${await attribute(folder, 'idProduct')}`, label };
  }
  return { path, usbId: null, label: '' };
}

/** serialport's own list needs `udevadm`, which containers and small gateways lack. */
async function sysfsPorts(ttys: string): Promise<FoundPort[]> {
  const names = await readdir(ttys).catch(() => []);
  const ports = await Promise.all(names.map((name) => sysfsPort(ttys, name)));
  return ports.filter((port) => port !== null);
}

async function systemPorts(): Promise<FoundPort[]> {
  const binding = await serialBinding();
  return (await binding.list()).map(({ path, vendorId, productId, manufacturer }) => ({
    path,
    usbId: vendorId && productId ? `${vendorId}:${productId}`.toLowerCase() : null,
    label: manufacturer ?? '',
  }));
}

/** Known sniffers come first, then other USB devices. */
export async function listPorts(ttys = '/sys/class/tty'): Promise<PortInfo[]> {
  const found = process.platform === 'linux' ? await sysfsPorts(ttys) : await systemPorts();
  const place = ({ usbId }: FoundPort): number => (usbId === null ? 2 : usbId in SNIFFERS ? 0 : 1);
  return found
    .sort((a, b) => place(a) - place(b) || a.path.localeCompare(b.path, 'en', { numeric: true }))
    .map(({ path, usbId, label }) => {
      const sniffer = SNIFFERS[usbId ?? ''];
      const name = sniffer?.label ?? (label || 'Serial port');
      return {
        path,
        description: usbId === null ? name : `${name} (USB ${usbId})`,
        protocol: sniffer?.protocol ?? null,
      };
    });
}

/** What the USB identity of a port tells, under any of its names. */
export async function protocolOfPort(path: string): Promise<SnifferProtocol | null> {
  const device = await realpath(path).catch(() => path);
  const ports = await listPorts().catch(() => []);
  return ports.find((port) => port.path === device)?.protocol ?? null;
}
