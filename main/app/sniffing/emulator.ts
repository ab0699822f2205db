import { stat } from 'node:fs/promises';
import { fileError, InputError } from '../../../shared/input-error';
import { CHANNELS, type Endpoint, type SnifferProtocol } from '../../../shared/model/sniffer';
import { openCapture } from '../../formats/capture/read';
import { openUdp } from '../../links/udp';
import { Waits } from '../../links/waits';
import { inBand } from '../../wire/sniffer/nrf';
import { MoteOutlet } from './mote-outlet';
import { NrfMote, SensniffMote } from './motes';
import { Playback, type Outlet, type Tally } from './playback';
import { ZepOutlet } from './zep-outlet';

export interface EmulatorSettings {
  path: string;
  protocol: SnifferProtocol | 'zep';
  endpoint: Endpoint;
  /** Infinity for as fast as the host reads. */
  speed: number;
  loop: boolean;
  /** Where the mote starts, and where frames lie whose channel is not known. If absent, they are on every one. */
  channel?: number;
  allChannels: boolean;
  /** False plays at once, to a host that never sends a command. */
  wait: boolean;
}

/** What a capture holds. */
export interface Programme {
  frames: number;
  /** Frames by channel, the busiest first. */
  channels: [channel: number, frames: number][];
  warnings: string[];
}

export interface Emulator {
  /** With the port that it got. */
  endpoint: Endpoint;
  /** Where the mote starts. */
  channel: number;
  programme: Programme;
  /** Plays until `stop`, and tells of each time that it gets to the end. Rejects if the file can no longer be read. */
  run(ended: (tally: Tally) => void): Promise<void>;
  stop(): void;
}

/** A host that connects to sensniff need not say anything, but one that will gets the time to choose a channel. */
const SILENT_HOST_MS = 1500;

async function programmeOf(path: string): Promise<Programme> {
  if ((await stat(path).catch(() => null))?.isFIFO()) {
    throw fileError(
      path,
      null,
      'is a pipe, but a capture is read more than once to be played. Save it first',
    );
  }
  const capture = openCapture(path);
  const channels = new Map<number, number>();
  let frames = 0;
  for await (const batch of capture) {
    frames += batch.length;
    for (const { channel } of batch) {
      if (channel !== null) channels.set(channel, (channels.get(channel) ?? 0) + 1);
    }
  }
  if (frames === 0) throw fileError(path, null, 'holds no IEEE 802.15.4 frames to play');
  return {
    frames,
    channels: [...channels].sort((a, b) => b[1] - a[1] || a[0] - b[0]),
    warnings: capture.warnings,
  };
}

async function openMote(
  settings: EmulatorSettings,
  captured: number[],
  channel: number,
  waits: Waits,
): Promise<MoteOutlet> {
  const { protocol, endpoint } = settings;
  const knowsOfHost = protocol === 'sensniff' && endpoint.type !== 'serial';
  const outlet = new MoteOutlet(
    endpoint,
    {
      newMote: () => (protocol === 'nrf' ? new NrfMote(channel) : new SensniffMote(channel, captured)),
      hears: (frame, tuned) => settings.allChannels || (frame.channel ?? settings.channel ?? tuned) === tuned,
      graceMs: !settings.wait ? 0 : knowsOfHost ? SILENT_HOST_MS : null,
    },
    waits,
  );
  await outlet.link.open();
  return outlet;
}

async function openZep({ endpoint, channel }: EmulatorSettings, waits: Waits): Promise<ZepOutlet> {
  if (endpoint.type !== 'connect') {
    throw new InputError('ZEP is sent to its receiver: give that address, as in --connect 127.0.0.1:17754');
  }
  return new ZepOutlet(await openUdp(endpoint), channel ?? 0, waits);
}

/** Plays a capture as a sniffer would have heard it. Rejects with an InputError if it cannot start. */
export async function startEmulator(settings: EmulatorSettings): Promise<Emulator> {
  const { path, protocol, speed, loop } = settings;
  const programme = await programmeOf(path);
  const tunable = (channel: number): boolean => (protocol === 'nrf' ? inBand(channel) : channel <= 0xff);
  const captured = programme.channels.map(([channel]) => channel).filter(tunable);
  const channel = settings.channel ?? captured[0] ?? CHANNELS.last;
  if (!tunable(channel)) {
    throw new InputError(`the nRF sniffer has no channel ${channel}: choose from 11 to 26`);
  }

  const waits = new Waits();
  const mote = protocol === 'zep' ? null : await openMote(settings, captured, channel, waits);
  const outlet: Outlet = mote ?? (await openZep(settings, waits));
  const endpoint = mote?.link.endpoint ?? settings.endpoint;
  const playback = new Playback(path, speed, outlet, waits);
  return {
    endpoint,
    channel,
    programme,
    async run(ended) {
      try {
        while (!waits.isOver()) {
          const tally = await playback.pass();
          if (!waits.isOver()) ended(tally);
          // Whoever connects after the end hears it all again.
          const served = mote?.connections;
          if (!loop) await waits.until(() => endpoint.type === 'listen' && mote?.connections !== served);
        }
      } finally {
        waits.end();
        await outlet.close();
      }
    },
    stop() {
      waits.end();
    },
  };
}
