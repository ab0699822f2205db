import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Firmware } from '../../../shared/model/control';
import type { SnifferProtocol } from '../../../shared/model/sniffer';
import type { ControlOptions } from './commands/control';
import type { EmulateOptions } from './commands/emulate';
import type { HistoryOptions } from './commands/history';
import type { SniffOptions } from './commands/sniff';
import { addDecodingOptions } from './decoding-options';
import type { ExitStatus } from './exit-status';
import { addEndpointOptions, baudRate, several } from './live-options';
import { positiveNumber, wholeNumber } from './option-values';

/** The commands that run on a link until they are stopped. */

/** A timer holds no more than 24 days. */
const LONGEST_RUN_S = 24 * 86_400;
/** Spelled out, since the model's own list would load its schemas; the compiler keeps it complete. */
const FIRMWARES = Object.keys({ contiki: 0, java: 0, tsch: 0, twin: 0 } satisfies Record<Firmware, 0>);
const channelNumber = wholeNumber(0, 255);

function protocolName(text: string): SnifferProtocol | undefined {
  if (text === 'sensniff' || text === 'nrf') return text;
  // ZEP is told by its coming over UDP.
  if (text === 'auto' || text === 'zep') return undefined;
  throw new InvalidArgumentError('Give sensniff, nrf or auto.');
}

function speedFactor(text: string): number {
  if (text === 'max' || text === '0') return Infinity;
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a factor above 0, or "max".');
}

export function addLiveCommands(
  command: (name: string, description: string) => Command,
  finish: (status: ExitStatus) => void,
): void {
  const sniff = command('sniff', 'listen with sniffers until stopped, then report as "inspect" does');
  const sniffers = addEndpointOptions(sniff, {
    serial: "a sniffer's port; repeat these three flags for several sniffers",
    connect: "a sniffer's serial stream over TCP",
    listen: 'take ZEP over UDP, or a serial stream over TCP',
  });
  sniff
    .option('--list', 'list the serial ports')
    .option('--baud <n>', 'one for all serial ports, or one for each (default: 460800)', several(baudRate))
    .option(
      '--protocol <name>',
      'sensniff or nrf; one for all, or one for each (default: detected)',
      several(protocolName),
    )
    .option('--channel <n>', 'one for all, or one for each (default: where it is)', several(channelNumber))
    .option(
      '--survey [s]',
      'try channels 11 to 26, so many seconds each (default: 2)',
      positiveNumber(3600, 'seconds'),
    )
    .option('-o, --pcap <file>', 'record every frame as pcapng')
    .option('--force', 'replace the recording if it exists')
    .option('--duration <s>', 'stop after so many seconds', positiveNumber(LONGEST_RUN_S, 'seconds'))
    .option('--count <n>', 'stop after so many frames', wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .option('--filter <filter>', 'print only the frames that match')
    .option('--quiet', 'print no frames, only the report');
  addDecodingOptions(sniff);
  sniff.action(async (options: SniffOptions) => {
    finish(await (await import('./commands/sniff')).sniff(sniffers, options));
  });

  const control = command('control', 'watch a live SDN-WISE network, and once armed, run it; reads commands')
    .argument('<file>', 'its project')
    .option('--arm', 'write to the network from the start (default: only observe)');
  const gateways = addEndpointOptions(control, {
    serial: "a sink's port; repeat these three flags for several sinks",
    connect: 'a sink over TCP, as behind Cooja or "emulate"',
    listen: "wait for a sink to connect, as SDN-WISE Java's does",
  });
  control
    .option('--baud <n>', 'of the serial ports (default: 115200)', baudRate)
    .addOption(new Option('--firmware <name>', 'what the nodes run (default: detected)').choices(FIRMWARES))
    .option('--history <file>', 'where changes and measurements are stored (default: beside the project)')
    .option('--duration <s>', 'stop after so many seconds', positiveNumber(LONGEST_RUN_S, 'seconds'))
    .action(async (file: string, options: ControlOptions) => {
      finish(await (await import('./commands/control')).control(file, gateways, options));
    });

  command('history', 'show what "control" has stored')
    .argument('<file>', 'a project, or its .sqlite file')
    .option('--days <n>', 'how far back', positiveNumber(36_500, 'days'), 1)
    .option('--node <id>', 'one node (default: the mean of all)', wholeNumber(0, 65_534))
    .option('-o, --output <file>', 'save the measurements as CSV, node by node')
    .action(async (file: string, options: HistoryOptions) => {
      finish(await (await import('./commands/history')).history(file, options));
    });

  const emulate = command('emulate', "serve a project's twin as a sink, or play a capture as a sniffer")
    .argument('[file]', 'the project, or the capture')
    .option('--seed <n>', 'of the twin (default: 1)', wholeNumber(0, 0xffffffff))
    .option('--sniffer [protocol]', 'play a capture: sensniff (the default), nrf or zep');
  const outlets = addEndpointOptions(emulate, {
    serial: 'play on a serial port',
    connect: 'play to a host that listens; ZEP goes over UDP',
    listen: 'wait for a host; without any of these three flags, on a free port',
  });
  emulate
    .option('--baud <n>', 'of the serial port (default: 115200, or 460800 for a sniffer)', baudRate)
    .option(
      '--speed <n>',
      'times the pace of the clock; for a capture, "max" is as fast as the host reads',
      speedFactor,
      1,
    )
    .option('--loop', 'start again at the end')
    .option(
      '--channel <n>',
      'start there, and put frames of unknown channel there (default: the busiest)',
      channelNumber,
    )
    .option('--all-channels', 'send every frame, whatever the tuned channel')
    .option('--no-wait', "play without waiting for the host's first command")
    .action(async (file: string | undefined, options: EmulateOptions) => {
      const run =
        options.sniffer === undefined
          ? (await import('./commands/emulate-sinks')).emulateProject
          : (await import('./commands/emulate')).emulate;
      finish(await run(file, outlets, options));
    });
}
