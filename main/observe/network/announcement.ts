import { formatMs } from '../../../shared/units';
import { formatIpv6, formatPrefix, prefixOf } from '../../wire/ipv6/address';
import { OBJECTIVES } from '../../wire/rpl/configuration';
import { MODES, type Dio } from '../../wire/rpl/dio';

/** What a DIO says of the whole network. Every node should say the same. */
export interface Announcement {
  /** The instance and the DODAG id. */
  dodag: string;
  version: number;
  /** The least rank increase, if this DIO gives it. */
  rankStep: number | null;
  /** Worded values by the setting's name. A DIO need not hold all. */
  settings: ReadonlyMap<string, string>;
}

export function modeName(mode: number): string {
  if (mode === MODES.nonStoring) return 'non-storing';
  return mode === MODES.storing || mode === MODES.storingWithMulticast ? 'storing' : `mode ${mode}`;
}

export function announcementOf(dio: Dio): Announcement {
  const settings = new Map([['mode of operation', modeName(dio.mode)]]);
  const prefixes: string[] = [];
  let rankStep: number | null = null;
  for (const option of dio.options) {
    if (option.type === 'prefix-information') {
      prefixes.push(formatPrefix(prefixOf(option.prefix.address, option.prefix.bits)));
    } else if (option.type === 'configuration') {
      const { intervalMin, intervalDoublings, redundancy, defaultLifetime, lifetimeUnitS } = option;
      rankStep = option.minHopRankIncrease || null;
      settings
        .set('objective function', OBJECTIVES[option.objective] ?? String(option.objective))
        .set('least rank increase', String(option.minHopRankIncrease))
        .set('greatest rank increase', String(option.maxRankIncrease))
        .set(
          'Trickle timer',
          `${formatMs(2 ** intervalMin)} doubled ${intervalDoublings} times with redundancy ${redundancy}`,
        )
        .set('route lifetime', `${defaultLifetime} × ${lifetimeUnitS} s`);
    }
  }
  if (prefixes.length > 0) settings.set('prefix', prefixes.sort().join(' with '));
  return { dodag: `${dio.instance} ${formatIpv6(dio.dodagId)}`, version: dio.version, rankStep, settings };
}
