import { z } from 'zod';
import { LIMITS } from './limits';
import { incidentSchema } from './model/events';
import { nodeIdSchema } from './model/fields';
import type { Plan } from './model/plan';
import { projectSchema, type Project } from './model/project';
import type { HistoryPoint, SimulationReport } from './model/simulation';

/**
 * Everything that a window can ask of the application, and everything that it is told. The desktop and web
 * hosts carry the same calls, as JSON. A call that fails rejects with a message fit to show.
 */

/** What an import had to assume, and what it could not use. */
export interface ImportNotes {
  /** In the user's words: `Cooja simulation`, `K7 trace`, `table of positions`. */
  format: string;
  assumed: string[];
  leftOut: string[];
}

export interface OpenedProject {
  project: Project;
  /** Where Save writes; null for an example, an import or an upload. */
  path: string | null;
  /** Null unless the file was imported. */
  notes: ImportNotes | null;
}

export interface ExampleCard {
  id: string;
  project: Project;
}

export interface RecentFile {
  path: string;
  name: string;
}

export interface HostInfo {
  host: 'desktop' | 'web';
  version: string;
  /** The file named on the command line. */
  initialPath: string | null;
  /** Where a relative path is saved. */
  directory: string;
}

export type SaveOutcome = { status: 'saved'; path: string } | { status: 'exists'; path: string };

export interface SimulationUpdate {
  /** As `startSimulation` returned it, so that a late update from an earlier run can be told apart. */
  run: number;
  running: boolean;
  /** Simulated seconds per second, as achieved. */
  speed: number;
  report: SimulationReport;
  /** The plan in force: in the first update, and again whenever the controller changes it. */
  plan?: Plan;
}

export const MENU_COMMANDS = [
  'new',
  'open',
  'import',
  'save',
  'save-as',
  'close',
  'export-csv',
  'export-json',
  'undo',
  'redo',
  'run',
  'stop',
] as const;
export type MenuCommand = (typeof MENU_COMMANDS)[number];

const pathSchema = z.string().min(1).max(4096);
const fileNameSchema = z.string().min(1).max(255);
const base64Schema = z.string().max(Math.ceil(LIMITS.fileBytes / 3) * 4);
/** A null speed runs as fast as the machine can. */
const paceSchema = z.object({ running: z.boolean(), speed: z.number().positive().max(1e6).nullable() });
export type Pace = z.infer<typeof paceSchema>;

/** The arguments of each call. The application checks them before it does anything. */
export const API_ARGUMENTS = {
  hostInfo: z.tuple([]),
  examples: z.tuple([]),
  recentFiles: z.tuple([]),
  openPath: z.tuple([pathSchema]),
  openUpload: z.tuple([fileNameSchema, base64Schema]),
  chooseOpenPath: z.tuple([z.enum(['project', 'import'])]),
  chooseSavePath: z.tuple([fileNameSchema]),
  save: z.tuple([projectSchema, pathSchema, z.object({ overwrite: z.boolean() })]),
  projectText: z.tuple([projectSchema]),
  setUnsaved: z.tuple([z.boolean()]),
  layOut: z.tuple([projectSchema]),
  cancelImport: z.tuple([]),
  plan: z.tuple([projectSchema]),
  cancelPlan: z.tuple([]),
  exportSchedule: z.tuple([projectSchema, z.enum(['csv', 'json'])]),
  startSimulation: z.tuple([projectSchema, z.int().min(0).max(0xffffffff), paceSchema]),
  setPace: z.tuple([paceSchema]),
  inject: z.tuple([incidentSchema]),
  history: z.tuple([z.object({ flow: z.string().optional(), node: nodeIdSchema.optional() })]),
  stopSimulation: z.tuple([]),
} as const;

interface ApiResults {
  hostInfo: HostInfo;
  examples: ExampleCard[];
  recentFiles: RecentFile[];
  /** Opens a project, or imports any other format that its content shows. */
  openPath: OpenedProject;
  /** The same for a dropped or uploaded file: its name and its bytes in base64. */
  openUpload: OpenedProject;
  /** Native dialogs, on the desktop host only. Null if the user cancels. */
  chooseOpenPath: string | null;
  chooseSavePath: string | null;
  /** Atomic. The path gains `.mesh.json` unless it ends in `.json`. */
  save: SaveOutcome;
  /** The text that `save` would write, for a download. */
  projectText: string;
  /** Lets the host ask before a window with unsaved work closes. */
  setUnsaved: null;
  /** The project with every node placed from its links. */
  layOut: Project;
  /** Ends any `openPath`, `openUpload` or `layOut` under way. Those calls reject. */
  cancelImport: null;
  /** Null if cancelled, or overtaken by a newer call. */
  plan: Plan | null;
  cancelPlan: null;
  /** The text of the file, for the project's plan. */
  exportSchedule: string;
  /** Takes the seed, replaces any run in progress, and returns the number of the run. */
  startSimulation: number;
  setPace: null;
  inject: null;
  history: HistoryPoint[];
  stopSimulation: null;
}

export type ApiMethod = keyof typeof API_ARGUMENTS;

export type Api = {
  [Method in ApiMethod]: (...args: z.infer<(typeof API_ARGUMENTS)[Method]>) => Promise<ApiResults[Method]>;
};

/** Calls from the application to the window. None has an answer. */
export interface ApiEvents {
  planProgress: (fraction: number) => void;
  /** About ten a second while a run is going. */
  simulationUpdate: (update: SimulationUpdate) => void;
  simulationFailed: (run: number, message: string) => void;
  menuCommand: (command: MenuCommand) => void;
  /** The system asked the desktop host to open a file. */
  openRequested: (path: string) => void;
}

/** What the preload script puts on `window.meshwright`. Messages are birpc's, as JSON text. */
export interface DesktopBridge {
  post: (message: string) => void;
  onMessage: (listener: (message: string) => void) => void;
}

/** The web host's address ends in `#token=…`; the page passes it on as `/api?token=…`, a WebSocket. */
export const WEB_SOCKET_PATH = '/api';

/** The one IPC channel between the preload script and the desktop host, used in both directions. */
export type DesktopChannel = 'meshwright:rpc';
