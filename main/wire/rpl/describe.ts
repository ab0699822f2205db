import { formatIpv6, formatPrefix } from '../ipv6/address';
import { describeStatus } from './ack';
import { INFINITE_RANK } from './dio';
import { RPL_NAMES, type RplMessage } from './message';
import { findOption, type RplOption } from './option';

function describeTargets(options: RplOption[]): string {
  const [first, ...others] = options.filter((option) => option.type === 'target');
  if (!first) return '';
  const name = first.prefix.bits === 128 ? formatIpv6(first.prefix.address) : formatPrefix(first.prefix);
  return ` to ${name}${others.length > 0 ? ` and ${others.length} more` : ''}`;
}

/** One line, in the operator's language. */
export function describeRpl(message: RplMessage): string {
  switch (message.type) {
    case 'dis':
      return 'Asks for DIOs';
    case 'dio':
      return `${message.rank === INFINITE_RANK ? 'Infinite rank' : `Rank ${message.rank}`}, version ${message.version}`;
    case 'dao': {
      const path = findOption(message.options, 'transit');
      const what =
        path?.pathLifetime === 0 ? 'Withdraws the route' : message.projected ? 'Projected route' : 'Route';
      const via = path?.parent ? ` via ${formatIpv6(path.parent)}` : '';
      return `${what}${describeTargets(message.options)}${via}, sequence ${message.sequence}`;
    }
    case 'dao-ack':
      return `${describeStatus(message.status)}, sequence ${message.sequence}`;
    case 'dco':
      return `Cleans up the route${describeTargets(message.options)}, sequence ${message.sequence}`;
    case 'dco-ack':
      return `Clean-up acknowledged, status ${message.status}, sequence ${message.sequence}`;
    case 'secure':
      return `${RPL_NAMES[message.code] ?? 'Secure message'}, counter ${message.security.counter}`;
    case 'unknown':
      return RPL_NAMES[message.code] ?? `Unknown message, code ${message.code}`;
  }
}
