import { z } from 'zod';
import { LIMITS } from '../limits';
import { rounded } from '../rounded';
import { projectSchema, type Project } from './project';

/** A comparison: what is asked, what is answered, and how the window and the command line word it. */

export const MAX_SEED = 0xffffffff;

const textSchema = z.string().max(4096);

export const comparisonRequestSchema = z.object({
  /** A name stands for its project in the names of variants and in messages. */
  projects: z.array(z.object({ name: textSchema, project: projectSchema })).min(1),
  /** Values are text as typed: the field decides how it is read. */
  vary: z.array(z.object({ field: textSchema, values: z.array(textSchema) })),
  seeds: z.int().min(1).max(LIMITS.comparedSeeds),
  firstSeed: z.int().min(0).max(MAX_SEED),
  durationS: z.number().positive().max(LIMITS.simulatedS),
});
export type ComparisonRequest = z.infer<typeof comparisonRequestSchema>;

const FIGURE_IDS = [
  'deliveryRatio',
  'delivered',
  'lost',
  'meanLatencyMs',
  'worstLatencyMs',
  'deadlineMisses',
  'flowsAdmitted',
  'lifetimeDays',
  'meanCurrentMa',
  'controlMessages',
] as const;
export type FigureId = (typeof FIGURE_IDS)[number];

const figureSchema = z.number().nullable();
/** A mean, and its interval by Student's t. The interval takes two values, and the mean one. */
const estimateSchema = z.object({
  /** The seeds that had a value. */
  count: z.int(),
  mean: figureSchema,
  halfWidth: figureSchema,
  low: figureSchema,
  high: figureSchema,
});
export type Estimate = z.infer<typeof estimateSchema>;

const summarySchema = estimateSchema.extend({
  /** This variant less the first, seed by seed; null for the first. Significant if its interval leaves out 0. */
  difference: estimateSchema.extend({ significant: z.boolean().nullable() }).nullable(),
});
export type Summary = z.infer<typeof summarySchema>;

const runSchema = z.object({
  seed: z.int(),
  figures: z.record(z.enum(FIGURE_IDS), figureSchema),
  /** Messages originated, by lower-case type. */
  control: z.record(z.string(), z.number()),
});
export type ComparedRun = z.infer<typeof runSchema>;

/** By field. Null leaves the field out, so that its default applies. */
const settingsSchema = z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]));
export type Settings = z.infer<typeof settingsSchema>;

const variantSchema = z.object({
  name: z.string(),
  project: z.string(),
  settings: settingsSchema,
  flowsRefused: z.int(),
  figures: z.record(z.enum(FIGURE_IDS), summarySchema),
  /** Every variant lists every type that any of them sent. */
  control: z.record(z.string(), summarySchema),
  runs: z.array(runSchema),
});
export type ComparedVariant = z.infer<typeof variantSchema>;

export const comparisonSchema = z.object({
  seeds: z.array(z.int()),
  durationS: z.number(),
  confidence: z.number(),
  variants: z.array(variantSchema).max(LIMITS.variants),
  /** What to know before trusting the figures, in full sentences. */
  notes: z.array(z.string()),
});
export type Comparison = z.infer<typeof comparisonSchema>;

export interface ComparisonProgress {
  /** Counts the runs under way in part. */
  fraction: number;
  runsDone: number;
  runs: number;
}

/** `flows[2].periodMs` is `flows`, 2, `periodMs`. Null if the text is no such path. */
export function stepsOf(field: string): (string | number)[] | null {
  if (!/^\w+(\[\d{1,9}\])?(\.\w+(\[\d{1,9}\])?){0,7}$/.test(field)) return null;
  return [...field.matchAll(/\[(\d+)\]|\w+/g)].map(([name, index]) => (index ? Number(index) : name));
}

/** Copies what it changes, and returns the very same value if that is nothing. */
function withValue(target: unknown, steps: (string | number)[], value: unknown): unknown {
  const [step, ...rest] = steps;
  if (step === undefined) return value;
  if (Array.isArray(target)) {
    const next = target.map((item: unknown, i) => {
      if (typeof step === 'string') return withValue(item, steps, value);
      return i === step ? withValue(item, rest, value) : item;
    });
    return next.every((item, i) => item === target[i]) ? target : next;
  }
  const fields = new Map<string | number, unknown>(Object.entries(target ?? {}));
  const next = withValue(fields.get(step), rest, value);
  if (next === fields.get(step)) return target;
  if (next === undefined) fields.delete(step);
  else fields.set(step, next);
  return Object.fromEntries(fields);
}

/** A field of a list, with no place given, is set in every entry. The result has yet to pass the schema. */
export function withSettings(project: Project, settings: Settings): Project {
  return Object.entries(settings).reduce(
    (changed, [field, value]) => withValue(changed, stepsOf(field) ?? [field], value ?? undefined) as Project,
    project,
  );
}

interface Unit {
  name: string;
  /** Shown numbers are this many times the figure. */
  scale: number;
  mostDecimals: number;
}

interface FigureLook {
  title: string;
  better: 'higher' | 'lower';
  unit: (largest: number) => Unit;
}

const unit = (name: string, scale = 1, mostDecimals = 2): Unit => ({ name, scale, mostDecimals });
const count = (): Unit => unit('', 1, 1);
const time = (ms: number): Unit => (ms < 10_000 ? unit('ms') : unit('s', 1e-3));

const FIGURES: Record<FigureId, FigureLook> = {
  deliveryRatio: { title: 'Delivery ratio', better: 'higher', unit: () => unit('%', 100, 4) },
  delivered: { title: 'Packets delivered', better: 'higher', unit: count },
  lost: { title: 'Packets lost', better: 'lower', unit: count },
  meanLatencyMs: { title: 'Mean latency', better: 'lower', unit: time },
  worstLatencyMs: { title: 'Worst latency', better: 'lower', unit: time },
  deadlineMisses: { title: 'Deadline misses', better: 'lower', unit: count },
  flowsAdmitted: { title: 'Flows admitted', better: 'higher', unit: count },
  lifetimeDays: {
    title: 'Shortest lifetime',
    better: 'higher',
    unit: (days) => (days < 730 ? unit('days', 1, 3) : unit('years', 1 / 365.25, 3)),
  },
  meanCurrentMa: {
    title: 'Mean current',
    better: 'lower',
    unit: (mA) => (mA < 1 ? unit('µA', 1000) : unit('mA', 1, 3)),
  },
  controlMessages: { title: 'Control messages', better: 'lower', unit: count },
};

/** One figure across the variants, in one unit and to one precision. */
export interface FigureRow {
  /** Its name in the JSON; `control.request` for a type of message. */
  id: string;
  title: string;
  /** A type of control message, and so a part of the total above it. */
  isPart: boolean;
  better: FigureLook['better'];
  unit: string;
  scale: number;
  decimals: number;
  summaries: Summary[];
}

function rowOf(id: string, look: FigureLook, summaries: Summary[]): FigureRow {
  const largest = Math.max(0, ...summaries.map(({ mean }) => mean ?? 0));
  const { name, scale, mostDecimals } = look.unit(largest);
  const widths = summaries.flatMap((each) => [each.halfWidth ?? 0, each.difference?.halfWidth ?? 0]);
  // Only a perfect record may read 100 %.
  const shortfalls = name === '%' ? summaries.map(({ mean }) => 1 - (mean ?? 1)) : [];
  // A digit or two of the narrowest interval are all that is known. With no interval, three of the mean.
  const finest =
    Math.min(...[...widths, ...shortfalls].filter((width) => width > 0), largest / 100 || 1) * scale;
  const whole = summaries.every(({ mean, halfWidth }) => !halfWidth && Number.isInteger((mean ?? 0) * scale));
  const decimals = whole ? 0 : Math.min(mostDecimals, Math.max(0, Math.ceil(Math.log10(3 / finest))));
  const { title, better } = look;
  return { id, title, isPart: !(id in FIGURES), better, unit: name, scale, decimals, summaries };
}

/** A type of message that no variant sent is left out. */
export function figureRows({ variants }: Comparison): FigureRow[] {
  const totals = FIGURE_IDS.map((id) =>
    rowOf(
      id,
      FIGURES[id],
      variants.map(({ figures }) => figures[id]),
    ),
  );
  const parts = Object.keys(variants[0]?.control ?? {}).map((type) =>
    rowOf(
      `control.${type}`,
      { ...FIGURES.controlMessages, title: type },
      variants.flatMap(({ control }) => control[type] ?? []),
    ),
  );
  return [...totals, ...parts.filter(({ summaries }) => summaries.some(({ mean }) => mean))];
}

function spread({ scale, decimals }: FigureRow, mean: number, halfWidth: number | null): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const shown = (value: number): string => {
    const size = rounded(Math.abs(value * scale), 6);
    // What is small must not read as nothing.
    return size.toLocaleString(
      'en-US',
      size > 0 && size < 0.5 / 10 ** decimals ? { maximumSignificantDigits: 1 } : digits,
    );
  };
  return halfWidth === null ? shown(mean) : `${shown(mean)} ± ${shown(halfWidth)}`;
}

/** `98.20 ± 0.41 %`. */
export function formatMean(row: FigureRow, { mean, halfWidth }: Estimate): string {
  return mean === null ? '–' : `${spread(row, mean, halfWidth)} ${row.unit}`.trimEnd();
}

/** `−1.20 ± 0.35 pp`: two percentages differ by percentage points. */
export function formatDifference(row: FigureRow, { difference }: Summary): string {
  if (!difference || difference.mean === null) return '–';
  const { mean, halfWidth } = difference;
  const sign = mean < 0 ? '−' : mean > 0 ? '+' : '';
  return `${sign}${spread(row, mean, halfWidth)} ${row.unit === '%' ? 'pp' : row.unit}`.trimEnd();
}

export type Verdict = 'better' | 'worse' | 'same' | 'not significant';

/** Null for the first variant, and where too few seeds have a value to judge by. */
export function verdictOf({ better }: FigureRow, { difference }: Summary): Verdict | null {
  if (!difference || difference.mean === null) return null;
  if (difference.mean === 0 && !difference.halfWidth) return 'same';
  if (!difference.significant) return difference.significant === null ? null : 'not significant';
  return difference.mean > 0 === (better === 'higher') ? 'better' : 'worse';
}
