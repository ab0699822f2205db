import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import type { HostInfo, SaveOutcome } from '../../shared/api';
import { api, connection, messageOf } from '../host/connection';
import { useMessages } from './messages';

export type Write = (path: string, overwrite: boolean) => Promise<SaveOutcome>;

/** The host that files are written on, and how each kind of host asks for a path. */
export const useSaving = defineStore('saving', () => {
  const messages = useMessages();
  const onDesktop = window.meshwright !== undefined;
  const host = shallowRef<HostInfo | null>(null);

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
    const written = await messages.attempt('The file was not saved', async () => {
      const path = await api.chooseSavePath(suggestedName);
      // The native dialog has asked about that very name, but not about one that gains an extension.
      return path !== null && writeAsking(write, path, path.endsWith(extension));
    });
    return written ?? false;
  }

  watch(connection, async (state) => {
    if (state === 'open') {
      host.value ??= await messages.attempt('Meshwright does not answer', () => api.hostInfo());
    }
  });

  return { onDesktop, host, writeAsking, saveThrough };
});
