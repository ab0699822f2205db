import { basename } from 'node:path';
import type { Api, ApiEvents, HostInfo } from '../../shared/api';
import { InputError } from '../../shared/input-error';
import type { Project } from '../../shared/model/project';
import { readInputFile, writeFileAtomic } from '../formats/files';
import { formatProject } from '../formats/project-file';
import { formatScheduleCsv, formatScheduleJson } from '../formats/schedule-file';
import { captureApi } from './capture/capture-api';
import { Captures } from './capture/captures';
import { compareApi } from './compare/compare-api';
import { controlApi } from './control/control-api';
import { listExamples } from './examples';
import { reportFailure } from './failure';
import { JobPool } from './job-pool';
import { exists, resolveTypedPath, withProjectExtension } from './paths';
import { Plans } from './plans';
import type { RecentFiles } from './recent-files';
import { Runs } from './runs';
import type { StartWorker } from './workers/thread';

/** What only a native window can do. */
export interface NativeShell {
  chooseOpenPath: Api['chooseOpenPath'];
  chooseSavePath: Api['chooseSavePath'];
  setUnsaved: (unsaved: boolean) => void;
}

/** What the application needs from its host. */
export interface Host {
  info: HostInfo;
  examplesDirectory: string;
  recentFiles: RecentFiles;
  startWorker: StartWorker;
  shell?: NativeShell;
}

export interface Session {
  api: Api;
  /** Ends every worker, and closes the ports. */
  close: () => void;
}

/** The application, as one window sees it. Arguments are trusted here: `checked-call.ts` stands in front. */
export function createSession(host: Host, events: ApiEvents): Session {
  const jobs = new JobPool(host.startWorker);
  const plans = new Plans(jobs, events.planProgress);
  const runs = new Runs(host.startWorker, events);
  const captures = new Captures(host.startWorker, events);
  const comparisons = compareApi(host.startWorker, events.compareProgress);
  let imports = new AbortController();

  const shell = (): NativeShell => {
    if (!host.shell) throw new InputError('File dialogs are available in the desktop application only.');
    return host.shell;
  };
  const remember = (path: string, { name }: Project): Promise<void> =>
    host.recentFiles.add({ path, name: name?.trim() ? name : basename(path) });
  const done = (action: () => void): Promise<null> => {
    action();
    return Promise.resolve(null);
  };

  const api: Api = {
    ...controlApi(jobs, host.info.directory, events.controlUpdate),
    ...captureApi(captures, runs, host.info.directory, host.recentFiles),
    ...comparisons,
    hostInfo: () => Promise.resolve(host.info),
    examples: () => listExamples(host.examplesDirectory),
    recentFiles: () => host.recentFiles.list(),

    async openPath(typedPath) {
      const path = resolveTypedPath(host.info.directory, typedPath);
      const { signal } = imports;
      const bytes = await readInputFile(path);
      const { project, notes } = await jobs.run((call) => call('open', basename(path), bytes), { signal });
      await remember(path, project);
      // Save must never write a project over the file that it was imported from.
      return { project, notes, path: notes ? null : path };
    },
    async openUpload(fileName, base64) {
      const bytes = Buffer.from(base64, 'base64');
      const opened = await jobs.run((call) => call('open', fileName, bytes), { signal: imports.signal });
      return { ...opened, path: null };
    },
    chooseOpenPath: async (purpose) => shell().chooseOpenPath(purpose),
    chooseSavePath: async (fileName) => shell().chooseSavePath(fileName),
    async save(project, typedPath, { overwrite }) {
      const path = withProjectExtension(resolveTypedPath(host.info.directory, typedPath));
      if (!overwrite && (await exists(path))) return { status: 'exists', path };
      await writeFileAtomic(path, formatProject(project));
      await remember(path, project);
      return { status: 'saved', path };
    },
    projectText: (project) => Promise.resolve(formatProject(project)),
    setUnsaved: (unsaved) => done(() => host.shell?.setUnsaved(unsaved)),

    layOut: (project) => jobs.run((call) => call('layOut', project), { signal: imports.signal }),
    addMovements: (project, fileName, base64) =>
      jobs.run((call) => call('addMovements', project, fileName, Buffer.from(base64, 'base64'))),
    cancelImport: () =>
      done(() => {
        imports.abort();
        imports = new AbortController();
      }),
    plan: (project) => plans.replan(project),
    cancelPlan: () =>
      done(() => {
        plans.cancel();
      }),
    async exportSchedule(project, format) {
      const plan = await plans.planFor(project);
      return format === 'csv' ? formatScheduleCsv(project, plan) : formatScheduleJson(plan);
    },

    startSimulation: (project, seed, pace) => runs.start(project, plans.known(project), seed, pace),
    setPace: (pace) => runs.setPace(pace).then(() => null),
    inject: (incident) => runs.inject(incident).then(() => null),
    history: (subject) => runs.history(subject),
    stopSimulation: () =>
      done(() => {
        runs.stop();
      }),
  };

  return {
    api,
    close() {
      jobs.close();
      void comparisons.cancelCompare();
      void captures.close();
      api.disconnectGateways().catch(reportFailure);
      runs.stop();
    },
  };
}
