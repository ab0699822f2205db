import { InputError } from '../../../../shared/input-error';
import type { ProjectEvent } from '../../../../shared/model/events';
import type { Plan } from '../../../../shared/model/plan';
import type { PlanningMethod, Project } from '../../../../shared/model/project';
import type { SimulationReport } from '../../../../shared/model/simulation';
import { counted } from '../../../../shared/units';
import { createSimulation } from '../../../app/stacks';
import { PcapngWriter } from '../../../formats/capture/write';
import { planProject } from '../../../planning/plan-project';
import { EXIT, type ExitStatus } from '../exit-status';
import type { NodeAtTime } from '../option-values';
import { refuseToOverwrite } from '../output-file';
import { reportText } from '../report-text';
import { checkPlanning, readSite, tellNotes, withPlanning } from '../site';
import { print, printJson, withProgress, type OutputOptions } from '../terminal';

export interface SimulateOptions extends OutputOptions {
  duration: number;
  seed: number;
  method?: PlanningMethod;
  fail?: NodeAtTime[];
  recover?: NodeAtTime[];
  pcap?: string;
}

interface Outcome {
  report: SimulationReport;
  capture: { path: string; frames: number } | null;
}

const PROGRESS_STEPS = 200;

function withIncidents(project: Project, options: SimulateOptions): Project {
  const added = (['fail', 'recover'] as const).flatMap((type) =>
    (options[type] ?? []).map(({ node, atS }): ProjectEvent => {
      const flag = `--${type} ${node}@${atS}`;
      if (!project.nodes.some(({ id }) => id === node)) {
        throw new InputError(`${flag}: there is no node ${node}`);
      }
      if (atS > options.duration) {
        throw new InputError(`${flag}: the run ends at ${options.duration} s; lengthen it with --duration`);
      }
      return { atS, type, node };
    }),
  );
  return { ...project, events: [...(project.events ?? []), ...added] };
}

function run(project: Project, plan: Plan, { duration, seed, pcap }: SimulateOptions): Outcome {
  const simulation = createSimulation(
    project,
    plan,
    seed,
    pcap === undefined ? undefined : (frame) => writer?.write(frame),
  );
  // Opened last, so that a run which cannot start leaves an earlier capture as it is.
  const writer = pcap === undefined ? null : new PcapngWriter(pcap);
  try {
    withProgress('Simulating', (onProgress) => {
      for (let step = 1; step <= PROGRESS_STEPS; step++) {
        simulation.advanceTo(duration * (step / PROGRESS_STEPS));
        onProgress(step / PROGRESS_STEPS);
      }
    });
  } finally {
    writer?.close();
  }
  return { report: simulation.report(), capture: writer && { path: writer.path, frames: writer.frames } };
}

export async function simulate(file: string, options: SimulateOptions): Promise<ExitStatus> {
  const { pcap } = options;
  if (pcap !== undefined) await refuseToOverwrite([file], pcap, '--pcap');
  const site = await readSite(file);
  checkPlanning(file, site.project, options);
  const project = withIncidents(withPlanning(site.project, options), options);
  const plan = withProgress('Planning', (onProgress) => planProject(project, onProgress));
  const { report, capture } = run(project, plan, options);

  tellNotes(site.notes);
  if (options.json) {
    // Admission is the first plan's. What an incident does to a flow later shows in its figures.
    const verdicts = new Map(plan.flows.map(({ id, admitted, reason }) => [id, { admitted, reason }]));
    const flows = report.flows.map((flow) => ({ ...flow, ...verdicts.get(flow.id) }));
    printJson({ ...report, flows, ...(capture && { capture }) });
  } else {
    const saved = capture ? [`Saved ${counted(capture.frames, 'frame')} to ${capture.path}`] : [];
    print(...reportText(project, plan, report), saved);
  }
  return plan.flows.every((flow) => flow.admitted) ? EXIT.done : EXIT.objection;
}
