import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { messageOf } from '../host/connection';

export interface Notice {
  text: string;
  tone?: 'error';
  action?: { label: string; run: () => void };
  /** The field whose entry was refused. The notice stands beside it. */
  field?: HTMLElement;
}

export interface Question {
  title: string;
  text: string;
  /** The last one is the default. */
  choices: string[];
  /** Asks for a line of text as well. */
  field?: { label: string; value: string; error?: string };
}

export interface Answer {
  choice: string;
  text: string;
}

const NOTICE_MS = 5000;
const LONG_NOTICE_MS = 12_000;

/** What the window says to the user: a passing notice, or a question that waits for its answer. */
export const useMessages = defineStore('messages', () => {
  const notice = shallowRef<Notice | null>(null);
  const pending = shallowRef<{ question: Question; answer: (answer: Answer | null) => void } | null>(null);
  let timer: number | undefined;

  function dismiss(): void {
    notice.value = null;
  }

  function notify(next: Notice): void {
    notice.value = next;
    clearTimeout(timer);
    timer = window.setTimeout(dismiss, next.tone || next.action ? LONG_NOTICE_MS : NOTICE_MS);
  }

  /** A refusal is out of date once something else has been accepted. */
  function dismissError(): void {
    if (notice.value?.tone === 'error') dismiss();
  }

  /** Commits a field's entry, and pins to that field any error that comes of it. */
  function fromField(field: HTMLElement | null, commit: () => void): void {
    dismissError();
    commit();
    if (field && notice.value?.tone === 'error') notice.value = { ...notice.value, field };
  }

  /** Null if the user closes the dialog without choosing. */
  function ask(question: Question): Promise<Answer | null> {
    pending.value?.answer(null);
    return new Promise((resolve) => {
      pending.value = {
        question,
        answer: (answer) => {
          pending.value = null;
          resolve(answer);
        },
      };
    });
  }

  /** Whether the work may go: it was saved, or given up. */
  async function offerToSave(title: string, text: string, save: () => Promise<boolean>): Promise<boolean> {
    const answer = await ask({ title, text, choices: ['Don’t save', 'Cancel', 'Save'] });
    return answer?.choice === 'Save' ? save() : answer?.choice === 'Don’t save';
  }

  function showError(title: string, text: string): void {
    void ask({ title, text, choices: ['Close'] });
  }

  /** Null if the work fails, and then the user is told why. */
  async function attempt<T>(failureTitle: string, work: () => Promise<T>): Promise<T | null> {
    try {
      return await work();
    } catch (error) {
      showError(failureTitle, messageOf(error));
      return null;
    }
  }

  return { notice, pending, notify, dismiss, dismissError, fromField, ask, offerToSave, showError, attempt };
});
