import { availableParallelism } from 'node:os';
import type {
  ComparedRun,
  ComparedVariant,
  Comparison,
  ComparisonProgress,
  ComparisonRequest,
  FigureId,
  Summary,
} from '../../../shared/model/comparison';
import type { StartWorker } from '../workers/thread';
import { accepted, Crew } from './crew';
import { outcomeNotes, setupNotes, type Outcome } from './notes';
import { CONFIDENCE, summarise } from './statistics';

interface CompareOptions {
  signal?: AbortSignal;
  onProgress?: (progress: ComparisonProgress) => void;
  /** As many as there are cores, if absent. */
  threads?: number;
}

const PROGRESS_INTERVAL_MS = 100;

function summarised(outcomes: Outcome[]): ComparedVariant[] {
  const allRuns = outcomes.map(({ trials }) => trials.map(({ run }) => run));
  const [baseline = []] = allRuns;
  const ids = Object.keys(baseline[0]?.figures ?? {}) as FigureId[];
  const types = [...new Set(allRuns.flat().flatMap(({ control }) => Object.keys(control)))].sort();
  return outcomes.map(({ name, source, settings, flowsRefused }, i) => {
    const runs = allRuns[i] ?? [];
    const over = <Key extends string>(
      keys: Key[],
      valueOf: (run: ComparedRun, key: Key) => number | null,
    ): Record<Key, Summary> => {
      const entries = keys.map((key) => {
        const values = (of: ComparedRun[]): (number | null)[] => of.map((run) => valueOf(run, key));
        return [key, summarise(values(runs), i > 0 ? values(baseline) : null)];
      });
      return Object.fromEntries(entries) as Record<Key, Summary>;
    };
    const figures = over(ids, (run, id) => run.figures[id]);
    const control = over(types, (run, type) => run.control[type] ?? 0);
    return { name, project: source, settings, flowsRefused, figures, control, runs };
  });
}

async function compareWith(
  crew: Crew,
  request: ComparisonRequest,
  onProgress: CompareOptions['onProgress'],
): Promise<Comparison> {
  const { durationS } = request;
  const seeds = Array.from({ length: request.seeds }, (_, i) => request.firstSeed + i);
  const variants = (await crew.map([request], (call, each) => call('variants', each))).flatMap(accepted);
  const answers = await crew.map(variants, async (call, variant) => ({
    variant,
    answer: await call('planVariant', variant),
  }));
  // Judged only now, so that the error is that of the first bad variant and not of the quickest.
  const planned = answers.map(({ variant, answer }) => ({ ...variant, plan: accepted(answer) }));

  const runs = planned.flatMap(({ project, plan }) => seeds.map((seed) => ({ project, plan, seed })));
  onProgress?.({ fraction: 0, runsDone: 0, runs: runs.length });
  let toldAtMs = performance.now();
  const trials = await crew.map(
    runs,
    (call, { project, plan, seed }) => call('trial', project, plan, seed, durationS),
    (runsDone, underWay) => {
      if (runsDone < runs.length && performance.now() - toldAtMs < PROGRESS_INTERVAL_MS) return;
      toldAtMs = performance.now();
      onProgress?.({ fraction: (runsDone + underWay) / runs.length, runsDone, runs: runs.length });
    },
  );

  const outcomes = planned.map(({ plan, ...variant }, i) => ({
    ...variant,
    flowsRefused: plan.flows.filter(({ admitted }) => !admitted).length,
    trials: trials.slice(i * seeds.length, (i + 1) * seeds.length),
  }));
  const notes = [...setupNotes(variants, durationS), ...outcomeNotes(outcomes)];
  return { seeds, durationS, confidence: CONFIDENCE, variants: summarised(outcomes), notes };
}

/** Checks every variant, plans each once, and runs each with every seed. Rejects with `Cancelled` on the signal. */
export async function compare(
  request: ComparisonRequest,
  startWorker: StartWorker,
  { signal, onProgress, threads = availableParallelism() }: CompareOptions = {},
): Promise<Comparison> {
  const crew = new Crew(startWorker, threads);
  const end = (): void => {
    crew.end();
  };
  if (signal?.aborted) end();
  signal?.addEventListener('abort', end);
  try {
    return await compareWith(crew, request, onProgress);
  } finally {
    signal?.removeEventListener('abort', end);
    end();
  }
}
