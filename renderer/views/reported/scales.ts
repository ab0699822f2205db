import { formatRssi } from '../../components/formats';
import { COLOUR_SCALES, falling, type ColourScale } from '../network/colour-scales';

export type ReportedColourBy = 'battery' | 'hops' | 'signal';

export const REPORTED_SCALES: Record<ReportedColourBy, ColourScale> = {
  battery: COLOUR_SCALES.battery,
  hops: { ...COLOUR_SCALES.hops, title: 'Hops to a sink' },
  signal: {
    label: 'Signal',
    title: 'Signal, dBm',
    steps: ['≥ −70', '≥ −80', '≥ −85', '≥ −90', '< −90'],
    stepOf: falling([-70, -80, -85, -90]),
    format: formatRssi,
  },
};
