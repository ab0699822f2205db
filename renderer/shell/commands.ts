import type { MenuCommand } from '../../shared/api';
import { belongsToControl, isDialogOpen, shortcutOf, showShortcut } from '../components/keys';
import type { MenuItem } from '../components/menu';
import { newProject } from '../editing/settings';
import { onHostEvent } from '../host/connection';
import { useActions } from '../stores/actions';
import { useFiles } from '../stores/files';
import { useProject } from '../stores/project';
import { useRun } from '../stores/run';
import { useSelection } from '../stores/selection';
import { useWorkspace } from '../stores/workspace';
import { VIEWS } from '../views';

export interface Command {
  label: string;
  run: () => unknown;
  keys?: string[];
  /** Absent means whenever a project is open. */
  enabled?: () => boolean;
  /** Its keys work in a text field too. */
  whileTyping?: boolean;
}

type WindowCommand =
  'download' | 'notes' | 'select-all' | 'delete' | 'deselect' | 'inspector' | 'findings' | 'help';
export type CommandId = MenuCommand | WindowCommand | `view-${string}`;

/** The one table behind the file menu, the native menu, the keyboard and the list of shortcuts. */
export function useCommands(): Record<CommandId, Command> {
  const [project, files, run, selection] = [useProject(), useFiles(), useRun(), useSelection()];
  const [actions, workspace] = [useActions(), useWorkspace()];
  const always = (): boolean => true;
  const hasNodes = (): boolean => project.nodes.size > 0;
  const views = VIEWS.map(({ id, title }, i): [string, Command] => [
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
    save: { label: 'Save', keys: ['Mod+S'], whileTyping: true, run: files.save },
    'save-as': { label: 'Save as…', keys: ['Mod+Shift+S'], whileTyping: true, run: files.saveAs },
    download: { label: 'Download a copy', run: files.downloadCopy },
    'export-csv': {
      label: 'Export schedule as CSV',
      enabled: hasNodes,
      run: () => files.exportSchedule('csv'),
    },
    'export-json': {
      label: 'Export schedule as JSON',
      enabled: hasNodes,
      run: () => files.exportSchedule('json'),
    },
    notes: {
      label: 'Import notes',
      enabled: () => !!project.notes,
      run: () => (workspace.sheet = 'import-notes'),
    },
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
    delete: { label: 'Delete the selection', keys: ['Delete', 'Backspace'], run: actions.deleteSelected },
    deselect: { label: 'Select nothing', keys: ['Escape'], run: selection.clear },
    run: { label: 'Run or pause', keys: ['Space'], enabled: () => hasNodes() || run.active, run: run.toggle },
    stop: { label: 'Stop', keys: ['Shift+Space'], enabled: () => run.active, run: run.stop },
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
  return command.enabled?.() ?? useProject().isOpen;
}

export function menuItemOf(command: Command): MenuItem {
  const shortcut = command.keys?.map(showShortcut)[0];
  return { label: command.label, run: command.run, disabled: !isEnabled(command), shortcut };
}

function perform(command: Command): void {
  if (!isEnabled(command) || isDialogOpen()) return;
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
  const commands = useCommands();
  addEventListener('keydown', (event) => {
    const shortcut = shortcutOf(event);
    const command = Object.values(commands).find(({ keys }) => keys?.includes(shortcut));
    if (!command || event.defaultPrevented) return;
    if (!command.whileTyping && (belongsToControl(event) || isDialogOpen() || !isEnabled(command))) return;
    event.preventDefault();
    if (!event.repeat || command === commands.undo || command === commands.redo) perform(command);
  });
  onHostEvent('menuCommand', (id) => {
    perform(commands[id]);
  });
}
