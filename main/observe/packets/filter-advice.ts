import { InputError } from '../../../shared/input-error';

/** What to say to somebody whose filter is nearly right. */

const LONGEST_QUOTE = 40;

export function quoted(word: string): string {
  return `“${word.length > LONGEST_QUOTE ? `${word.slice(0, LONGEST_QUOTE)}…` : word}”`;
}

/** Whether at most `slips` letters were added, left out, changed or swapped with the next. */
function isWithin(slips: number, typed: string, known: string): boolean {
  if (typed === known) return true;
  if (slips === 0 || Math.abs(typed.length - known.length) > slips) return false;
  let same = 0;
  while (typed[same] === known[same]) same++;
  const restIsWithin = (typedSkip: number, knownSkip: number): boolean =>
    isWithin(slips - 1, typed.slice(same + typedSkip), known.slice(same + knownSkip));
  const swapped = typed[same] === known[same + 1] && typed[same + 1] === known[same];
  return restIsWithin(1, 0) || restIsWithin(0, 1) || restIsWithin(1, 1) || (swapped && restIsWithin(2, 2));
}

/** The likeliest meaning: the same letters in another order, a word that was begun, or a slip or two. */
export function nearest(typed: string, known: string[]): string | undefined {
  const letters = (word: string): string => word.split('').sort().join('');
  return (
    known.find((word) => letters(word) === letters(typed)) ??
    known.find((word) => word.startsWith(typed)) ??
    known.find((word) => isWithin(1, typed, word)) ??
    known.find((word) => typed.length > 4 && isWithin(2, typed, word))
  );
}

/** Wireshark's names and ours. One that ends in a colon takes the same value. */
const WIRESHARK_FIELDS: [theirs: RegExp, ours: string][] = [
  [/^wpan\.src(16|64)$/, 'from:'],
  [/^wpan\.dst(16|64)$/, 'to:'],
  [/^wpan\.addr(16|64)$/, 'node:'],
  [/^wpan\.(src|dst)_pan$/, 'pan:'],
  [/^frame\.number$/, 'frame:'],
  [/^frame\.time_relative$/, 'time:'],
  [/^(frame\.len|wpan\.frame_length)$/, 'length:'],
  [/^(wpan-tap\.ch_num|zep\.channel_id)$/, 'channel:'],
  [/^(wpan-tap\.rss|wpan\.rssi)$/, 'rssi:'],
  [/^wpan\.(security|aux_sec)/, 'secured'],
  [/^wpan\.(fcs|bad_fcs)/, 'cause:bad-fcs'],
  [/^wpan\.6top/, '6p'],
  [/^icmpv6\.rpl\.dio/, 'dio'],
  [/^icmpv6\.rpl\.dao\b/, 'dao'],
  [/^icmpv6\.rpl/, 'rpl'],
  [/^6lowpan\.frag/, 'fragment'],
  [/^_ws\.malformed/, 'undecoded'],
];

/** Throws if the word is the name of a Wireshark field, with our way to say it where there is one. */
export function refuseWireshark(word: string, comparison = '==', value = ''): void {
  if (!/^([a-z_][\w-]*|6lowpan)\.\w/.test(word)) return;
  const ours = WIRESHARK_FIELDS.find(([theirs]) => theirs.test(word))?.[1];
  const compared = comparison.startsWith('=') ? ours : ours?.replace(/:$/, comparison);
  const advice = ours
    ? `Here, write ${quoted(ours.endsWith(':') ? `${compared ?? ''}${value}` : ours)}.`
    : 'Filters here are shorter, such as “dio from:0x0004” or “udp or ack”.';
  throw new InputError(`${quoted(word)} is a Wireshark field. ${advice}`);
}
