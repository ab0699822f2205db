import { InputError } from '../../../../shared/input-error';
import type { Finding } from '../../../../shared/model/finding';
import type { CaptureReport } from '../../../../shared/model/observed';
import type { PacketDetail } from '../../../../shared/model/packets';
import { counted } from '../../../../shared/units';
import { PcapngWriter } from '../../../formats/capture/write';
import { Analysis } from '../../../observe/analysis';
import { SEVERITIES } from '../../../observe/findings/cases';
import { compileFilter } from '../../../observe/packets/filter';
import { detailOf, rowOf, secondsSince } from '../../../observe/packets/row';
import { readFrames } from '../capture-file';
import { captureText, cellLines, detailText, linkLines, packetLine } from '../capture-text';
import { decodingOf, type DecodingOptions } from '../decoding-options';
import { EXIT, type ExitStatus } from '../exit-status';
import { refuseToOverwrite } from '../output-file';
import { print, printable, printableJson, printJson, tell, type OutputOptions } from '../terminal';

export interface InspectOptions extends OutputOptions, DecodingOptions {
  at?: number;
  links?: boolean;
  cells?: boolean;
  packets?: boolean;
  filter?: string;
  frame?: number;
  output?: string;
  failOn?: Finding['severity'];
}

async function showReport(file: string, analysis: Analysis, options: InspectOptions): Promise<CaptureReport> {
  const source = await readFrames(file, (frames) => {
    for (const frame of frames) analysis.add(frame);
  });
  const whole = analysis.report(source);
  const then = options.at === undefined ? null : analysis.networkAt(options.at);
  const report = { ...whole, ...then };
  if (options.json) printJson(report);
  else {
    const time = then ? [`Nodes, links and cells are as at ${then.atS.toFixed(1)} s.`] : [];
    const details = [
      options.links ? linkLines(report.links) : [],
      options.cells ? cellLines(report.cells) : [],
    ];
    print(...captureText(report, ...details, time));
  }
  return report;
}

/** Waits for a slow reader, so that lines do not pile up. False once the reader has gone, as `head` does. */
function write(text: string): Promise<boolean> {
  return new Promise((resolve) => {
    process.stdout.write(text, (error) => {
      resolve(!error);
    });
  });
}

/** Prints the matching frames, or saves them. Nothing is kept, so the JSON is written piece by piece too. */
async function listPackets(
  file: string,
  analysis: Analysis,
  options: InspectOptions,
): Promise<CaptureReport> {
  const { output, json } = options;
  const filter = compileFilter(options.filter ?? '');
  const listing = output === undefined || options.packets === true;
  // Opened late, so that an input that is no capture leaves the output alone.
  const opened: { writer?: PcapngWriter } = {};
  let matching = 0;
  const source = await readFrames(
    file,
    async (frames) => {
      let text = '';
      for (const frame of frames) {
        const { decoded, repeat } = analysis.add(frame);
        if (!filter.matches(frame, decoded, repeat, secondsSince(analysis.startUs, frame))) continue;
        if (output !== undefined) (opened.writer ??= new PcapngWriter(output)).write(frame);
        matching++;
        if (!listing) continue;
        const row = rowOf(frame, decoded, repeat, analysis.startUs);
        const separator = matching === 1 ? '{"packets": [\n' : ',\n';
        text += json ? separator + printableJson(JSON.stringify(row)) : `${printable(packetLine(row))}\n`;
      }
      const read = text === '' || (await write(text));
      return read || output !== undefined || options.failOn !== undefined ? undefined : 'enough';
    },
    { quiet: listing },
  );
  if (output !== undefined) (opened.writer ?? new PcapngWriter(output)).close();
  const report = analysis.report(source);
  const counts = `"frames": ${report.frames}, "matching": ${matching}}\n`;
  if (json) await write(`${listing && matching > 0 ? '\n' : '{"packets": ['}], ${counts}`);
  tell(...source.warnings);
  if (output !== undefined) tell(`Saved ${counted(matching, 'frame')} to ${output}`);
  else if (matching === 0) tell(`None of the ${counted(report.frames, 'frame')} matches.`);
  return report;
}

async function showFrame(
  file: string,
  analysis: Analysis,
  number: number,
  json = false,
): Promise<CaptureReport> {
  const found: (() => PacketDetail)[] = [];
  let last = 0;
  const source = await readFrames(file, (frames) => {
    for (const frame of frames) {
      const { decoded, repeat } = analysis.add(frame);
      last = frame.number;
      // At the end, since a later frame may tell a context.
      if (last === number) {
        found.push(() => detailOf(analysis.dissector, frame, decoded, repeat, analysis.startUs));
      }
    }
  });
  const detail = found[0]?.();
  if (!detail) {
    const cause = number > last ? `the last is ${last}` : 'that packet is not an IEEE 802.15.4 frame';
    throw new InputError(`${file}: has no frame ${number}; ${cause}`);
  }
  if (json) printJson(detail);
  else print(...detailText(detail));
  return analysis.report(source);
}

/** Findings are what was asked for, so they are no objection unless `--fail-on` says so. */
export async function inspect(file: string, options: InspectOptions): Promise<ExitStatus> {
  const { frame, packets, filter, output, failOn } = options;
  if (output !== undefined) await refuseToOverwrite([file, options.keyFile], output);
  const analysis = new Analysis(await decodingOf(options));
  const listed = packets === true || filter !== undefined || output !== undefined;
  const { findings } = await (frame !== undefined
    ? showFrame(file, analysis, frame, options.json)
    : (listed ? listPackets : showReport)(file, analysis, options));
  const failing = failOn ? SEVERITIES.slice(0, SEVERITIES.indexOf(failOn) + 1) : [];
  return findings.some(({ severity }) => failing.includes(severity)) ? EXIT.objection : EXIT.done;
}
