import { InputError } from '../../../../shared/input-error';
import { SNIFFER_PROTOCOLS, type Endpoint } from '../../../../shared/model/sniffer';
import { counted, formatCount } from '../../../../shared/units';
import { startEmulator, type Emulator, type EmulatorSettings } from '../../../app/sniffing/emulator';
import type { Tally } from '../../../app/sniffing/playback';
import { endpointName } from '../../../links/endpoint';
import { EXIT, type ExitStatus } from '../exit-status';
import { FREE_PORT, interruption, otherEnd, withBaud } from '../live-options';
import { print, printJson, tell, type OutputOptions } from '../terminal';

export interface EmulateOptions extends OutputOptions {
  sniffer?: string | true;
  baud?: number;
  speed: number;
  seed?: number;
  loop?: boolean;
  channel?: number;
  allChannels?: boolean;
  wait: boolean;
}

const PROTOCOLS = [...SNIFFER_PROTOCOLS, 'zep'] as const;

function settingsOf(
  file: string | undefined,
  endpoints: Endpoint[],
  options: EmulateOptions,
): EmulatorSettings {
  const { sniffer, baud, speed, loop = false, channel, allChannels = false, wait } = options;
  const named = PROTOCOLS.find((protocol) => protocol === sniffer);
  // In `emulate --sniffer FILE`, the file lands in the flag.
  const misplaced = sniffer === true || named ? undefined : sniffer;
  if (misplaced !== undefined && file !== undefined) {
    throw new InputError(`--sniffer takes sensniff, nrf or zep, not "${misplaced}"`);
  }
  const path = file ?? misplaced;
  if (path === undefined) {
    throw new InputError('name the capture to play, as in "emulate site.pcap --sniffer"');
  }

  const [given = FREE_PORT, ...others] = endpoints;
  if (others.length > 0) throw new InputError('give only one of --serial, --connect and --listen');
  const [endpoint = given] = withBaud([given], baud);
  return { path, protocol: named ?? 'sensniff', endpoint, speed, loop, channel, allChannels, wait };
}

function announce(
  { endpoint, channel, programme }: Emulator,
  settings: EmulatorSettings,
  json = false,
): void {
  const { protocol, path } = settings;
  const { frames, channels, warnings } = programme;
  const address = endpointName(endpoint);
  const sniff = `meshwright sniff ${otherEnd(endpoint)}`;
  const tuned = protocol !== 'zep';
  if (json) printJson({ protocol, address, endpoint, channel: tuned ? channel : null, frames, sniff });
  else {
    const place = { serial: 'Playing on', connect: 'Sending to', listen: 'Listening on' }[endpoint.type];
    print([
      `${place} ${address} as ${protocol}${tuned ? ` on channel ${channel}` : ''}, with ${counted(frames, 'frame')} of ${path}.`,
      `To hear them: ${sniff}`,
    ]);
  }
  tell(...warnings);
  const missed = channels.reduce((sum, [other, count]) => sum + (other === channel ? 0 : count), 0);
  if (tuned && missed > 0 && !settings.allChannels) {
    tell(
      `A mote hears one channel, and ${formatCount(missed)} of the frames are on others. To send them all, add --all-channels.`,
    );
  }
  if (endpoint.type === 'serial' && settings.wait) {
    tell("Playing starts at the host's first command. For a host that sends none, add --no-wait.");
  }
}

function tallyLine({ sent, elsewhere, unfit }: Tally): string {
  const parts = [
    `Played ${counted(sent, 'frame')}`,
    ...(elsewhere > 0 ? [`${formatCount(elsewhere)} on other channels`] : []),
    ...(unfit > 0 ? [`${formatCount(unfit)} that this sniffer cannot pass on`] : []),
  ];
  return `${parts.join('; left out ')}. Stop with Ctrl+C.`;
}

export async function emulate(
  file: string | undefined,
  endpoints: Endpoint[],
  options: EmulateOptions,
): Promise<ExitStatus> {
  const settings = settingsOf(file, endpoints, options);
  const emulator = await startEmulator(settings);
  void interruption().stopped.then(() => {
    emulator.stop();
  });
  announce(emulator, settings, options.json);
  await emulator.run((tally) => {
    if (!settings.loop) tell(tallyLine(tally));
  });
  return EXIT.done;
}
