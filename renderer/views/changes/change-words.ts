import {
  CircleCheck,
  CircleDashed,
  CircleSlash,
  FlaskConical,
  Hourglass,
  OctagonX,
  Pause,
  TriangleAlert,
  Undo2,
} from '@lucide/vue';
import type { Component } from 'vue';
import { isUnderWay, type Change, type ChangeState, type ChangeStep } from '../../../shared/model/change';
import type { ChangeAction } from '../../stores/changes';

interface Standing {
  title: string;
  icon: Component;
  tone: string;
  /** How the network stands. */
  meaning: string;
}

export const CHANGE_STATES: Record<ChangeState, Standing> = {
  proposed: { title: 'Proposed', icon: CircleDashed, tone: 'muted', meaning: 'Nothing has been sent.' },
  rehearsed: {
    title: 'Rehearsed',
    icon: FlaskConical,
    tone: 'accent',
    meaning: 'Nothing is sent until you apply it.',
  },
  applying: {
    title: 'Applying',
    icon: Hourglass,
    tone: 'warning',
    meaning: 'It is being written to the nodes, and read back.',
  },
  confirmed: {
    title: 'Confirmed',
    icon: CircleCheck,
    tone: 'good',
    meaning: 'The nodes held it when it was read back.',
  },
  undoing: {
    title: 'Undoing',
    icon: Hourglass,
    tone: 'warning',
    meaning: 'The nodes are being given back what they had.',
  },
  undone: {
    title: 'Undone',
    icon: Undo2,
    tone: 'muted',
    meaning: 'The nodes had their earlier values when they were read back.',
  },
  stuck: {
    title: 'Stuck',
    icon: OctagonX,
    tone: 'danger',
    meaning:
      'Its undoing was not confirmed, so some nodes may still hold it. Undo it again once they answer.',
  },
  lapsed: {
    title: 'Lapsed',
    icon: TriangleAlert,
    tone: 'warning',
    meaning: 'It was confirmed, but the node has since lost it. Propose it again if you still want it.',
  },
  discarded: { title: 'Discarded', icon: CircleSlash, tone: 'muted', meaning: 'Nothing was sent.' },
};

/** The state in words. `writing` is whether a change under way can get on. */
export function standingOf({ state, steps, failure }: Change, writing: boolean): Standing {
  const plain = CHANGE_STATES[state];
  const cause = failure === undefined ? '' : `${failure} `;
  if (!writing && isUnderWay({ state })) {
    const holding = steps.filter(({ holds }) => holds === 'wanted').length;
    const next = state === 'applying' ? 'finished' : 'undone';
    const meaning = `${cause}Steps known to be in place: ${holding} of ${steps.length}. It will be ${next} once an armed connection reaches the gateway.`;
    return { title: 'Paused', icon: Pause, tone: 'warning', meaning };
  }
  const failed = state === 'undone' && failure !== undefined;
  return {
    ...plain,
    ...(failed && { title: 'Failed, and undone', icon: TriangleAlert, tone: 'danger' }),
    meaning: cause + plain.meaning,
  };
}

export const OFFERED: Record<ChangeAction, ChangeState[]> = {
  discard: ['proposed', 'rehearsed'],
  apply: ['proposed', 'rehearsed'],
  undo: ['applying', 'confirmed', 'stuck'],
};

export interface Stage {
  title: string;
  progress: 'done' | 'current' | 'ahead';
}

/** The life cycle, with the stage that the change is at under the name of its state. */
export function stagesOf({ state, rehearsal, failure }: Change): Stage[] {
  const rehearsed = rehearsal || state === 'proposed' ? ['Rehearsed'] : [];
  const titles =
    state === 'discarded' || failure !== undefined
      ? ['Proposed', ...rehearsed, CHANGE_STATES[state].title]
      : ['Proposed', ...rehearsed, 'Applied', 'Confirmed'];
  const early: Partial<Record<ChangeState, number>> = {
    proposed: 0,
    rehearsed: 1,
    applying: titles.length - 2,
  };
  const at = early[state] ?? titles.length - 1;
  return titles.map((title, i) =>
    i === at
      ? { title: CHANGE_STATES[state].title, progress: 'current' }
      : { title, progress: i < at ? 'done' : 'ahead' },
  );
}

/** What the node holds, as far as it is known. */
export function holdingOf({ holds, before }: ChangeStep): { text: string; tone: string } {
  if (holds === 'wanted') return { text: 'Holds the new value', tone: 'good' };
  if (holds === 'unknown') return { text: 'Not read back', tone: 'warning' };
  return { text: before === undefined ? 'Not sent' : 'Holds the earlier value', tone: 'muted' };
}
