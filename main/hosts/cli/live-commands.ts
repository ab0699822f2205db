import { InvalidArgumentError, type Command } from 'commander';
import type { SnifferProtocol } from '../../../shared/model/sniffer';
import type { EmulateOptions } from './commands/emulate';
import type { SniffOptions } from './commands/sniff';
import { addDecodingOptions } from './decoding-options';
import type { ExitStatus } from './exit-status';
import { addEndpointOptions, baudRate, several } from './live-options';
import { positiveNumber, wholeNumber } from './option-values';

/** The commands that run on a link until they are stopped. */

/** A timer holds no more than 24 days. */
const LONGEST_RUN_S = 24 * 86_400;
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

  const emulate = command('emulate', 'play a capture as a sniffer would, to try "sniff" without hardware')
    .argument('[file]', 'the capture')
    .option('--sniffer [protocol]', 'sensniff (the default), nrf or zep');
  const outlets = addEndpointOptions(emulate, {
    serial: 'play on a serial port',
    connect: 'play to a host that listens; ZEP goes over UDP',
    listen: 'wait for a host; without any of these three flags, on a free port',
  });
  emulate
    .option('--baud <n>', 'of the serial port (default: 460800)', baudRate)
    .option(
      '--speed <n>',
      'times the pace of the capture, or "max" for as fast as the host reads',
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
      finish(await (await import('./commands/emulate')).emulate(file, outlets, options));
    });
}
