import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { LIMITS } from '../../shared/limits';
import { isUnderWay } from '../../shared/model/change';
import type { Connection, ControlStatus, HistoryOwner } from '../../shared/model/control';
import { positionOf } from '../../shared/model/defaults';
import type { NodeId } from '../../shared/model/fields';
import { pairKey, type Project, type Stack } from '../../shared/model/project';
import type { Point } from '../editing/nodes';
import { api, connection, messageOf, onHostEvent } from '../host/connection';
import { useMessages } from './messages';
import { usePlaces } from './places';
import { useProject } from './project';
import { useRun } from './run';

/** The stacks that can be controlled, with what an armed controller does unasked, and what stops without it. */
const DUTIES: Partial<Record<Stack, { armed: string; gone: string }>> = {
  'sdn-wise': {
    armed: 'It will answer the nodes’ route requests by itself.',
    gone: 'The nodes’ route requests will go unanswered.',
  },
  'sdn-wise-tsch': {
    armed:
      'It will install this project’s plan, and repair it by itself when nodes or links fail. That is not rehearsed here and cannot be undone: run the project first.',
    gone: 'The schedule will no longer be repaired.',
  },
};

/** The connection to a live network's gateways, and the network as they report it. */
export const useControl = defineStore('control', () => {
  const [project, run, messages, planned] = [useProject(), useRun(), useMessages(), usePlaces()];
  const status = shallowRef<ControlStatus | null>(null);
  /** What the controller was given. Later edits, and a Save as, do not reach it. */
  const given = shallowRef<{ project: Project; owner: HistoryOwner } | null>(null);
  const reportedPlaces = shallowRef<ReadonlyMap<NodeId, Point>>(new Map());
  /** The route that is being picked hop by hop, for the map to show. */
  const draftRoute = shallowRef<NodeId[] | null>(null);

  const possible = computed(() => project.isOpen && project.current.stack in DUTIES);
  const connected = computed(() => status.value !== null);
  const armed = computed(() => status.value?.armed ?? false);
  const underWay = computed(() => status.value?.changes.find(isUnderWay));
  /** Whether a change under way can get on. */
  const writing = computed(
    () => armed.value && status.value?.gateways.some(({ state }) => state === 'connected') === true,
  );
  const outdated = computed(() => given.value !== null && given.value.project !== project.current);
  const owner = computed(
    () => given.value?.owner ?? { name: project.title.slice(0, LIMITS.nameLength), path: project.path },
  );
  const duties = computed(() => given.value && DUTIES[given.value.project.stack]);
  const nodes = computed(() => new Map(status.value?.nodes.map((node) => [node.id, node])));
  const links = computed(() => new Map(status.value?.links.map((link) => [pairKey(link.a, link.b), link])));
  const routes = computed(() => new Map(status.value?.routes.map(({ flow, path }) => [flow, path])));
  /** A project with no positions keeps the layout that the window made for it. */
  const places = computed(() =>
    planned.madeUp ? new Map([...reportedPlaces.value, ...planned.all]) : reportedPlaces.value,
  );

  function forget(): void {
    status.value = given.value = draftRoute.value = null;
    reportedPlaces.value = new Map();
  }

  /** Throws if a gateway cannot be opened. */
  async function connect(settings: Connection, signal: AbortSignal): Promise<void> {
    const giving = { project: project.current, owner: owner.value };
    const first = await api.connectGateways(giving.project, giving.owner, settings);
    if (signal.aborted) {
      await api.disconnectGateways();
      return;
    }
    run.stop();
    [given.value, status.value] = [giving, first];
  }

  async function disconnect(): Promise<void> {
    if (!connected.value) return;
    await messages.attempt('The connection did not end cleanly', () => api.disconnectGateways());
    forget();
  }

  /** A project that is saved under another name takes a copy of its history along. */
  async function handHistoryTo(path: string): Promise<void> {
    await api.copyHistory(owner.value, { ...owner.value, path }).catch((error: unknown) => {
      messages.notify({ text: messageOf(error), tone: 'error' });
    });
  }

  /** Asks whether the connection may end. */
  async function mayLeave(): Promise<boolean> {
    if (!status.value) return true;
    const busy = underWay.value;
    const text = [
      armed.value ? duties.value?.gone : undefined,
      busy && `“${busy.title}” is under way, and will be left unfinished until you connect and arm again.`,
      'The history keeps what it has, and records nothing more.',
    ];
    const answer = await messages.ask({
      title: 'Disconnect from the network?',
      text: text.filter(Boolean).join(' '),
      choices: ['Cancel', 'Disconnect'],
    });
    return answer?.choice === 'Disconnect';
  }

  /** The network loses nothing when an observer goes, so that needs no question. */
  async function leave(): Promise<void> {
    if (!armed.value || (await mayLeave())) await disconnect();
  }

  async function setArmed(next: boolean): Promise<void> {
    await messages.attempt(`The connection was not ${next ? 'armed' : 'disarmed'}`, async () => {
      await api.setArmed(next);
      status.value &&= { ...status.value, armed: next };
    });
  }

  async function arm(): Promise<void> {
    const paused = underWay.value;
    const answer = await messages.ask({
      title: 'Arm the connection?',
      text: [
        `Meshwright will start writing to the network. ${duties.value?.armed ?? ''}`,
        ...(outdated.value ? ['It uses the project as it was when you connected, without your edits.'] : []),
        ...(paused
          ? [
              paused.state === 'applying'
                ? `“${paused.title}” is paused, and will be finished. To take it back instead, press Undo in Changes first.`
                : `“${paused.title}” will be undone.`,
            ]
          : []),
        'A change that you propose still waits for Apply. Disarm stops all writing at once.',
      ].join('\n\n'),
      choices: ['Cancel', 'Arm'],
    });
    if (answer?.choice === 'Arm') await setArmed(true);
  }

  function disarm(): Promise<void> {
    return setArmed(false);
  }

  onHostEvent('controlUpdate', (update) => {
    status.value &&= update;
  });
  // Positions follow from who is there and who hears whom, and most updates change neither.
  watch(
    () => connected.value && [...nodes.value.keys(), '/', ...links.value.keys()].join(),
    async (shape, _, onCleanup) => {
      if (!shape) return;
      const overtaken = new AbortController();
      onCleanup(overtaken.abort.bind(overtaken));
      const reported = await api.liveProject().catch((error: unknown) => {
        if (!overtaken.signal.aborted) messages.notify({ text: messageOf(error), tone: 'error' });
        return null;
      });
      if (overtaken.signal.aborted) return;
      if (reported) reportedPlaces.value = new Map(reported.nodes.map((node) => [node.id, positionOf(node)]));
    },
  );
  watch(() => project.opening, disconnect);
  // The application lets go of the gateways when it loses its window.
  watch(connection, () => {
    if (!connected.value) return;
    forget();
    messages.showError(
      'The gateways are disconnected',
      'This page lost its connection to Meshwright, so nothing observes or controls the network now. Connect again once it is back.',
    );
  });

  return {
    ...{ status, possible, connected, armed, outdated, owner, nodes, links, routes, places, draftRoute },
    ...{ writing, connect, leave, mayLeave, arm, disarm, handHistoryTo },
  };
});
