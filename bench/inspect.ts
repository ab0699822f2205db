import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OUT_DIR, ROOT } from '../scripts/checkout.js';
import { formatCount } from '../shared/units';
import { printSection } from './section';

/** Public samples. The first is mostly repeats; the second has few. */
const SAMPLES = ['foren6-rpl-collect.pcap', '6lbr-2013-06-24.pcap'];
const FRAMES = 400_000;
const RUNS = 3;
const [FILE_HEADER_BYTES, RECORD_HEADER_BYTES] = [24, 16];
const PCAP_MAGIC = 0xa1b2c3d4;
const CLI = join(OUT_DIR, 'main', 'cli.js');
const TSHARK_FIELDS = ['wpan.src64', 'icmpv6.code', 'icmpv6.rpl.dio.rank'];
/** Loaded before the command line, to tell the peak of its whole process, in kB. */
const TELL_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Writes a sample again and again, each time later than the last. Returns the number of frames. */
function lengthen(sample: string, path: string, leastFrames: number): number {
  const bytes = readFileSync(sample);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = view.getUint32(0, true) === PCAP_MAGIC;
  const wordAt = (at: number): number => view.getUint32(at, littleEndian);
  const records: number[] = [];
  let end = FILE_HEADER_BYTES;
  for (; end < bytes.length; end += RECORD_HEADER_BYTES + wordAt(end + 8)) records.push(end);
  // A miscount would have the file copied until the disk is full.
  if (wordAt(0) !== PCAP_MAGIC || end !== bytes.length) throw new Error(`${sample} is not a whole pcap file`);
  const spanS = wordAt(records.at(-1) ?? 0) - wordAt(FILE_HEADER_BYTES) + 2;
  const copies = Math.round(leastFrames / records.length);
  const file = openSync(path, 'w');
  for (let copy = 0; copy < copies; copy++) {
    writeSync(file, bytes.subarray(copy === 0 ? 0 : FILE_HEADER_BYTES));
    for (const at of records) view.setUint32(at, wordAt(at) + spanS, littleEndian);
  }
  closeSync(file);
  return copies * records.length;
}

function run(command: string, args: string[]): { seconds: number; stderr: string } {
  const startMs = performance.now();
  const { status, stderr } = spawnSync(command, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${stderr}`);
  return { seconds: (performance.now() - startMs) / 1000, stderr };
}

function fastestS(command: string, args: string[]): number {
  return Math.min(...Array.from({ length: RUNS }, () => run(command, args).seconds));
}

function measure(sample: string, path: string): string[] {
  const frames = lengthen(sample, path, FRAMES);
  const oursS = fastestS(process.execPath, [CLI, 'inspect', path, '--json']);
  const fields = TSHARK_FIELDS.flatMap((field) => ['-e', field]);
  const theirsS = fastestS('tshark', [
    '-n',
    '-r',
    path,
    '--disable-protocol',
    'dis',
    '-T',
    'fields',
    ...fields,
  ]);
  lengthen(sample, path, 10 * frames);
  const large = run(process.execPath, ['--import', TELL_PEAK, CLI, 'inspect', path, '--json']);
  return [
    ...[
      formatCount(frames),
      `${oursS.toFixed(2)} s`,
      `${theirsS.toFixed(2)} s`,
      (theirsS / oursS).toFixed(1),
    ],
    ...[`${large.seconds.toFixed(1)} s`, `${(Number(large.stderr) / 1000).toFixed(0)} MB`],
  ];
}

export function benchInspect(): void {
  const samples = join(ROOT, '..', 'shared', 'samples', 'captures');
  if (!existsSync(samples) || spawnSync('tshark', ['--version']).status !== 0) {
    console.log('\nSkipped: inspect needs tshark, and the public samples in ../shared.');
    return;
  }
  run(process.execPath, [join(ROOT, 'scripts', 'build.js')]);
  const directory = mkdtempSync(join(tmpdir(), 'meshwright-bench-'));
  try {
    printSection(
      `inspect beside tshark, whole process, fastest of ${RUNS} runs`,
      ['Sample, repeated', 'Frames', 'inspect', 'tshark', 'Ratio', 'inspect, × 10', 'Peak memory, × 10'],
      SAMPLES.map((name) => [name, ...measure(join(samples, name), join(directory, 'long.pcap'))]),
    );
  } finally {
    rmSync(directory, { recursive: true });
  }
}
