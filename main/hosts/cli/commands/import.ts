import { basename } from 'node:path';
import { isRoot, nodeLabel } from '../../../../shared/model/defaults';
import { linksOf } from '../../../../shared/model/links';
import type { Project, Stack } from '../../../../shared/model/project';
import { counted } from '../../../../shared/units';
import { openMovements } from '../../../app/add-movements';
import { readInputFile, writeFileAtomic } from '../../../formats/files';
import { formatProject } from '../../../formats/project-file';
import type { DecodingOptions } from '../decoding-options';
import { EXIT, type ExitStatus } from '../exit-status';
import { refuseToOverwrite } from '../output-file';
import { notesLines, readSite, tellNotes } from '../site';
import { print, printJsonText, type OutputOptions } from '../terminal';

export interface ImportOptions extends OutputOptions, DecodingOptions {
  output?: string;
  root?: string;
  range?: number;
  encoding?: string;
  stack?: Stack;
  mobility?: string;
}

function summaryLines(file: string, project: Project): string[] {
  const moves = project.events?.filter(({ type }) => type === 'move').length ?? 0;
  const counts = [
    counted(project.nodes.length, 'node'),
    counted(linksOf(project).length, 'link'),
    counted(project.flows?.length ?? 0, 'flow'),
    ...(moves > 0 ? [counted(moves, 'move')] : []),
  ];
  const roots = project.nodes.filter(isRoot).map(nodeLabel);
  return [
    `${project.name ?? basename(file)}: ${counts.join(', ')}.`,
    `Stack: ${project.stack}. ${roots.length > 1 ? 'Roots' : 'Root'}: ${roots.join(', ') || 'none'}.`,
  ];
}

export async function importSite(file: string, options: ImportOptions): Promise<ExitStatus> {
  const { output, range, mobility, json } = options;
  if (output !== undefined) await refuseToOverwrite([file, options.keyFile, mobility], output);
  const movements =
    mobility === undefined ? undefined : openMovements(mobility, await readInputFile(mobility));
  const { project, notes } = await readSite(file, { ...options, rangeM: range, movements });
  const text = formatProject(project);
  if (output !== undefined) await writeFileAtomic(output, text);

  if (json) {
    tellNotes(notes);
    printJsonText(text);
  } else {
    const saved =
      output === undefined ? 'Nothing was saved. To save it, add -o NAME.mesh.json' : `Saved to ${output}`;
    print(summaryLines(file, project), notesLines(notes), [saved]);
  }
  return EXIT.done;
}
