import { hasSchedule } from '../../../../shared/model/plan';
import { counted } from '../../../../shared/units';
import { readInputFile } from '../../../formats/files';
import { parseSchedule } from '../../../formats/schedule-file';
import { shortfalls } from '../../../planning/shortfalls';
import { verifySchedule } from '../../../planning/verify';
import { EXIT, type ExitStatus } from '../exit-status';
import { findingLines } from '../findings-text';
import { noSchedule, readSite, tellNotes } from '../site';
import { print, printJson, type OutputOptions } from '../terminal';

export async function verify(
  file: string,
  scheduleFile: string,
  { json }: OutputOptions,
): Promise<ExitStatus> {
  const { project, notes } = await readSite(file);
  if (!hasSchedule(project)) throw noSchedule(file, project, 'there is nothing to verify');
  const schedule = parseSchedule(scheduleFile, await readInputFile(scheduleFile));
  const broken = verifySchedule(project, schedule);
  const valid = broken.length === 0;
  const findings = valid ? shortfalls(project, schedule) : broken;

  tellNotes(notes);
  if (json) {
    printJson({ valid, findings });
  } else {
    const size = `${counted(schedule.cells.length, 'cell')} in ${counted(schedule.slotframe, 'slot')}`;
    const verdict = valid ? `is valid: ${size}` : `is not valid: ${counted(findings.length, 'finding')}`;
    print([`${scheduleFile} ${verdict}.`], findingLines(findings));
  }
  return valid ? EXIT.done : EXIT.objection;
}
