import type { ImportNotes } from '../../../shared/api';
import type { Project, ProjectLink, ProjectNode } from '../../../shared/model/project';

/** What a foreign file says about a network. Whatever it does not say is absent, to be filled in later. */
export interface Site {
  name?: string;
  nodes: ProjectNode[];
  links?: ProjectLink[];
  radio?: Project['radio'];
  channels?: number;
  /** How the file marks its roots, if it does. It ends the sentence `Root: node 1, …`. */
  rootReason?: string;
  notes: ImportNotes;
}
