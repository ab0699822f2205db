import type { ImportNotes } from '../../../shared/api';
import type { NodeId } from '../../../shared/model/fields';
import type { Project, ProjectLink, ProjectNode } from '../../../shared/model/project';

/** What a foreign file says about a network. Whatever it does not say is absent, to be filled in later. */
export interface Site {
  name?: string;
  nodes: ProjectNode[];
  links?: ProjectLink[];
  radio?: Project['radio'];
  channels?: number;
  events?: Project['events'];
  /** What a mobility file's mote numbers mean, if not the order of `nodes`. */
  moteOrder?: NodeId[];
  /** Names the site's mobility file. It joins the notes unless the movements are added. */
  mobilityNote?: string;
  /** How the file marks its roots, if it does. It ends the sentence `Root: node 1, …`. */
  rootReason?: string;
  notes: ImportNotes;
}
