import { stat } from 'node:fs/promises';
import { fileError, InputError } from '../../../../shared/input-error';
import { LIMITS } from '../../../../shared/limits';
import type {
  Endpoint,
  LiveStatus,
  SnifferProtocol,
  SnifferSettings,
} from '../../../../shared/model/sniffer';
import { counted } from '../../../../shared/units';
import { LiveCapture } from '../../../app/sniffing/live-capture';
import { PcapngWriter } from '../../../formats/capture/write';
import { listPorts } from '../../../links/ports';
import { Analysis } from '../../../observe/analysis';
import { compileFilter } from '../../../observe/packets/filter';
import { rowOf, secondsSince } from '../../../observe/packets/row';
import type { CapturedFrame } from '../../../wire/captured-frame';
import { captureText, packetLine } from '../capture-text';
import { decodingOf, type DecodingOptions } from '../decoding-options';
import { EXIT, type ExitStatus } from '../exit-status';
import { interruption } from '../live-options';
import { liveText, portsText, statusLines } from '../live-text';
import { refuseToOverwrite } from '../output-file';
import { print, printJson, showStatus, tell, type OutputOptions } from '../terminal';

export interface SniffOptions extends OutputOptions, DecodingOptions {
  list?: boolean;
  baud?: number[];
  protocol?: (SnifferProtocol | undefined)[];
  channel?: number[];
  survey?: number | true;
  pcap?: string;
  force?: boolean;
  duration?: number;
  count?: number;
  filter?: string;
  quiet?: boolean;
}

const SURVEY_S = 2;

function spread<Value>(
  flag: string,
  values: Value[] = [],
  count: number,
  noun: string,
): (Value | undefined)[] {
  if (values.length > 0 && count === 0) throw new InputError(`${flag} is for a ${noun}, and none is given`);
  if (values.length > 1 && values.length !== count) {
    throw new InputError(
      `${flag} has ${values.length} values for ${counted(count, noun)}: give one for all, or one for each`,
    );
  }
  return Array.from({ length: count }, (_, index) => values[values.length === 1 ? 0 : index]);
}

function sniffersOf(endpoints: Endpoint[], options: SniffOptions): SnifferSettings[] {
  const { length } = endpoints;
  if (length === 0) {
    throw new InputError(
      'name a sniffer with --serial PATH, --connect HOST:PORT or --listen PORT; --list shows the serial ports',
    );
  }
  if (length > LIMITS.sniffers) throw new InputError(`at most ${LIMITS.sniffers} sniffers can be merged`);
  const serial = endpoints.filter(({ type }) => type === 'serial');
  const bauds = spread('--baud', options.baud, serial.length, 'serial port');
  const protocols = spread('--protocol', options.protocol, length, 'sniffer');
  const channels = spread('--channel', options.channel, length, 'sniffer');
  return endpoints.map((endpoint, index) => ({
    endpoint: endpoint.type === 'serial' ? { ...endpoint, baud: bauds[serial.indexOf(endpoint)] } : endpoint,
    protocol: protocols[index],
    channel: channels[index],
  }));
}

/** A recording cannot be made again. An empty file, a pipe or a device has nothing to lose. */
async function checkUnused(path: string): Promise<void> {
  const old = await stat(path).catch(() => null);
  if (old?.isFile() && old.size > 0) {
    throw fileError(path, null, 'exists already. Choose another name, or add --force');
  }
}

/** Tells what has changed since the last status. */
function newsTeller(): (status: LiveStatus) => void {
  let told: string[] = [];
  return (status) => {
    const lines = statusLines(status);
    const news = lines.filter((line) => !told.includes(line));
    told = lines;
    if (news.length === 0) return;
    showStatus('');
    tell(...news);
  };
}

async function showPorts({ json }: OutputOptions): Promise<ExitStatus> {
  const ports = await listPorts();
  if (json) printJson({ ports });
  else print(portsText(ports));
  return EXIT.done;
}

export async function sniff(endpoints: Endpoint[], options: SniffOptions): Promise<ExitStatus> {
  if (options.list) return showPorts(options);
  const { pcap, duration, count, survey, json } = options;
  const sniffers = sniffersOf(endpoints, options);
  const filter = compileFilter(options.filter ?? '');
  const analysis = new Analysis(await decodingOf(options));
  if (pcap !== undefined) await refuseToOverwrite([options.keyFile], pcap);
  if (pcap !== undefined && !options.force) await checkUnused(pcap);

  const { stopped, stop } = interruption();
  // A reader such as `head` has seen enough.
  process.stdout.once('error', stop);
  const printing = !json && !options.quiet;
  let printedLines = 0;
  const frames = (batch: CapturedFrame[]): void => {
    const lines = batch.flatMap((frame) => {
      const { decoded, repeat } = analysis.add(frame);
      const startUs = analysis.startUs;
      const shown = printing && filter.matches(frame, decoded, repeat, secondsSince(startUs, frame));
      return shown ? [packetLine(rowOf(frame, decoded, repeat, startUs))] : [];
    });
    const heard = batch.at(-1)?.number ?? 0;
    printedLines += lines.length;
    if (lines.length > 0) print(lines);
    if (!printing) showStatus(`${counted(heard, 'frame')}…`);
    if (heard === count) stop();
  };
  const tellNews = newsTeller();
  let failed = false;
  const status = (live: LiveStatus): void => {
    if (!failed) tellNews(live);
    if (live.survey?.current === null && duration === undefined && count === undefined) stop();
  };

  const capture = await LiveCapture.start(sniffers, { frames, status }, count);
  const timer = duration === undefined ? undefined : setTimeout(stop, duration * 1000);
  try {
    if (pcap !== undefined) capture.record(new PcapngWriter(pcap), pcap);
    tellNews(capture.status);
    if (survey) await Promise.race([capture.survey((survey === true ? SURVEY_S : survey) * 1000), stopped]);
    await stopped;
  } catch (error) {
    // The error is the one message; what the sniffers say as they stop would only blur it.
    failed = true;
    throw error;
  } finally {
    clearTimeout(timer);
    await capture.stop();
    showStatus('');
  }

  const live = capture.status;
  const report = analysis.report();
  if (json) printJson({ ...report, live });
  else {
    if (printedLines > 0) print(['']);
    print(...captureText(report), ...liveText(live));
  }
  return live.recording?.failure ? EXIT.objection : EXIT.done;
}
