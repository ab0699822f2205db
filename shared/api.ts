import { z } from 'zod';
import { LIMITS } from './limits';
import {
  comparisonRequestSchema,
  comparisonSchema,
  type Comparison,
  type ComparisonProgress,
} from './model/comparison';
import { changeRequestSchema, type Change } from './model/change';
import {
  connectionSchema,
  historyOwnerSchema,
  historyQuerySchema,
  type ControlStatus,
  type NodeReading,
  type StoredHistory,
} from './model/control';
import { incidentSchema } from './model/events';
import { nodeIdSchema } from './model/fields';
import type { CaptureReport, ObservedNetwork } from './model/observed';
import type { Address, PacketDetail, PacketPage } from './model/packets';
import type { Plan } from './model/plan';
import { projectSchema, type Project } from './model/project';
import type { HistoryPoint, SimulationReport } from './model/simulation';
import {
  channelSchema,
  decodingSchema,
  snifferSchema,
  type LiveStatus,
  type PortInfo,
} from './model/sniffer';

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

export interface CaptureUpdate {
  /** As the call that opened the capture returned it. */
  capture: number;
  /** The share of the file that has been read; null once all of it has, and for live frames. */
  progress: number | null;
  report: CaptureReport;
  /** A drawing of the links, in no unit, for every node of the report. */
  positions: Record<Address, { x: number; y: number }>;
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
  'open-capture',
  'connect-sniffer',
  'keys',
  'record',
  'save-project',
  'connect-gateway',
  'disconnect-gateway',
] as const;
export type MenuCommand = (typeof MENU_COMMANDS)[number];

const pathSchema = z.string().min(1).max(4096);
const fileNameSchema = z.string().min(1).max(255);
const base64Schema = z.string().max(Math.ceil(LIMITS.fileBytes / 3) * 4);
/** A null speed runs as fast as the machine can. */
const paceSchema = z.object({ running: z.boolean(), speed: z.number().positive().max(1e6).nullable() });
export type Pace = z.infer<typeof paceSchema>;

const packetSourceSchema = z.enum(['capture', 'simulation']);
export type PacketSource = z.infer<typeof packetSourceSchema>;
const filterSchema = z.string().max(LIMITS.filterLength);
const frameNumberSchema = z.int().min(1);
const overwriteSchema = z.object({ overwrite: z.boolean() });
/** `recognise` needs this many of a file's first bytes. */
export const HEAD_BYTES = 4096;
export const MOST_PACKET_ROWS = 500;

/** The arguments of each call. The application checks them before it does anything. */
export const API_ARGUMENTS = {
  hostInfo: z.tuple([]),
  examples: z.tuple([]),
  recentFiles: z.tuple([]),
  openPath: z.tuple([pathSchema]),
  openUpload: z.tuple([fileNameSchema, base64Schema]),
  chooseOpenPath: z.tuple([z.enum(['project', 'import', 'capture'])]),
  chooseSavePath: z.tuple([fileNameSchema]),
  save: z.tuple([projectSchema, pathSchema, overwriteSchema]),
  projectText: z.tuple([projectSchema]),
  setUnsaved: z.tuple([z.boolean()]),
  layOut: z.tuple([projectSchema]),
  addMovements: z.tuple([projectSchema, fileNameSchema, base64Schema]),
  cancelImport: z.tuple([]),
  plan: z.tuple([projectSchema]),
  cancelPlan: z.tuple([]),
  exportSchedule: z.tuple([projectSchema, z.enum(['csv', 'json'])]),
  startSimulation: z.tuple([projectSchema, z.int().min(0).max(0xffffffff), paceSchema]),
  setPace: z.tuple([paceSchema]),
  inject: z.tuple([incidentSchema]),
  history: z.tuple([z.object({ flow: z.string().optional(), node: nodeIdSchema.optional() })]),
  stopSimulation: z.tuple([]),
  compare: z.tuple([comparisonRequestSchema]),
  cancelCompare: z.tuple([]),
  exportComparison: z.tuple([comparisonSchema]),
  recognise: z.tuple([z.union([z.object({ path: pathSchema }), z.object({ head: base64Schema })])]),
  openCapture: z.tuple([pathSchema, decodingSchema]),
  uploadCapture: z.tuple([z.int().min(0), base64Schema]),
  openUploadedCapture: z.tuple([fileNameSchema, decodingSchema]),
  setDecoding: z.tuple([decodingSchema]),
  closeCapture: z.tuple([]),
  observedAt: z.tuple([z.number().min(0)]),
  observedProject: z.tuple([z.number().min(0).nullable()]),
  connectGateways: z.tuple([projectSchema, historyOwnerSchema, connectionSchema]),
  disconnectGateways: z.tuple([]),
  setArmed: z.tuple([z.boolean()]),
  readNode: z.tuple([nodeIdSchema]),
  proposeChange: z.tuple([changeRequestSchema]),
  applyChange: z.tuple([z.int()]),
  undoChange: z.tuple([z.int()]),
  discardChange: z.tuple([z.int()]),
  liveProject: z.tuple([]),
  storedHistory: z.tuple([historyOwnerSchema, historyQuerySchema]),
  storedHistoryCsv: z.tuple([historyOwnerSchema, historyQuerySchema]),
  copyHistory: z.tuple([historyOwnerSchema, historyOwnerSchema]),
  listPorts: z.tuple([]),
  startSniffing: z.tuple([z.array(snifferSchema).min(1).max(LIMITS.sniffers), decodingSchema]),
  tune: z.tuple([z.int().min(0), channelSchema]),
  survey: z.tuple([z.int().min(50).max(60_000).nullable()]),
  record: z.tuple([pathSchema, overwriteSchema]),
  stopRecording: z.tuple([]),
  stopSniffing: z.tuple([]),
  packets: z.tuple([
    packetSourceSchema,
    filterSchema,
    z.int().min(0).nullable(),
    z.int().min(0).max(MOST_PACKET_ROWS),
  ]),
  packetPlace: z.tuple([packetSourceSchema, filterSchema, frameNumberSchema]),
  packetDetail: z.tuple([packetSourceSchema, frameNumberSchema]),
  savePackets: z.tuple([packetSourceSchema, filterSchema, pathSchema, overwriteSchema]),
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
  /** The project with the moves of a Cooja mobility file, given as for `openUpload`. */
  addMovements: { project: Project; notes: ImportNotes };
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

  /** Runs every variant with every seed. Null if cancelled, or overtaken by a newer call. */
  compare: Comparison | null;
  cancelCompare: null;
  /** The text of the CSV file. */
  exportComparison: string;

  /** Whether a file, named or given by its first bytes, is for `openCapture` or for `openPath`. */
  recognise: 'capture' | 'site';
  /** Returns the capture's number once its first frames are read, and only then closes the one before. */
  openCapture: number;
  /** Takes a dropped file piece by piece: the offset, and bytes in base64. Offset 0 starts a new file. */
  uploadCapture: null;
  openUploadedCapture: number;
  /** Decodes the open capture again from its start. */
  setDecoding: null;
  /** Also stops sniffing and recording. */
  closeCapture: null;
  observedAt: ObservedNetwork;
  /** The network at that time, or as last known, as a project that is ready to run. */
  observedProject: OpenedProject;

  /** Only observes, until `setArmed`. It rejects if a gateway cannot be opened, or one is connected already. */
  connectGateways: ControlStatus;
  disconnectGateways: null;
  setArmed: null;
  /** Asks the node, so it needs an armed connection. */
  readNode: NodeReading;
  /** Resolves once the change has been rehearsed. It sends nothing. */
  proposeChange: Change;
  /** These two need an armed connection, and return at once. `controlUpdate` shows how it goes. */
  applyChange: null;
  undoChange: null;
  discardChange: null;
  /** The project with the nodes and links that are reported now. A node that it lacks is placed by its neighbours. */
  liveProject: Project;
  /** These two work without a connection. The CSV has a row for each node and interval. */
  storedHistory: StoredHistory;
  storedHistoryCsv: string;
  /** After a Save as. A history that a connection is writing is copied when that ends. */
  copyHistory: null;

  listPorts: PortInfo[];
  /** Like `openCapture`. It rejects if a sniffer cannot be opened. */
  startSniffing: number;
  /** Takes a sniffer's place in the list, and the channel. */
  tune: null;
  /** Listens on each channel for this many milliseconds, then returns to where it was. Null ends it early. */
  survey: null;
  /** Writes the frames kept so far to a pcapng file, then each new one. The path gains `.pcapng`. */
  record: SaveOutcome;
  stopRecording: null;
  /** What was captured stays open. */
  stopSniffing: null;

  /** Takes a filter, the first row (null for the newest rows) and a count. A bad filter rejects. */
  packets: PacketPage;
  /** The row of a frame under a filter, or of the nearest later one. */
  packetPlace: number;
  /** Null if the frame is no longer kept. */
  packetDetail: PacketDetail | null;
  /** The matching frames as they were on the air, in pcapng. The path gains `.pcapng`. */
  savePackets: SaveOutcome;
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
  /** About ten a second, once the variants are planned. */
  compareProgress: (progress: ComparisonProgress) => void;
  /** A few a second while frames come in. The first may come before the call has returned the number. */
  captureUpdate: (update: CaptureUpdate) => void;
  /** A few a second at most, while gateways are connected. */
  controlUpdate: (status: ControlStatus) => void;
  captureFailed: (capture: number, message: string) => void;
  liveUpdate: (capture: number, status: LiveStatus) => void;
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
