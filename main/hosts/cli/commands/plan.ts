import { InputError } from '../../../../shared/input-error';
import { hasSchedule } from '../../../../shared/model/plan';
import type { PlanningMethod } from '../../../../shared/model/project';
import { writeFileAtomic } from '../../../formats/files';
import { formatScheduleCsv, formatScheduleJson } from '../../../formats/schedule-file';
import { planProject } from '../../../planning/plan-project';
import { EXIT, type ExitStatus } from '../exit-status';
import { refuseToOverwrite } from '../output-file';
import { breaksRule } from '../findings-text';
import { planText } from '../plan-text';
import { checkPlanning, noSchedule, readSite, tellNotes, withPlanning } from '../site';
import { print, printJson, withProgress, type OutputOptions } from '../terminal';

export interface PlanOptions extends OutputOptions {
  method?: PlanningMethod;
  slotframe?: number;
  output?: string;
}

async function checkOutput(file: string, output: string): Promise<void> {
  await refuseToOverwrite([file], output);
  if (!/\.(csv|json)$/i.test(output)) {
    throw new InputError(`${output}: a schedule's name must end in .csv or .json`);
  }
  if (/\.mesh\.json$/i.test(output)) {
    throw new InputError(`${output}: .mesh.json names a project, not a schedule`);
  }
}

export async function plan(file: string, options: PlanOptions): Promise<ExitStatus> {
  const { output, json } = options;
  if (output !== undefined) await checkOutput(file, output);
  const site = await readSite(file);
  checkPlanning(file, site.project, options);
  const project = withPlanning(site.project, options);
  const scheduled = hasSchedule(project);
  if (!scheduled && /\.csv$/i.test(output ?? '')) {
    throw noSchedule(file, project, 'there are no cells for a .csv file; save the routes as .json');
  }
  const result = withProgress('Planning', (onProgress) => planProject(project, onProgress));
  if (output !== undefined) {
    const text = /\.csv$/i.test(output) ? formatScheduleCsv(project, result) : formatScheduleJson(result);
    await writeFileAtomic(output, text);
  }

  tellNotes(site.notes);
  if (json) printJson(result);
  else {
    print(
      ...planText(project, result),
      output === undefined ? [] : [`Saved the ${scheduled ? 'schedule' : 'routes'} to ${output}`],
    );
  }
  const sound = result.flows.every((flow) => flow.admitted) && !breaksRule(result.findings);
  return sound ? EXIT.done : EXIT.objection;
}
