import { access, constants } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Comparison, ComparisonRequest } from '../../../../shared/model/comparison';
import { compare as compareVariants } from '../../../app/compare/compare';
import { formatComparisonCsv } from '../../../app/compare/csv';
import { Failure } from '../../../app/failure';
import { exists } from '../../../app/paths';
import { writeFailure, writeFileAtomic } from '../../../formats/files';
import { startInstalledWorker } from '../../installed-worker';
import { comparisonText } from '../compare-text';
import { EXIT, type ExitStatus } from '../exit-status';
import { refuseToOverwrite } from '../output-file';
import { readSite, tellNotes } from '../site';
import { print, printJson, progressLine, showStatus, tell, type OutputOptions } from '../terminal';

export interface CompareOptions extends OutputOptions {
  vary?: ComparisonRequest['vary'];
  seeds: number;
  seed: number;
  duration: number;
  output?: string;
}

/** Before the runs, which may take hours. */
async function checkOutput(files: string[], output: string): Promise<void> {
  await refuseToOverwrite(files, output);
  await access((await exists(output)) ? output : dirname(output), constants.W_OK).catch((error: unknown) => {
    throw writeFailure(output, error);
  });
}

/** Null if a worker broke down. */
async function run(request: ComparisonRequest): Promise<Comparison | null> {
  const show = progressLine('Comparing');
  try {
    return await compareVariants(request, startInstalledWorker, {
      onProgress: ({ fraction }) => {
        show(fraction);
      },
    }).finally(() => {
      showStatus('');
    });
  } catch (error) {
    // Bad input comes as an InputError, so this is a defect, and the worker has worded it.
    if (!(error instanceof Failure)) throw error;
    tell(`meshwright: ${error.message}`);
    return null;
  }
}

export async function compare(files: string[], options: CompareOptions): Promise<ExitStatus> {
  const { vary = [], seeds, seed: firstSeed, duration: durationS, output } = options;
  if (output !== undefined) await checkOutput(files, output);
  const sites = [];
  for (const name of files) sites.push({ name, ...(await readSite(name)) });
  const projects = sites.map(({ name, project }) => ({ name, project }));
  const comparison = await run({ projects, vary, seeds, firstSeed, durationS });
  if (!comparison) return EXIT.defect;

  for (const { notes } of sites) tellNotes(notes);
  if (options.json) printJson(comparison);
  else print(...comparisonText(comparison));
  // Last, so that a full disk does not cost the results.
  if (output !== undefined) {
    await writeFileAtomic(output, formatComparisonCsv(comparison));
    if (!options.json) print(['', `Saved to ${output}`]);
  }
  return comparison.variants.some(({ flowsRefused }) => flowsRefused > 0) ? EXIT.objection : EXIT.done;
}
