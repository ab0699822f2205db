import { InputError } from '../../../../shared/input-error';
import type { Endpoint } from '../../../../shared/model/sniffer';
import { counted, formatCount } from '../../../../shared/units';
import { isCaptureFile } from '../../../app/capture/recognise';
import { emulateSinks } from '../../../app/control/emulated-sinks';
import { endpointName } from '../../../links/endpoint';
import { EXIT, type ExitStatus } from '../exit-status';
import { FREE_PORT, interruption, otherEnd, withBaud } from '../live-options';
import { readSite, tellNotes } from '../site';
import { print, printJson, tell } from '../terminal';
import type { EmulateOptions } from './emulate';

/** Past this, a reply of the controller's, which keeps to the wall clock, comes too late for the nodes. */
const FASTEST = 100;

export async function emulateProject(
  file: string | undefined,
  endpoints: Endpoint[],
  options: EmulateOptions,
): Promise<ExitStatus> {
  const { speed, seed = 1, baud, json } = options;
  if (file === undefined) throw new InputError('name a project, or a capture with --sniffer');
  if (await isCaptureFile(file)) throw new InputError(`${file} is a capture: add --sniffer to play it`);
  if (options.loop || options.allChannels || options.channel !== undefined || !options.wait) {
    throw new InputError('--loop, --channel, --all-channels and --no-wait go with --sniffer');
  }
  if (speed > FASTEST) throw new InputError(`a project runs at most ${FASTEST} times as fast as the clock`);
  const { project, notes } = await readSite(file);
  tellNotes(notes);
  const { sinks, twin, close } = await emulateSinks(
    project,
    withBaud(endpoints.length > 0 ? endpoints : [FREE_PORT], baud),
    seed,
    speed,
  );
  const { stopped } = interruption();
  const control = `meshwright control ${file} ${sinks.map(({ endpoint }) => otherEnd(endpoint)).join(' ')}`;
  if (json) {
    printJson({ sinks: sinks.map((sink) => ({ ...sink, address: endpointName(sink.endpoint) })), control });
  } else {
    print([
      ...sinks.map(({ sink, endpoint }) => `Sink ${sink} is on ${endpointName(endpoint)}.`),
      `To control it: ${control}`,
    ]);
  }
  await stopped;
  await close();
  const { durationS, generated, delivered } = twin.measure();
  tell(
    `Ran ${durationS.toFixed(0)} s, and delivered ${formatCount(delivered)} of ${counted(generated, 'packet')}.`,
  );
  return EXIT.done;
}
