import type { MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '../../../shared/api';

export interface MenuTarget {
  command: (command: MenuCommand) => void;
  /** Undoes or redoes typing in the focused text field. */
  editText: (action: 'undo' | 'redo') => void;
}

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

/**
 * The page sees a key first, and the menu gets it only if the page did not call `preventDefault`.
 * So a shortcut that both know acts once.
 */
export function menuTemplate(target: MenuTarget, platform: NodeJS.Platform): MenuItemConstructorOptions[] {
  const onMac = platform === 'darwin';
  const item = (label: string, command: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => {
      target.command(command);
    },
  });
  // The page lets these keys pass in a text field. Chromium then acts by itself, but on macOS the menu must.
  const historyItem = (
    label: string,
    action: 'undo' | 'redo',
    accelerator: string,
  ): MenuItemConstructorOptions => ({
    label,
    accelerator,
    registerAccelerator: false,
    click: (_item, _window, { triggeredByAccelerator }) => {
      if (onMac && triggeredByAccelerator) target.editText(action);
      else target.command(action);
    },
  });

  const file = [
    item('&New Project', 'new', 'CmdOrCtrl+N'),
    item('&Open…', 'open', 'CmdOrCtrl+O'),
    item('&Import…', 'import', 'CmdOrCtrl+I'),
    item('Open a Ca&pture…', 'open-capture'),
    SEPARATOR,
    item('&Save', 'save', 'CmdOrCtrl+S'),
    item('Save &As…', 'save-as', 'CmdOrCtrl+Shift+S'),
    SEPARATOR,
    item('Export Schedule as CSV…', 'export-csv'),
    item('Export Schedule as JSON…', 'export-json'),
    SEPARATOR,
    item('&Close', 'close', 'CmdOrCtrl+W'),
  ];
  const menus: MenuItemConstructorOptions[] = [
    { label: '&File', submenu: onMac ? file : [...file, { role: 'quit' }] },
    {
      label: '&Edit',
      submenu: [
        historyItem('&Undo', 'undo', 'CmdOrCtrl+Z'),
        historyItem('&Redo', 'redo', 'CmdOrCtrl+Shift+Z'),
        SEPARATOR,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&Simulation',
      submenu: [item('&Run or Pause', 'run', 'F5'), item('&Stop', 'stop', 'Shift+F5')],
    },
    {
      label: '&Network',
      submenu: [
        item('&Connect to the Gateway…', 'connect-gateway'),
        item('&Disconnect from the Gateway', 'disconnect-gateway'),
      ],
    },
    {
      label: '&Capture',
      submenu: [
        item('&Connect a Sniffer…', 'connect-sniffer'),
        item('&Record or Stop Recording', 'record'),
        SEPARATOR,
        item('&Keys and Contexts…', 'keys'),
        item('Save as &Project', 'save-project'),
      ],
    },
    {
      // No Reload: it would drop unsaved work without a question.
      label: '&View',
      submenu: [
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        SEPARATOR,
        { role: 'togglefullscreen' },
      ],
    },
  ];
  return onMac ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }] : menus;
}
