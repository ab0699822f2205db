import type { Api, ApiEvents } from '../../../shared/api';
import { InputError } from '../../../shared/input-error';
import type { HistoryOwner } from '../../../shared/model/control';
import type { JobPool } from '../job-pool';
import { exists, resolveTypedPath } from '../paths';
import { configDirectory } from '../recent-files';
import { Cancelled } from '../workers/thread';
import type { LiveControl } from './live-control';
import { copyStoredHistory, historyPathOf, NO_HISTORY, openHistory } from './stored-history';

type ControlApi = Pick<
  Api,
  | ('connectGateways' | 'disconnectGateways' | 'setArmed' | 'readNode' | 'liveProject')
  | ('proposeChange' | 'applyChange' | 'undoChange' | 'discardChange' | 'storedHistory' | 'storedHistoryCsv')
  | 'copyHistory'
>;

/** The calls about a live network. A window has one connection at a time. */
export function controlApi(
  jobs: JobPool,
  directory: string,
  onStatus: ApiEvents['controlUpdate'],
): ControlApi {
  let connection: { control?: LiveControl } | null = null;
  /** Where the connection's history is to be copied when it ends. */
  const heirs = new Set<string>();
  const live = (): LiveControl => {
    if (!connection?.control) throw new InputError('No gateway is connected.');
    return connection.control;
  };
  const done = (action: (control: LiveControl) => void): Promise<null> =>
    Promise.resolve().then(() => {
      action(live());
      return null;
    });
  const pathOf = ({ name, path }: HistoryOwner): string =>
    historyPathOf(
      { name, path: path === null ? null : resolveTypedPath(directory, path) },
      configDirectory(),
    );

  return {
    async connectGateways(project, owner, settings) {
      if (connection) throw new InputError('A gateway is connected already. Disconnect it first.');
      const mine: { control?: LiveControl } = (connection = {});
      try {
        const [{ LiveControl }, plan] = await Promise.all([
          import('./live-control'),
          jobs.run((call) => call('plan', project)),
        ]);
        mine.control = await LiveControl.start({
          ...{ project, plan, connection: settings, history: await openHistory(pathOf(owner)), onStatus },
          rehearse: (...args) => jobs.run((call) => call('rehearse', ...args)),
        });
      } catch (error) {
        if (connection === mine) connection = null;
        throw error;
      }
      if (connection === mine) return mine.control.status;
      await mine.control.close();
      throw new Cancelled();
    },
    async disconnectGateways() {
      const control = connection?.control;
      connection = null;
      const paths = [...heirs];
      heirs.clear();
      if (!control) return null;
      const { historyPath } = control.status;
      await control.close();
      for (const path of paths) await copyStoredHistory(historyPath, path);
      return null;
    },
    async copyHistory(from, to) {
      if (connection?.control?.status.historyPath === pathOf(from)) heirs.add(pathOf(to));
      else await copyStoredHistory(pathOf(from), pathOf(to));
      return null;
    },
    setArmed: (armed) =>
      done((control) => {
        control.setArmed(armed);
      }),
    readNode: async (node) => live().readNode(node),
    liveProject: () => Promise.resolve().then(() => live().reportedProject),
    proposeChange: async (request) => live().propose(request),
    applyChange: (id) =>
      done((control) => {
        control.apply(id);
      }),
    undoChange: (id) =>
      done((control) => {
        control.undo(id);
      }),
    discardChange: (id) =>
      done((control) => {
        control.discard(id);
      }),
    async storedHistory(owner, query) {
      const path = pathOf(owner);
      // Every project asks as it opens, while its plan has the warm thread. Most have no history to start another for.
      return (await exists(path)) ? jobs.run((call) => call('storedHistory', path, query)) : NO_HISTORY;
    },
    storedHistoryCsv: async (owner, query) => jobs.run((call) => call('historyCsv', pathOf(owner), query)),
  };
}
