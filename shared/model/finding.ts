import type { NodeId } from './fields';

/** Something that deserves the user's attention: what is wrong, how we know, and what to do. */
export interface Finding<Node = NodeId> {
  /** A stable name for scripts, such as `flow-refused`. */
  rule: string;
  severity: 'error' | 'warning' | 'info';
  message: string;
  evidence: string;
  advice: string;
  /** Its subjects, the main one first. */
  nodes: Node[];
  flows: string[];
}
