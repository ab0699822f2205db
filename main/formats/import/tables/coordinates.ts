import { LIMITS } from '../../../../shared/limits';
import { rounded } from '../../../../shared/rounded';
import type { Row } from '../../table/rows';
import { quoted } from '../../text';
import type { Column } from './headings';
import type { Measure, Table } from './table';

export interface Place {
  x: number;
  y: number;
}

const METRES_PER_UNIT: [RegExp, number][] = [
  [/^(|m|м|米|met(er|re|ro)s?)$/, 1],
  [/^(cm|centimet(er|re)s?)$/, 0.01],
  [/^(mm|millimet(er|re)s?)$/, 0.001],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(ft|feet|foot)$/, 0.3048],
  [/^(in|inch|inches)$/, 0.0254],
  [/^(yd|yards?)$/, 0.9144],
];

/** WGS 84. */
const EQUATOR_RADIUS_M = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669438;
const RADIANS = Math.PI / 180;
/** Farther than this from the first node, a flat map is wrong and the row most likely is too. */
const WIDEST_SITE_M = 200_000;

function required(table: Table, row: Row, column: Column, size: 'small' | 'any'): Measure {
  const measure = table.measure(row, column, size);
  if (!measure) throw table.cellError(row, column, 'give the position, or remove the row');
  return measure;
}

export function planePlaces(table: Table, x: Column, y: Column): Place[] {
  const units = new Set<string>();
  const metres = (row: Row, column: Column, other: Column): number => {
    const { value, unit: own } = required(table, row, column, 'any');
    // A unit on one axis is meant for both.
    const unit = own || other.unit;
    const factor = METRES_PER_UNIT.find(([pattern]) => pattern.test(unit))?.[1];
    if (factor === undefined) {
      throw table.cellError(
        row,
        column,
        `${quoted(unit)} is not a unit of length. Use m, cm, mm, km, ft, in or yd`,
      );
    }
    if (Math.abs(value * factor) > LIMITS.coordinateM) {
      throw table.cellError(row, column, `it must be within ${LIMITS.coordinateM / 1000} km of 0`);
    }
    if (factor !== 1 || unit === '') units.add(unit);
    return rounded(value * factor, 6);
  };
  const places = table.rows.map((row) => ({ x: metres(row, x, y), y: metres(row, y, x) }));
  for (const unit of units) {
    table.notes.assumed.push(
      unit === '' ? 'Positions are in metres.' : `Positions in ${unit} were converted to metres.`,
    );
  }
  return places;
}

/** Metres east and south of the site's north-west corner, so that north is up on the map. */
export function geographicPlaces(table: Table, latitude: Column, longitude: Column): Place[] {
  const degrees = (row: Row, column: Column, most: number): number => {
    const { value, unit } = required(table, row, column, 'small');
    if (Math.abs(value) > most) {
      throw table.cellError(row, column, `it must be from -${most} to ${most} degrees`);
    }
    return /^°? ?[sw]$/.test(unit) ? -Math.abs(value) : value;
  };
  const points = table.rows.map((row) => ({
    row,
    north: degrees(row, latitude, 90),
    east: degrees(row, longitude, 180),
  }));
  const { north = 0, east = 0, row: first } = points[0] ?? {};
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(north * RADIANS) ** 2;
  const parallelRadiusM = (EQUATOR_RADIUS_M / Math.sqrt(flattening)) * Math.cos(north * RADIANS);
  const meridianRadiusM = (EQUATOR_RADIUS_M * (1 - ECCENTRICITY_SQUARED)) / flattening ** 1.5;
  const places = points.map((point) => {
    const x = (((point.east - east + 540) % 360) - 180) * RADIANS * parallelRadiusM;
    const y = (north - point.north) * RADIANS * meridianRadiusM;
    if (Math.hypot(x, y) <= WIDEST_SITE_M) return { x, y };
    const distance = `${Math.round(Math.hypot(x, y) / 1000)} km from the one on line ${first?.line ?? 1}`;
    throw table.error(point.row, `this node is about ${distance}; check the latitude and longitude of both`);
  });
  const [left, top] = [Math.min(...places.map(({ x }) => x)), Math.min(...places.map(({ y }) => y))];
  table.notes.assumed.push('Latitude and longitude were converted to metres, with north up.');
  return places.map(({ x, y }) => ({ x: rounded(x - left, 2), y: rounded(y - top, 2) }));
}
