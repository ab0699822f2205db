import { defineStore, storeToRefs } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { HEAD_BYTES, type OpenedProject } from '../../shared/api';
import { CAPTURE_EXTENSION } from '../../shared/capture-name';
import type { Project } from '../../shared/model/project';
import type { SnifferSettings } from '../../shared/model/sniffer';
import { counted } from '../../shared/units';
import { formatMoment } from '../components/formats';
import {
  base64Of,
  baseName,
  download,
  fileStem,
  pickFile,
  upload,
  wholeBase64Of,
} from '../host/browser-files';
import { api, connection, messageOf, onHostEvent } from '../host/connection';
import { useCapture, type CaptureSource } from './capture';
import { useControl } from './control';
import { useLive } from './live';
import { useMessages } from './messages';
import { useProject } from './project';
import { useSaving, type Write } from './saving';
import { useWorkspace } from './workspace';

/**
 * Opening, saving and exporting, on either host. The window holds a project or a capture, and nothing here
 * replaces unsaved work without asking.
 */
export const useFiles = defineStore('files', () => {
  const [project, capture, live, control] = [useProject(), useCapture(), useLive(), useControl()];
  const [messages, workspace, saving] = [useMessages(), useWorkspace(), useSaving()];
  const { attempt } = messages;
  const { onDesktop, saveThrough, writeAsking } = saving;
  const { host } = storeToRefs(saving);
  /** The file being read, for the busy indicator, with the share that is uploaded if it is a dropped capture. */
  const reading = shallowRef<{ name: string; uploaded?: number } | null>(null);
  let cancelled = new AbortController();
  const unsaved = computed(() => project.unsaved || live.unsaved);
  /** Closing the window would lose work, or cut off a recording or a gateway. */
  const atStake = computed(() => unsaved.value || live.recording !== null || control.connected);

  async function mayDiscard(): Promise<boolean> {
    if (!(await control.mayLeave())) return false;
    if (!project.unsaved) return live.mayLeave();
    const text = `“${project.title}” has work that will be lost unless you save it.`;
    return messages.offerToSave('Save your changes?', text, save);
  }

  function show(opened: OpenedProject | null): void {
    project.load(opened);
    capture.close();
    workspace.showView('network');
    workspace.sheet = opened?.notes ? 'import-notes' : null;
  }

  async function showCapture(source: CaptureSource, signal: AbortSignal): Promise<void> {
    await capture.open(source, signal);
    project.load(null);
    workspace.showView('network');
    workspace.sheet = null;
  }

  /** `open` gives a project, or the means to open a capture. */
  async function read(name: string, open: () => Promise<OpenedProject | CaptureSource>): Promise<void> {
    if (reading.value !== null || !(await mayDiscard())) return;
    reading.value = { name };
    const { signal } = (cancelled = new AbortController());
    try {
      const opened = await open();
      signal.throwIfAborted();
      if ('project' in opened) show(opened);
      else await showCapture(opened, signal);
    } catch (error) {
      if (!signal.aborted) messages.showError('The file cannot be opened', messageOf(error));
    }
    if (!signal.aborted) reading.value = null;
  }

  function cancelReading(): void {
    cancelled.abort();
    reading.value = null;
    // It can only fail with the connection, and that ends the reading too.
    api.cancelImport().catch(() => null);
  }

  function openPath(path: string): Promise<void> {
    return read(path, async () =>
      !CAPTURE_EXTENSION.test(path) && (await api.recognise({ path })) === 'site'
        ? api.openPath(path)
        : { name: baseName(path), path, live: false, start: (decoding) => api.openCapture(path, decoding) },
    );
  }

  function droppedCapture(file: File): CaptureSource {
    const { name } = file;
    return {
      ...{ name, path: null, live: false },
      async start(decoding, signal) {
        await upload(file, signal, (uploaded) => (reading.value &&= { name, uploaded }));
        return api.openUploadedCapture(name, decoding);
      },
    };
  }

  function openFile(file: File): Promise<void> {
    return read(file.name, async () => {
      const head = await base64Of(file, 0, HEAD_BYTES);
      if (CAPTURE_EXTENSION.test(file.name) || (await api.recognise({ head })) === 'capture') {
        return droppedCapture(file);
      }
      return api.openUpload(file.name, await wholeBase64Of(file));
    });
  }

  async function choose(purpose: 'project' | 'import' | 'capture'): Promise<void> {
    const choice = onDesktop
      ? await attempt('No file can be chosen', () => api.chooseOpenPath(purpose))
      : await pickFile();
    if (choice !== null) await (typeof choice === 'string' ? openPath(choice) : openFile(choice));
  }

  /** Throws if a sniffer cannot be opened. */
  async function sniff(name: string, sniffers: SnifferSettings[], signal: AbortSignal): Promise<void> {
    if (!(await mayDiscard())) return;
    const start: CaptureSource['start'] = (decoding) => api.startSniffing(sniffers, decoding);
    await showCapture({ name, path: null, live: true, start }, signal);
  }

  /** Picking a finding moves the slider too, so its time may not be the one that the user means. */
  async function chooseMoment(atS: number): Promise<OpenedProject | null> {
    const [latest, earlier] = await Promise.all([
      api.observedProject(null),
      api.observedProject(atS).catch(() => null),
    ]);
    const asAt = `As at ${formatMoment(atS)}`;
    const size = (opened: OpenedProject | null): string => counted(opened?.project.nodes.length ?? 0, 'node');
    const answer = await messages.ask({
      title: 'Which time should the project show?',
      text: `The time slider is not at the latest.\n\nLatest: ${size(latest)}\n${asAt}: ${size(earlier)}`,
      choices: ['Cancel', ...(earlier ? [asAt] : []), 'Latest'],
    });
    return answer?.choice === 'Latest' ? latest : answer?.choice === asAt ? earlier : null;
  }

  /** Replaces the capture with the network that it shows. `atS` is the slider's time. */
  async function openObserved(atS: number | null): Promise<void> {
    const opened = await attempt('No project can be made', () =>
      atS === null ? api.observedProject(null) : chooseMoment(atS),
    );
    if (opened && (await mayDiscard())) show(opened);
  }

  /** Opens a project that has no file: a new one or an example. Null returns to the start screen. */
  async function replaceWith(next: Project | null): Promise<void> {
    if (await mayDiscard()) show(next && { project: next, path: null, notes: null });
  }

  const writeProject: Write = async (path, overwrite) => {
    const { current, opening } = project;
    const outcome = await api.save(current, path, { overwrite });
    if (outcome.status !== 'saved' || opening !== project.opening) return outcome;
    if (outcome.path !== project.path) await control.handHistoryTo(outcome.path);
    if (opening === project.opening) project.markSaved(current, outcome.path);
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

  watch(host, async (info) => {
    if (info?.initialPath) await openPath(info.initialPath);
  });
  // The application forgets a capture when it loses its window.
  watch(connection, (state) => {
    if (state === 'open') void capture.recover();
  });
  onHostEvent('openRequested', (path) => void openPath(path));

  if (onDesktop) {
    watch(atStake, (now) => api.setUnsaved(now));
  } else {
    addEventListener('beforeunload', (event) => {
      if (atStake.value) event.preventDefault();
    });
  }

  return {
    ...{ onDesktop, host, reading, unsaved, saveThrough, sniff, openObserved },
    ...{ openPath, openFile, cancelReading, choose, replaceWith, save, saveAs, downloadCopy, exportSchedule },
  };
});
