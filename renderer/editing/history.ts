/** Undo and redo over immutable states. */

export interface Step<State> {
  state: State;
  /** The edit that led here, such as `Move node`. */
  label: string;
  /** Consecutive edits with the same key are one step. */
  mergeKey?: string;
}

export interface History<State> {
  past: Step<State>[];
  present: Step<State>;
  future: Step<State>[];
}

export const UNDO_DEPTH = 500;

export function startHistory<State>(state: State): History<State> {
  return { past: [], present: { state, label: '' }, future: [] };
}

export function record<State>(history: History<State>, step: Step<State>): History<State> {
  const { past, present, future } = history;
  if (step.state === present.state) return history;
  const merges = step.mergeKey !== undefined && step.mergeKey === present.mergeKey && future.length === 0;
  return { past: merges ? past : [...past, present].slice(-UNDO_DEPTH), present: step, future: [] };
}

export function undo<State>(history: History<State>): History<State> {
  const { past, present, future } = history;
  const previous = past.at(-1);
  return previous ? { past: past.slice(0, -1), present: previous, future: [present, ...future] } : history;
}

export function redo<State>(history: History<State>): History<State> {
  const [next, ...future] = history.future;
  return next ? { past: [...history.past, history.present], present: next, future } : history;
}
