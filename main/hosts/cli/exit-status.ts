export const EXIT = {
  done: 0,
  /** Done, but a flow was refused or a rule is broken. */
  objection: 1,
  badInput: 2,
  defect: 3,
} as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];
