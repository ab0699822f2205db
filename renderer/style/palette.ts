import { shallowRef } from 'vue';

/** The design tokens as plain values, for canvases, which cannot read CSS variables. */
export interface Palette {
  font: string;
  surface: string;
  chrome: string;
  sunken: string;
  line: string;
  lineStrong: string;
  ink: string;
  muted: string;
  faint: string;
  accent: string;
  good: string;
  warning: string;
  danger: string;
  mapLink: string;
  mapRoute: string;
  mapFlag: string;
  onSeries: string;
  ramp: string[];
  levels: string[];
  series: string[];
}

const RAMP_STEPS = 5;
const SERIES_COLOURS = 8;

function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  const token = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  return {
    font: token('font').replaceAll(/['"]/g, ''),
    surface: token('surface'),
    chrome: token('chrome'),
    sunken: token('sunken'),
    line: token('line'),
    lineStrong: token('line-strong'),
    ink: token('ink'),
    muted: token('muted'),
    faint: token('faint'),
    accent: token('accent'),
    good: token('good'),
    warning: token('warning'),
    danger: token('danger'),
    mapLink: token('map-link'),
    mapRoute: token('map-route'),
    mapFlag: token('map-flag'),
    onSeries: token('on-series'),
    ramp: Array.from({ length: RAMP_STEPS }, (_, i) => token(`ramp-${i}`)),
    levels: Array.from({ length: RAMP_STEPS }, (_, i) => token(`level-${i}`)),
    series: Array.from({ length: SERIES_COLOURS }, (_, i) => token(`series-${i}`)),
  };
}

export const palette = shallowRef(readPalette());

matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => {
  palette.value = readPalette();
});

/** A flow has the same colour in every view: the one of its place in the project. */
export function flowColour(index: number): string {
  return palette.value.series[index % SERIES_COLOURS] ?? palette.value.faint;
}
