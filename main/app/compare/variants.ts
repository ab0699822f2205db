import { z } from 'zod';
import { InputError } from '../../../shared/input-error';
import { LIMITS } from '../../../shared/limits';
import {
  MAX_SEED,
  withSettings,
  type ComparisonRequest,
  type Settings,
} from '../../../shared/model/comparison';
import { routeUpdateOf } from '../../../shared/model/defaults';
import { linksOf } from '../../../shared/model/links';
import { projectSchema, type Project } from '../../../shared/model/project';
import { counted, formatCount } from '../../../shared/units';
import { schemaFault } from '../../formats/json/schema-fault';
import { formatValue, missingEntry, readValues } from './fields';

export interface Variant {
  name: string;
  /** The name of the project that it was made from. */
  source: string;
  settings: Settings;
  project: Project;
}

function checkLimits({ projects, vary, seeds, firstSeed }: ComparisonRequest): void {
  if (vary.length > LIMITS.variedFields) {
    throw new InputError(`${vary.length} fields are varied; the limit is ${LIMITS.variedFields}.`);
  }
  const variants = vary.reduce((product, { values }) => product * values.length, projects.length);
  if (variants > LIMITS.variants) {
    throw new InputError(`That makes ${counted(variants, 'variant')}; the limit is ${LIMITS.variants}.`);
  }
  if (variants * seeds > LIMITS.comparedRuns) {
    throw new InputError(
      `${variants} variants with ${counted(seeds, 'seed')} make ${counted(variants * seeds, 'run')}; the limit is ${formatCount(LIMITS.comparedRuns)}.`,
    );
  }
  if (firstSeed + seeds - 1 > MAX_SEED) {
    throw new InputError(`${seeds} seeds from ${firstSeed} go past the last seed, ${MAX_SEED}.`);
  }
}

function refuseRepeats(items: string[], complaint: (item: string) => string): void {
  const repeated = items.find((item, i) => items.indexOf(item) < i);
  if (repeated !== undefined) throw new InputError(complaint(repeated));
}

/** The last field changes fastest, so the first variant has the first value of each. */
function combinations(vary: ComparisonRequest['vary']): Settings[] {
  refuseRepeats(
    vary.map(({ field }) => field),
    (field) => `${field} is varied twice. Give all its values at once.`,
  );
  return vary.reduce<Settings[]>(
    (earlier, { field, values: texts }) => {
      const values = readValues(field, texts);
      refuseRepeats(values.map(formatValue), (value) => `${field}: the value ${value} is given twice.`);
      return earlier.flatMap((settings) => values.map((value) => ({ ...settings, [field]: value })));
    },
    [{}],
  );
}

function checked(base: Project, settings: Settings): Project {
  for (const field of Object.keys(settings)) {
    const missing = missingEntry(base, field);
    if (missing) throw new InputError(`${field} cannot be set: ${missing}`);
  }
  const project = withSettings(base, settings);
  const fault = schemaFault(projectSchema, project);
  if (fault) throw new InputError(`${z.core.toDotPath(fault.path)}: ${fault.cause}`);
  // The schema leaves these two to those who use them.
  if ('routeUpdate' in settings) routeUpdateOf(project);
  linksOf(project);
  return project;
}

/** Words an input error as one of this variant. */
export function inVariant<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Variant ${name}: ${error.message}`) : error;
  }
}

/** Every project with every combination of the values, each checked as a project file would be. */
export function variantsOf(request: ComparisonRequest): Variant[] {
  const { projects, vary } = request;
  const empty = vary.find(({ values }) => values.length === 0);
  if (empty) throw new InputError(`${empty.field}: give at least one value.`);
  checkLimits(request);
  refuseRepeats(
    projects.map(({ name }) => name),
    (name) => `${name} is given twice.`,
  );
  const all = combinations(vary);
  return projects.flatMap(({ name: source, project }) =>
    all.map((settings) => {
      const words = Object.entries(settings).map(([field, value]) => `${field}=${formatValue(value)}`);
      const name = (projects.length > 1 || words.length === 0 ? [source, ...words] : words).join(' ');
      return { name, source, settings, project: inVariant(name, () => checked(project, settings)) };
    }),
  );
}
