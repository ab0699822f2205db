import { Activity, ArrowRightLeft, ChartNoAxesGantt, Waypoints } from '@lucide/vue';
import { defineAsyncComponent, type Component } from 'vue';
import FlowsView from './flows/FlowsView.vue';
import NetworkView from './network/NetworkView.vue';
import ScheduleView from './schedule/ScheduleView.vue';

export interface View {
  id: string;
  title: string;
  icon: Component;
  component: Component;
  /** The keys that the view handles itself, for the list of shortcuts. */
  keys: [does: string, keys: string][];
}

/** The left rail, top to bottom. A view's key is its place here, from 1. */
export const VIEWS: View[] = [
  {
    id: 'network',
    title: 'Network',
    icon: Waypoints,
    component: NetworkView,
    keys: [
      ['Select, add nodes, add links', 'V N L'],
      ['Add a node, with the add tool', 'Enter'],
      ['Link two selected nodes', 'L'],
      ['Find a node', '/'],
      ['Add the found node to the selection', 'Shift+Enter'],
      ['Move the selection (Shift: further)', '← ↑ → ↓'],
      ['Zoom in, zoom out, fit', '+ - F'],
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
  {
    id: 'schedule',
    title: 'Schedule',
    icon: ChartNoAxesGantt,
    component: ScheduleView,
    keys: [
      ['Go from cell to cell', '← ↑ → ↓'],
      ['Zoom in, zoom out, fit', '+ - F'],
    ],
  },
  {
    id: 'monitor',
    title: 'Monitor',
    icon: Activity,
    // The chart library is half of the window's code, and nothing else needs it.
    component: defineAsyncComponent(() => import('./monitor/MonitorView.vue')),
    keys: [],
  },
];
