import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { existsSync } from 'node:fs';
import { LIMITS } from '../../../shared/limits';
import type { PlanningMethod, Stack } from '../../../shared/model/project';
import { isPrime } from '../../../shared/primes';
import { describeFailure, isForeseen } from '../../app/failure';
import { INSTALLATION } from '../installation';
import type { CompareOptions } from './commands/compare';
import type { ImportOptions } from './commands/import';
import type { InspectOptions } from './commands/inspect';
import type { PlanOptions } from './commands/plan';
import type { ServeOptions } from './commands/serve';
import type { SimulateOptions } from './commands/simulate';
import { addDecodingOptions, withoutKeys } from './decoding-options';
import { EXIT, type ExitStatus } from './exit-status';
import { addLiveCommands } from './live-commands';
import { addNodeAtTime, positiveNumber, secondsFromZero, wholeNumber } from './option-values';
import { tell, type OutputOptions } from './terminal';

/** The commands and their flags. Each command loads its code when it runs, so `--help` loads none. */

/** Spelled out, since the model's own list would load its schemas; the compiler keeps it complete. */
const METHODS = Object.keys({ balanced: 0, paper: 0, shortest: 0 } satisfies Record<PlanningMethod, 0>);
const STACKS: Stack[] = ['sdn-wise-tsch', 'sdn-wise', '6tisch'];
const SITE = 'a project, or any file that "import" reads';

function methodOption(): Option {
  return new Option('--method <method>', "how to plan (default: the project's, else balanced)").choices(
    METHODS,
  );
}

function slotframeLength(text: string): number {
  const slots = wholeNumber(2, 65_535)(text);
  if (!isPrime(slots)) throw new InvalidArgumentError('Give a prime number.');
  return slots;
}

function addVariation(text: string, earlier: CompareOptions['vary'] = []): CompareOptions['vary'] {
  const [, field, values] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!field || !values) {
    throw new InvalidArgumentError('Give a field and its values, as in tsch.channels=2,4,8.');
  }
  return [...earlier, { field: field.trim(), values: values.split(',') }];
}

/** A bare word that names no file was meant as a command, and gets commander's suggestion. */
function meansCommand([first]: string[]): boolean {
  return first !== undefined && /^[a-z][a-z-]*$/i.test(first) && !existsSync(first);
}

function defineProgram(opensByDefault: boolean, finish: (status: ExitStatus) => void): Command {
  const program = new Command('meshwright')
    .description("Plan, rehearse and watch a plant's low-power wireless mesh.")
    .usage('[file] | <command> [options]')
    .version(INSTALLATION.version)
    .helpCommand(true)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText(
      'after',
      '\nExit status: 0 done; 1 a flow was refused or a rule is broken; 2 bad input or usage.',
    );
  const command = (name: string, description: string, isDefault = false): Command =>
    program.command(name, { isDefault }).description(description).option('--json', 'print one JSON document');

  command('open', 'open the application (the default)', opensByDefault)
    .argument('[file]', SITE)
    .action(async (file: string | undefined, options: OutputOptions) => {
      finish(await (await import('./commands/open')).open(file, options));
    });

  command('serve', 'serve the application to a browser on this machine')
    .argument('[file]', SITE)
    .option('--port <n>', 'the port to listen on (default: any free one)', wholeNumber(0, 65_535))
    .action(async (file: string | undefined, options: ServeOptions) => {
      finish(await (await import('./commands/serve')).serve(file, options));
    });

  const importing = command(
    'import',
    'turn a Cooja simulation or mobility file, a K7 trace, a table or a capture into a project',
  )
    .argument('<file>', 'its format is recognised from the content')
    .option('-o, --output <file>', 'save the project')
    .option('--root <node>', 'the id, name or address of the node to take as the root')
    .option('--range <m>', 'the radio range in metres', positiveNumber(LIMITS.coordinateM, 'metres'))
    .addOption(
      new Option('--stack <stack>', "the stack (default: the project's, else sdn-wise-tsch)").choices(STACKS),
    )
    .option('--mobility <file>', 'move the nodes as a Cooja mobility file says')
    .option('--encoding <name>', 'the text encoding, such as windows-1252 (default: detected)');
  addDecodingOptions(importing).action(async (file: string, options: ImportOptions) => {
    finish(await (await import('./commands/import')).importSite(file, options));
  });

  command('plan', 'route and schedule the flows')
    .argument('<file>', SITE)
    .addOption(methodOption())
    .option('--slotframe <n>', 'fix the slotframe length, a prime number of slots', slotframeLength)
    .option('-o, --output <file>', 'save the schedule as .csv or .json')
    .action(async (file: string, options: PlanOptions) => {
      finish(await (await import('./commands/plan')).plan(file, options));
    });

  command('simulate', 'plan, then run the network in the twin')
    .argument('<file>', SITE)
    .option('--duration <s>', 'simulated seconds', positiveNumber(LIMITS.simulatedS, 'seconds'), 600)
    .option('--seed <n>', 'the same seed gives the same run', wholeNumber(0, 0xffffffff), 1)
    .addOption(methodOption())
    .option('--fail <node@s>', 'fail a node at a time in seconds; repeatable', addNodeAtTime)
    .option('--recover <node@s>', 'revive a node at a time in seconds; repeatable', addNodeAtTime)
    .option('--pcap <file>', 'save every frame on the air as pcapng')
    .action(async (file: string, options: SimulateOptions) => {
      finish(await (await import('./commands/simulate')).simulate(file, options));
    });

  command('compare', 'run variants over several seeds, and show which differences are real')
    .argument('<file...>', `${SITE}; each is a variant`)
    .option('--vary <field=a,b,c>', 'a field of the project, and the values to try; repeatable', addVariation)
    .option('--seeds <n>', 'runs of each variant', wholeNumber(1, LIMITS.comparedSeeds), 10)
    .option('--seed <first>', 'the first seed; the others count up from it', wholeNumber(0, 0xffffffff), 1)
    .option('--duration <s>', 'simulated seconds', positiveNumber(LIMITS.simulatedS, 'seconds'), 600)
    .option('-o, --output <file>', 'save the means and differences as CSV')
    .action(async (files: string[], options: CompareOptions) => {
      finish(await (await import('./commands/compare')).compare(files, options));
    });

  command('verify', 'check a schedule against the project, hand-edited ones too')
    .argument('<file>', SITE)
    .argument('<schedule>', 'JSON, as "plan -o" writes it')
    .action(async (file: string, schedule: string, options: OutputOptions) => {
      finish(await (await import('./commands/verify')).verify(file, schedule, options));
    });

  const ofNetwork = ['at', 'links', 'cells'];
  const inspecting = command('inspect', 'rebuild the network in a capture, and say what is wrong with it')
    .argument('<capture>', 'pcap or pcapng, gzipped or not')
    .option('--links', 'list the links too')
    .option('--cells', 'list the TSCH cells too')
    .option('--at <s>', 'the network so many seconds after the first frame', secondsFromZero)
    .addOption(new Option('--packets', 'list the frames instead').conflicts(ofNetwork))
    .addOption(
      new Option('--filter <filter>', 'list the frames that match, such as "dio from:0x0004"').conflicts(
        ofNetwork,
      ),
    )
    .addOption(new Option('-o, --output <file>', 'save the frames that match as pcapng').conflicts(ofNetwork))
    .addOption(
      new Option('--frame <n>', 'show one frame, field by field')
        .argParser(wholeNumber(1, Number.MAX_SAFE_INTEGER))
        .conflicts([...ofNetwork, 'packets', 'filter', 'output']),
    )
    .addOption(
      new Option('--fail-on <severity>', 'exit with status 1 on a finding this grave').choices([
        'error',
        'warning',
        'info',
      ]),
    );
  addDecodingOptions(inspecting).action(async (file: string, options: InspectOptions) => {
    finish(await (await import('./commands/inspect')).inspect(file, options));
  });

  addLiveCommands(command, finish);
  return program;
}

function explain(error: unknown): ExitStatus {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return EXIT.done;
    // Commander has printed the help itself in that one case.
    if (error.code !== 'commander.help') {
      tell(
        `meshwright: ${withoutKeys(error.message)
          .replace(/^error: /, '')
          .replaceAll('\n', ' ')}`,
      );
    }
    return EXIT.badInput;
  }
  tell(`meshwright: ${withoutKeys(describeFailure(error))}`);
  if (isForeseen(error)) return EXIT.badInput;
  if (process.env.MESHWRIGHT_DEBUG) console.error(error);
  return EXIT.defect;
}

export async function runProgram(args: string[]): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.done;
  try {
    await defineProgram(!meansCommand(args), (outcome) => (status = outcome)).parseAsync(args, {
      from: 'user',
    });
    return status;
  } catch (error) {
    return explain(error);
  }
}
