import {
  Activity,
  ArrowRightLeft,
  ChartNoAxesGantt,
  GitPullRequestArrow,
  List,
  RadioTower,
  Scale,
  Waypoints,
} from '@lucide/vue';
import { defineAsyncComponent, type Component } from 'vue';
import { useCapture } from '../stores/capture';
import { useControl } from '../stores/control';
import { usePlan } from '../stores/plan';
import ChangesView from './changes/ChangesView.vue';
import ChannelsView from './channels/ChannelsView.vue';
import FlowsView from './flows/FlowsView.vue';
import NetworkView from './network/NetworkView.vue';
import ObservedView from './observed/ObservedView.vue';
import { PACKET_KEYS } from './packets/keys';
import PacketsView from './packets/PacketsView.vue';
import ReportedView from './reported/ReportedView.vue';
import ObservedScheduleView from './schedule/ObservedScheduleView.vue';
import ScheduleView from './schedule/ScheduleView.vue';

export interface View {
  id: string;
  title: string;
  icon: Component;
  component: Component;
  props?: object;
  /** The keys that the view handles itself, for the list of shortcuts. */
  keys: [does: string, keys: string][];
}

const NETWORK = { id: 'network', title: 'Network', icon: Waypoints };
const ZOOM_KEYS: View['keys'][number] = ['Zoom in, zoom out, fit', '+ - F'];
const SCHEDULE: Omit<View, 'component'> = {
  id: 'schedule',
  title: 'Schedule',
  icon: ChartNoAxesGantt,
  keys: [['Go from cell to cell', '← ↑ → ↓'], ZOOM_KEYS],
};
const PACKETS: View = {
  id: 'packets',
  title: 'Packets',
  icon: List,
  component: PacketsView,
  keys: PACKET_KEYS,
};

const PROJECT_VIEWS: View[] = [
  {
    ...NETWORK,
    component: NetworkView,
    keys: [
      ['Select, add nodes, add links', 'V N L'],
      ['Add a node, with the add tool', 'Enter'],
      ['Link two selected nodes', 'L'],
      ['Find a node', '/'],
      ['Add the found node to the selection', 'Shift+Enter'],
      ['Move the selection (Shift: further)', '← ↑ → ↓'],
      ZOOM_KEYS,
    ],
  },
  {
    id: 'flows',
    title: 'Flows',
    icon: ArrowRightLeft,
    component: FlowsView,
    keys: [
      ['Add a flow', 'N'],
      ['Duplicate the flow', 'D'],
      ['Filter', '/'],
      ['Previous or next flow', '↑ ↓'],
    ],
  },
  { ...SCHEDULE, component: ScheduleView },
  {
    id: 'monitor',
    title: 'Monitor',
    icon: Activity,
    // The chart library is half of the window's code, and only this view and Compare need it.
    component: defineAsyncComponent(() => import('./monitor/MonitorView.vue')),
    keys: [],
  },
  { ...PACKETS, props: { source: 'simulation' } },
  {
    id: 'compare',
    title: 'Compare',
    icon: Scale,
    component: defineAsyncComponent(() => import('./compare/CompareView.vue')),
    keys: [
      ['Compare', 'C'],
      ['Cancel the comparison', 'Escape'],
      ['Previous or next figure', '↑ ↓'],
      ['Export CSV', 'E'],
    ],
  },
];

const CAPTURE_VIEWS: View[] = [
  {
    ...NETWORK,
    component: ObservedView,
    keys: [
      ['Find a node', '/'],
      ['Earlier, later', ', .'],
      ['The start, the latest', 'Home End'],
      ['Pan', '← ↑ → ↓'],
      ZOOM_KEYS,
    ],
  },
  { ...SCHEDULE, component: ObservedScheduleView },
  { id: 'channels', title: 'Channels', icon: RadioTower, component: ChannelsView, keys: [] },
  { ...PACKETS, props: { source: 'capture' } },
];

const CHANGES: View = {
  id: 'changes',
  title: 'Changes',
  icon: GitPullRequestArrow,
  component: ChangesView,
  keys: [['Previous or next change', '↑ ↓']],
};
const REPORTED: View = {
  ...NETWORK,
  component: ReportedView,
  keys: [['Find a node', '/'], ['Pan', '← ↑ → ↓'], ZOOM_KEYS],
};

function projectViews(): View[] {
  const { connected, possible } = useControl();
  // A project's packets are those of its simulation.
  const absent: Record<string, boolean> = { packets: connected, schedule: !usePlan().scheduled };
  const views = PROJECT_VIEWS.filter(({ id }) => !absent[id]);
  if (connected) return [REPORTED, ...views.slice(1), CHANGES];
  return possible ? [...views, CHANGES] : views;
}

/** The left rail, top to bottom. A view's key is its place here, from 1. */
export function currentViews(): View[] {
  const { source, report } = useCapture();
  if (!source) return projectViews();
  const empty: Record<string, boolean> = {
    // 6P may have added cells and taken them all away again.
    schedule: !report?.cells.length && (report?.lastCellsS ?? null) === null,
    channels: !source.live && !report?.channels.length,
  };
  return CAPTURE_VIEWS.filter(({ id }) => !empty[id]);
}
