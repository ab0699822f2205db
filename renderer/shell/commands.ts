import type { MenuCommand } from '../../shared/api';
import { hasSchedule } from '../../shared/model/plan';
import { belongsToControl, isDialogOpen, shortcutOf, showShortcut } from '../components/keys';
import type { MenuItem } from '../components/menu';
import { newProject } from '../editing/settings';
import { onHostEvent } from '../host/connection';
import { useActions } from '../stores/actions';
import { useCapture } from '../stores/capture';
import { useControl } from '../stores/control';
import { useFiles } from '../stores/files';
import { useLive } from '../stores/live';
import { useMessages } from '../stores/messages';
import { useObserved } from '../stores/observed';
import { useProject } from '../stores/project';
import { useRun } from '../stores/run';
import { useSelection } from '../stores/selection';
import { useWorkspace } from '../stores/workspace';
import { currentViews } from '../views';

export interface Command {
  label: string;
  run: () => unknown;
  keys?: string[];
  /** Absent means whenever a project or a capture is open. */
  enabled?: () => boolean;
  /** Its keys work in a text field too. */
  whileTyping?: boolean;
}

type WindowCommand =
  'download' | 'notes' | 'select-all' | 'delete' | 'deselect' | 'inspector' | 'findings' | 'help';
export type CommandId = MenuCommand | WindowCommand | `view-${string}`;

type Commands = Partial<Record<CommandId, Command>>;

const NO_CONTROLLER =
  'Meshwright controls SDN-WISE networks, with or without TSCH. Choose one of those stacks in the project’s settings, or connect a sniffer to watch any other.';

function projectCommands(): Commands {
  const [project, files, run, selection] = [useProject(), useFiles(), useRun(), useSelection()];
  const [actions, workspace, control] = [useActions(), useWorkspace(), useControl()];
  const hasNodes = (): boolean => project.nodes.size > 0;
  const exporting = (format: 'csv' | 'json'): Command => ({
    label: `Export schedule as ${format.toUpperCase()}`,
    enabled: hasNodes,
    run: () => files.exportSchedule(format),
  });
  return {
    save: { label: 'Save', keys: ['Mod+S'], whileTyping: true, run: files.save },
    'save-as': { label: 'Save as…', keys: ['Mod+Shift+S'], whileTyping: true, run: files.saveAs },
    download: { label: 'Download a copy', run: files.downloadCopy },
    ...(hasSchedule(project.current) && { 'export-csv': exporting('csv'), 'export-json': exporting('json') }),
    notes: {
      label: 'Import notes',
      enabled: () => !!project.notes,
      run: () => (workspace.sheet = 'import-notes'),
    },
    'connect-gateway': {
      label: 'Connect to the gateway…',
      enabled: () => project.isOpen && !control.connected,
      run: () => {
        if (control.possible) workspace.sheet = 'gateways';
        else useMessages().showError('This stack has no live controller', NO_CONTROLLER);
      },
    },
    ...(control.connected && {
      'disconnect-gateway': { label: 'Disconnect from the gateway', run: control.leave },
    }),
    close: { label: 'Close project', run: () => files.replaceWith(null) },
    undo: { label: 'Undo', keys: ['Mod+Z'], run: project.undo },
    redo: { label: 'Redo', keys: ['Mod+Shift+Z', 'Mod+Y'], run: project.redo },
    'select-all': {
      label: 'Select all nodes',
      keys: ['Mod+A'],
      enabled: () => project.isOpen && workspace.viewId === 'network',
      run: () => {
        selection.selectNodes([...project.nodes.keys()]);
      },
    },
    delete: {
      label: 'Delete the selection',
      keys: ['Delete', 'Backspace'],
      // On a live map it would look like removing a node from the network.
      enabled: () => project.isOpen && (!control.connected || workspace.viewId === 'flows'),
      run: actions.deleteSelected,
    },
    deselect: { label: 'Select nothing', keys: ['Escape'], run: selection.clear },
    run: {
      label: 'Run or pause',
      keys: ['Space'],
      enabled: () => !control.connected && (hasNodes() || run.active),
      run: run.toggle,
    },
    stop: { label: 'Stop', keys: ['Shift+Space'], enabled: () => run.active, run: run.stop },
  };
}

function captureCommands(): Commands {
  const [capture, observed, live, files] = [useCapture(), useObserved(), useLive(), useFiles()];
  const hasFrames = (): boolean => !!capture.report?.frames;
  const saveFrames = { label: 'Save the frames…', enabled: hasFrames, run: live.saveFrames };
  return {
    save: { ...saveFrames, keys: ['Mod+S'], whileTyping: true },
    'save-as': saveFrames,
    'save-project': {
      label: 'Save as project',
      enabled: () => !!capture.report?.nodes.length,
      run: () => files.openObserved(observed.atS),
    },
    keys: { label: 'Keys and contexts…', keys: ['K'], run: () => (useWorkspace().sheet = 'keys') },
    record: {
      label: 'Record or stop recording',
      keys: ['R'],
      enabled: () => live.sniffing,
      run: live.toggleRecording,
    },
    close: { label: 'Close capture', run: () => files.replaceWith(null) },
    deselect: { label: 'Select nothing', keys: ['Escape'], run: observed.select.bind(null, null) },
    run: { label: 'Play or pause', keys: ['Space'], enabled: hasFrames, run: observed.togglePlaying },
    stop: { label: 'Stop sniffing', enabled: () => live.sniffing, run: live.stop },
  };
}

/** The one table behind the file menu, the native menu, the keyboard and the list of shortcuts, as it is now. */
export function currentCommands(): Commands {
  const [files, workspace] = [useFiles(), useWorkspace()];
  const always = (): boolean => true;
  const views = currentViews().map(({ id, title }, i): [string, Command] => [
    `view-${id}`,
    { label: `Go to ${title}`, keys: [String(i + 1)], run: workspace.showView.bind(null, id) },
  ]);
  return {
    new: { label: 'New project', enabled: always, run: () => files.replaceWith(newProject()) },
    open: {
      label: 'Open…',
      keys: ['Mod+O'],
      whileTyping: true,
      enabled: always,
      run: () => files.choose('project'),
    },
    import: { label: 'Import…', enabled: always, run: () => files.choose('import') },
    'open-capture': { label: 'Open a capture…', enabled: always, run: () => files.choose('capture') },
    'connect-sniffer': {
      label: 'Connect a sniffer…',
      enabled: always,
      run: () => (workspace.sheet = 'connect'),
    },
    ...(useCapture().isOpen ? captureCommands() : projectCommands()),
    ...Object.fromEntries(views),
    inspector: {
      label: 'Show or hide the inspector',
      keys: ['I'],
      run: () => (workspace.inspectorOpen = !workspace.inspectorOpen),
    },
    findings: {
      label: 'Show or hide the findings',
      keys: ['J'],
      run: () => (workspace.findingsOpen = !workspace.findingsOpen),
    },
    help: {
      label: 'Keyboard shortcuts',
      keys: ['?'],
      enabled: always,
      run: () => (workspace.sheet = 'shortcuts'),
    },
  };
}

function isEnabled(command: Command): boolean {
  return command.enabled?.() ?? (useProject().isOpen || useCapture().isOpen);
}

export function menuItemOf(command: Command): MenuItem {
  const shortcut = command.keys?.map(showShortcut)[0];
  return { label: command.label, run: command.run, disabled: !isEnabled(command), shortcut };
}

export function perform(command: Command | undefined): void {
  if (!command || !isEnabled(command) || isDialogOpen()) return;
  // A field commits when it loses the focus, and a save must include what was just typed.
  const field = document.activeElement;
  if (field instanceof HTMLInputElement) {
    field.blur();
    field.focus();
  }
  command.run();
}

/** Connects the keyboard and the native menu to the commands, for the life of the page. */
export function useShortcuts(): void {
  addEventListener('keydown', (event) => {
    const commands = currentCommands();
    const shortcut = shortcutOf(event);
    const command = Object.values(commands).find((each) => each?.keys?.includes(shortcut));
    if (!command || event.defaultPrevented) return;
    if (!command.whileTyping && (belongsToControl(event) || isDialogOpen() || !isEnabled(command))) return;
    event.preventDefault();
    if (!event.repeat || command === commands.undo || command === commands.redo) perform(command);
  });
  onHostEvent('menuCommand', (id) => {
    perform(currentCommands()[id]);
  });
}
