import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { SaveOutcome } from '../../shared/api';
import { CAPTURE_EXTENSION } from '../../shared/capture-name';
import { counted } from '../../shared/units';
import { fileStem } from '../host/browser-files';
import { api, connection } from '../host/connection';
import { useCapture } from './capture';
import { useMessages } from './messages';
import { useSaving } from './saving';
import { useWorkspace } from './workspace';

/** The sniffers of a live capture, and the saving of its frames. */
export const useLive = defineStore('live', () => {
  const [capture, messages, saving, workspace] = [useCapture(), useMessages(), useSaving(), useWorkspace()];
  /** How many of the frames some file holds. */
  const savedFrames = ref(0);
  /** How long a survey listens on each channel. */
  const dwellMs = ref(2000);

  const frames = computed(() => capture.report?.frames ?? 0);
  /** Whether the application holds live frames for this window. */
  const held = computed(() => !!capture.source?.live && !capture.failure && connection.value === 'open');
  const sniffers = computed(() => capture.status?.sniffers ?? []);
  const sniffing = computed(
    () => held.value && (!capture.status || sniffers.value.some(({ state }) => state !== 'stopped')),
  );
  /** Whether more may come, from a sniffer or from a file that is still being read. */
  const awaitingFrames = computed(() => sniffing.value || !capture.report || capture.progress !== null);
  const tunable = computed(() => sniffing.value && sniffers.value.some((sniffer) => sniffer.tunable));
  const survey = computed(() => capture.status?.survey ?? null);
  const surveying = computed(() => sniffing.value && typeof survey.value?.current === 'number');
  const recording = computed(() => {
    const file = capture.status?.recording;
    return sniffing.value && file?.failure === null ? file : null;
  });
  const unsaved = computed(() => held.value && !recording.value && frames.value > savedFrames.value);

  function fileName(): string {
    const { name = '', live = true } = capture.source ?? {};
    if (!live) return `${fileStem(name.replace(CAPTURE_EXTENSION, ''))}-frames.pcapng`;
    const localTime = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000);
    return `capture-${fileStem(localTime.toISOString().slice(0, 16).replace('T', ' '))}.pcapng`;
  }

  /** With no filter, the frames so far count as saved. */
  async function writeFrames(filter: string, path: string, overwrite: boolean): Promise<SaveOutcome> {
    const before = frames.value;
    const outcome = await api.savePackets('capture', filter, path, { overwrite });
    if (outcome.status === 'saved' && filter === '') savedFrames.value = Math.max(savedFrames.value, before);
    return outcome;
  }

  function saveFrames(): Promise<boolean> {
    return saving.saveThrough(fileName(), 'Save the frames', writeFrames.bind(null, ''));
  }

  async function toggleRecording(): Promise<void> {
    const file = recording.value;
    if (!file) {
      const write = (path: string, overwrite: boolean): ReturnType<typeof api.record> =>
        api.record(path, { overwrite });
      if (await saving.saveThrough(fileName(), 'Record to a file', write)) messages.dismiss();
      return;
    }
    await messages.attempt('The recording was not ended', async () => {
      await api.stopRecording();
      savedFrames.value = frames.value;
      messages.notify({ text: `Recorded to ${file.path}` });
    });
  }

  async function stop(): Promise<void> {
    const file = recording.value;
    await messages.attempt('The sniffers were not stopped', async () => {
      await api.stopSniffing();
      if (!file) return;
      savedFrames.value = Infinity;
      messages.notify({ text: `Recorded to ${file.path}` });
    });
  }

  /** Asks if frames would be lost, or a recording cut off. */
  async function mayLeave(): Promise<boolean> {
    if (unsaved.value) {
      const text = `${counted(frames.value - savedFrames.value, 'live frame')} will be lost unless you save the capture.`;
      return messages.offerToSave('Save the frames?', text, saveFrames);
    }
    if (!recording.value) return true;
    const text = `The frames so far are safe in ${recording.value.path}.`;
    const answer = await messages.ask({ title: 'End the recording?', text, choices: ['Cancel', 'End it'] });
    return answer?.choice === 'End it';
  }

  /** With no sniffer named, the first that takes commands. */
  async function tune(
    channel: number,
    index = sniffers.value.findIndex((each) => each.tunable),
  ): Promise<void> {
    await messages.attempt('The channel was not changed', () => api.tune(index, channel));
  }

  async function toggleSurvey(): Promise<void> {
    workspace.showView('channels');
    await messages.attempt('No survey can be made', () => api.survey(surveying.value ? null : dwellMs.value));
  }

  watch(recording, (file) => (savedFrames.value = Math.max(savedFrames.value, file?.frames ?? 0)));
  watch(
    () => capture.source,
    () => (savedFrames.value = 0),
    { flush: 'sync' },
  );

  return {
    ...{ sniffing, awaitingFrames, sniffers, tunable, survey, surveying, dwellMs, recording, unsaved },
    ...{ writeFrames, saveFrames, toggleRecording, stop, mayLeave, tune, toggleSurvey },
  };
});
