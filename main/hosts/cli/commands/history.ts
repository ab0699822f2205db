import { fileError } from '../../../../shared/input-error';
import type { StoredPoint } from '../../../../shared/model/control';
import { formatCount, formatMs, formatRatio } from '../../../../shared/units';
import { historyCsv, historyPathOf, readHistory } from '../../../app/control/stored-history';
import { exists } from '../../../app/paths';
import { configDirectory } from '../../../app/recent-files';
import { writeFileAtomic } from '../../../formats/files';
import { changeLines, timeText } from '../control-text';
import { EXIT, type ExitStatus } from '../exit-status';
import { refuseToOverwrite } from '../output-file';
import { table } from '../table';
import { print, printJson, tell, type OutputOptions } from '../terminal';

export interface HistoryOptions extends OutputOptions {
  days: number;
  node?: number;
  output?: string;
}

const DAY_MS = 86_400_000;
const SHOWN_POINTS = 24;

export async function history(
  file: string,
  { days, node, output, json }: HistoryOptions,
): Promise<ExitStatus> {
  const path = /\.sqlite$/i.test(file) ? file : historyPathOf({ name: '', path: file }, configDirectory());
  if (!(await exists(path))) throw fileError(path, null, 'no such history; "meshwright control" makes it');
  if (output !== undefined) await refuseToOverwrite([file, path], output);
  const query = { fromMs: Math.max(0, Date.now() - days * DAY_MS), toMs: Date.now(), node };
  const stored = await readHistory(path, query);
  const figure = (value: number | null, unit = ''): string =>
    value === null ? '–' : `${value.toFixed(1)}${unit}`;
  const points = stored.points.slice(-SHOWN_POINTS);
  const heading = `Means over ${formatMs(stored.stepMs)}: the last ${points.length} of ${formatCount(stored.points.length)}.`;
  if (json) printJson(stored);
  else {
    const rows = table<StoredPoint>(
      [
        { title: 'From', cell: ({ atMs }) => timeText(atMs) },
        { title: 'Reports', figure: true, cell: ({ reports }) => formatCount(reports) },
        { title: 'Battery', figure: true, cell: ({ battery }) => formatRatio(battery) },
        { title: 'Hops', figure: true, cell: ({ hops }) => figure(hops) },
        { title: 'Neighbours', figure: true, cell: ({ neighbours }) => figure(neighbours) },
        { title: 'Best signal', figure: true, cell: ({ rssi }) => figure(rssi, ' dBm') },
        { title: 'Requests a Report', figure: true, cell: ({ requests }) => figure(requests) },
      ],
      points,
    );
    print(
      points.length > 0 ? [heading, ...rows] : ['No measurements in that time.'],
      changeLines(stored.changes),
    );
  }
  if (output !== undefined) {
    await writeFileAtomic(output, await historyCsv(path, query));
    tell(`Saved to ${output}`);
  }
  return EXIT.done;
}
