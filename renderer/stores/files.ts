import { defineStore } from 'pinia';
import { ref, shallowRef, watch } from 'vue';
import type { HostInfo, OpenedProject, SaveOutcome } from '../../shared/api';
import { LIMITS } from '../../shared/limits';
import type { Project } from '../../shared/model/project';
import { base64Of, download, fileStem, pickFile } from '../host/browser-files';
import { api, connection, messageOf, onHostEvent } from '../host/connection';
import { useMessages } from './messages';
import { useProject } from './project';
import { useWorkspace } from './workspace';

type Write = (path: string, overwrite: boolean) => Promise<SaveOutcome>;

/** Opening, saving and exporting, on either host. Nothing here replaces unsaved work without asking. */
export const useFiles = defineStore('files', () => {
  const project = useProject();
  const messages = useMessages();
  const workspace = useWorkspace();
  const onDesktop = window.meshwright !== undefined;
  const host = shallowRef<HostInfo | null>(null);
  /** The file being read, for the busy indicator. */
  const reading = ref<string | null>(null);
  let readings = 0;

  async function attempt<T>(failureTitle: string, work: () => Promise<T>): Promise<T | null> {
    try {
      return await work();
    } catch (error) {
      messages.showError(failureTitle, messageOf(error));
      return null;
    }
  }

  async function mayDiscard(): Promise<boolean> {
    if (!project.unsaved) return true;
    const answer = await messages.ask({
      title: 'Save your changes?',
      text: `“${project.title}” has work that will be lost unless you save it.`,
      choices: ['Don’t save', 'Cancel', 'Save'],
    });
    return answer?.choice === 'Save' ? save() : answer?.choice === 'Don’t save';
  }

  function show(opened: OpenedProject | null): void {
    project.load(opened);
    workspace.showView('network');
    workspace.sheet = opened?.notes ? 'import-notes' : null;
  }

  async function read(name: string, open: () => Promise<OpenedProject>): Promise<void> {
    if (reading.value !== null || !(await mayDiscard())) return;
    reading.value = name;
    const mine = ++readings;
    try {
      const opened = await open();
      if (mine === readings) show(opened);
    } catch (error) {
      if (mine === readings) messages.showError('The file cannot be opened', messageOf(error));
    }
    if (mine === readings) reading.value = null;
  }

  function cancelReading(): void {
    readings++;
    reading.value = null;
    // It can only fail with the connection, and that ends the reading too.
    api.cancelImport().catch(() => null);
  }

  function openPath(path: string): Promise<void> {
    return read(path, () => api.openPath(path));
  }

  function openFile(file: File): Promise<void> {
    return read(file.name, async () => {
      if (file.size <= LIMITS.fileBytes) return api.openUpload(file.name, await base64Of(file));
      throw new Error(`${file.name}: larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
    });
  }

  async function choose(purpose: 'project' | 'import'): Promise<void> {
    const choice = onDesktop
      ? await attempt('No file can be chosen', () => api.chooseOpenPath(purpose))
      : await pickFile();
    if (choice !== null) await (typeof choice === 'string' ? openPath(choice) : openFile(choice));
  }

  /** Opens a project that has no file: a new one or an example. Null returns to the start screen. */
  async function replaceWith(next: Project | null): Promise<void> {
    if (await mayDiscard()) show(next && { project: next, path: null, notes: null });
  }

  /** False if the user keeps the file that is there. Throws if it cannot be written. */
  async function writeAsking(write: Write, path: string, overwrite: boolean): Promise<boolean> {
    const outcome = await write(path, overwrite);
    if (outcome.status === 'exists') {
      const text = `${outcome.path} already exists.`;
      const answer = await messages.ask({ title: 'Replace the file?', text, choices: ['Replace', 'Cancel'] });
      return answer?.choice === 'Replace' && writeAsking(write, outcome.path, true);
    }
    messages.notify({ text: `Saved to ${outcome.path}` });
    return true;
  }

  /** Asks again, with what was typed and what is wrong with it, until the file is written or the user gives up. */
  async function saveToTypedPath(
    value: string,
    title: string,
    write: Write,
    error?: string,
  ): Promise<boolean> {
    const answer = await messages.ask({
      title,
      text: `The file is written on the machine that runs Meshwright. A name alone goes into ${host.value?.directory ?? 'its folder'}.`,
      field: { label: 'File name or path', value, error },
      choices: ['Cancel', 'Save'],
    });
    if (answer?.choice !== 'Save') return false;
    try {
      return (
        (await writeAsking(write, answer.text, false)) || (await saveToTypedPath(answer.text, title, write))
      );
    } catch (failure) {
      return saveToTypedPath(answer.text, title, write, messageOf(failure));
    }
  }

  /** Asks where a file is to go, writes it, and says so. False if the user gives up or it fails. */
  async function saveThrough(suggestedName: string, title: string, write: Write): Promise<boolean> {
    if (!onDesktop) return saveToTypedPath(suggestedName, title, write);
    const extension = suggestedName.slice(suggestedName.lastIndexOf('.'));
    const written = await attempt('The file was not saved', async () => {
      const path = await api.chooseSavePath(suggestedName);
      // The native dialog has asked about that very name, but not about one that gains an extension.
      return path !== null && writeAsking(write, path, path.endsWith(extension));
    });
    return written ?? false;
  }

  const writeProject: Write = async (path, overwrite) => {
    const { current, opening } = project;
    const outcome = await api.save(current, path, { overwrite });
    if (outcome.status === 'saved' && opening === project.opening) project.markSaved(current, outcome.path);
    return outcome;
  };

  function fileName(): string {
    return project.fileName ?? `${fileStem(project.title)}.mesh.json`;
  }

  function saveAs(): Promise<boolean> {
    return saveThrough((onDesktop ? null : project.path) ?? fileName(), 'Save as', writeProject);
  }

  async function save(): Promise<boolean> {
    const { path } = project;
    if (path === null) return saveAs();
    return (await attempt('The project was not saved', () => writeAsking(writeProject, path, true))) ?? false;
  }

  /** Works without the host too, so that a lost connection never strands the user's work. */
  async function downloadCopy(): Promise<void> {
    const { current } = project;
    download(fileName(), await api.projectText(current).catch(() => JSON.stringify(current, null, 2)));
  }

  async function exportSchedule(format: 'csv' | 'json'): Promise<void> {
    const name = `${fileStem(project.title)}-schedule.${format}`;
    await attempt('The schedule was not exported', async () => {
      download(name, await api.exportSchedule(project.current, format));
    });
  }

  watch(connection, async (state) => {
    if (state !== 'open' || host.value) return;
    host.value = await attempt('Meshwright does not answer', () => api.hostInfo());
    if (host.value?.initialPath) await openPath(host.value.initialPath);
  });
  onHostEvent('openRequested', (path) => void openPath(path));

  if (onDesktop) {
    watch(
      () => project.unsaved,
      (unsaved) => api.setUnsaved(unsaved),
    );
  } else {
    addEventListener('beforeunload', (event) => {
      if (project.unsaved) event.preventDefault();
    });
  }

  return {
    ...{ onDesktop, host, reading, saveThrough },
    ...{ openPath, openFile, cancelReading, choose, replaceWith, save, saveAs, downloadCopy, exportSchedule },
  };
});
