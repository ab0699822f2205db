import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError } from '../../../../shared/input-error';
import { LIMITS } from '../../../../shared/limits';
import type { Firmware } from '../../../../shared/model/control';
import { nodeLabeller } from '../../../../shared/model/defaults';
import type { Endpoint } from '../../../../shared/model/sniffer';
import { LiveControl, type LiveSetup } from '../../../app/control/live-control';
import { historyPathOf, openHistory } from '../../../app/control/stored-history';
import { describeFailure } from '../../../app/failure';
import { JobPool } from '../../../app/job-pool';
import { configDirectory } from '../../../app/recent-files';
import { partsOf } from '../../../app/stacks';
import { planProject } from '../../../planning/plan-project';
import { startInstalledWorker } from '../../installed-worker';
import { ControlConsole } from '../control-console';
import { changeLines, newsLines, statusText } from '../control-text';
import { EXIT, type ExitStatus } from '../exit-status';
import { interruption, withBaud } from '../live-options';
import { readSite, tellNotes } from '../site';
import { print, printJson, tell, withProgress, type OutputOptions } from '../terminal';

export interface ControlOptions extends OutputOptions {
  arm?: boolean;
  baud?: number;
  firmware?: Firmware;
  history?: string;
  duration?: number;
}

/** Returns whether every line did what it asked for. A script stops at the first that does not; a person goes on. */
async function obeyInput(
  commands: ControlConsole,
  stopped: AbortSignal,
  show: (blocks: string[][]) => void,
  stop: () => void,
): Promise<boolean> {
  let number = 0;
  const lines = createInterface({ input: process.stdin, terminal: false, signal: stopped });
  // A person's `disarm` is the safety switch, and does not wait its turn. A script's does.
  lines.on('line', (line) => {
    if (process.stdin.isTTY && /^\s*(disarm|quit)\s*$/.test(line)) void commands.obey(line);
  });
  for await (const line of lines) {
    if (stopped.aborted) break;
    number++;
    try {
      show(await commands.obey(line));
    } catch (error) {
      if (stopped.reason !== undefined) break;
      tell(`${process.stdin.isTTY ? '' : `meshwright: input, line ${number}: `}${describeFailure(error)}`);
      if (process.stdin.isTTY) continue;
      stop();
      return false;
    }
  }
  return true;
}

export async function control(
  file: string,
  endpoints: Endpoint[],
  options: ControlOptions,
): Promise<ExitStatus> {
  const { arm = false, firmware, duration, json = false } = options;
  if (endpoints.length === 0) throw new InputError('name a gateway with --serial, --connect or --listen');
  if (endpoints.length > LIMITS.gateways) throw new InputError(`give at most ${LIMITS.gateways} gateways`);
  const gateways = withBaud(endpoints, options.baud);
  const { project, notes } = await readSite(file);
  tellNotes(notes);
  partsOf(project);
  const plan = withProgress('Planning', (onProgress) => planProject(project, onProgress));
  const path = resolve(options.history ?? historyPathOf({ name: '', path: file }, configDirectory()));

  const jobs = new JobPool(startInstalledWorker);
  const startMs = Date.now();
  let told = new Set<string>();
  const tellNews: LiveSetup['onStatus'] = (status) => {
    const lines = newsLines(status, startMs);
    tell(...lines.filter((line) => !told.has(line)));
    told = new Set(lines);
  };
  const live = await LiveControl.start({
    ...{
      project,
      plan,
      connection: { gateways, firmware },
      history: await openHistory(path),
      onStatus: tellNews,
    },
    rehearse: (...args) => jobs.run((call) => call('rehearse', ...args)),
  });
  tell(
    `History: ${path}`,
    `${arm ? '' : 'Observing only: nothing is written until "arm". '}Type "help" for the commands, or stop with Ctrl+C.`,
  );
  live.setArmed(arm);
  tellNews(live.status);

  const { stopped, stop } = interruption();
  const ending = new AbortController();
  const quit = (): void => {
    ending.abort();
    stop();
  };
  const timer = duration === undefined ? undefined : setTimeout(stop, duration * 1000);
  const label = nodeLabeller(project);
  const commands = new ControlConsole(live, label, quit, ending.signal);
  const show = (blocks: string[][]): void => {
    tellNews(live.status);
    if (json) tell(...blocks.flat());
    else print(...blocks);
  };
  const obeyed = obeyInput(commands, ending.signal, show, stop);
  await stopped;
  clearTimeout(timer);
  ending.abort();
  const { status, busy } = live;
  tellNews(status);
  jobs.close();
  await live.close();
  const succeeded = await obeyed;
  process.stdin.destroy();

  if (busy) tell('A change is still under way. It is taken up again at the next arming.');
  if (json) printJson({ ...status, readings: [...commands.readings.values()] });
  else {
    print(
      ...statusText(status, label),
      changeLines(status.changes.filter(({ log }) => (log.at(-1)?.atMs ?? 0) >= startMs)),
    );
  }
  return succeeded && !busy ? EXIT.done : EXIT.objection;
}
