import type { LiveStatus, PortInfo, SnifferStatus, SurveyedChannel } from '../../../shared/model/sniffer';
import { hoppingNotes } from '../../../shared/model/survey';
import { counted, formatCount, formatMs } from '../../../shared/units';
import { table } from './table';

/** Ports, sniffers and surveys as text. */

const MISSING = '–';

export function portsText(ports: PortInfo[]): string[] {
  if (ports.length === 0) {
    return ['No serial ports were found. To try sniffing without one, see "meshwright emulate --help".'];
  }
  return table<PortInfo>(
    [
      { title: 'Port', cell: ({ path }) => path },
      { title: 'Sniffer', cell: ({ protocol }) => protocol ?? MISSING },
      { title: 'Device', cell: ({ description }) => description },
    ],
    ports,
  );
}

/** A ZEP sender may hop, and a survey does: neither is news. */
function stateLine({ name, state, protocol, channel }: SnifferStatus, surveying: boolean): string {
  if (state !== 'listening') return `${name}: ${state}`;
  const where = channel === null || surveying || protocol === 'zep' ? '' : ` on channel ${channel}`;
  return `${name}: listening${where}${protocol === null ? '' : ` (${protocol})`}`;
}

/** The lines that describe a status. Those that the last one lacked are its news. */
export function statusLines({ sniffers, survey, recording }: LiveStatus): string[] {
  const surveying = (survey?.current ?? null) !== null;
  return [
    ...sniffers.flatMap((sniffer) => [
      ...(sniffer.state === 'stopped' ? [] : [stateLine(sniffer, surveying)]),
      ...(sniffer.trouble ? [`${sniffer.name}: ${sniffer.trouble.message} ${sniffer.trouble.advice}`] : []),
    ]),
    ...(surveying ? ['Surveying channels 11 to 26'] : []),
    ...(recording?.failure ? [`The recording has stopped: ${recording.failure}`] : []),
  ];
}

function surveyText(channels: SurveyedChannel[]): string[][] {
  const heard = channels.filter(({ frames }) => frames > 0).sort((a, b) => b.frames - a.frames);
  const [busiest] = heard;
  const rows = table<SurveyedChannel>(
    [
      { title: 'Channel', cell: ({ channel }) => channel, figure: true },
      {
        title: 'Listened',
        cell: ({ listenedMs }) => formatMs(listenedMs === 0 ? null : listenedMs),
        figure: true,
      },
      { title: 'Frames', cell: ({ frames }) => formatCount(frames), figure: true },
      {
        title: 'Strongest',
        cell: ({ strongestRssi }) => (strongestRssi === null ? MISSING : `${strongestRssi} dBm`),
        figure: true,
      },
      { title: 'PANs', cell: ({ pans }) => pans.join(', ') },
    ],
    channels,
  );
  const verdict = busiest
    ? `Frames were heard on ${counted(heard.length, 'channel')}. To listen on the busiest: --channel ${busiest.channel}`
    : 'Nothing was heard. A quiet network may need longer, as in --survey 30.';
  return [rows, [verdict, ...hoppingNotes(channels)]];
}

export function liveText({ sniffers, duplicates, survey, recording }: LiveStatus): string[][] {
  const rows = table<SnifferStatus>(
    [
      { title: 'Sniffer', cell: ({ name }) => name },
      { title: 'Protocol', cell: ({ protocol }) => protocol ?? MISSING },
      { title: 'Channel', cell: ({ channel }) => channel ?? MISSING, figure: true },
      { title: 'Frames', cell: ({ frames }) => formatCount(frames), figure: true },
      { title: 'Noise', cell: ({ noiseBytes }) => counted(noiseBytes, 'byte'), figure: true },
      { title: 'Reconnections', cell: ({ reconnections }) => reconnections, figure: true },
    ],
    sniffers,
  );
  const totals = [
    ...(duplicates > 0
      ? [`Left out ${counted(duplicates, 'frame')} that another sniffer had heard too.`]
      : []),
    ...(recording ? [`Recorded ${counted(recording.frames, 'frame')} in ${recording.path}.`] : []),
  ];
  return [rows, totals, ...(survey ? surveyText(survey.channels) : [])];
}
