import { grouped } from '../../shared/grouped';
import type { Address } from '../../shared/model/packets';

const LONG_BYTES = 8;
const FEWEST_BYTES = 2;

/** For tight places: the last two bytes of a long address, or as many more as tell it from the others. */
export function shortAddresses(addresses: Address[]): Map<Address, string> {
  const names = new Map(addresses.map((address) => [address, address]));
  let alike = addresses.filter((address) => address.includes(':'));
  for (let bytes = FEWEST_BYTES; bytes < LONG_BYTES; bytes++) {
    const byTail = [...grouped(alike, (address) => address.slice(1 - 3 * bytes))];
    for (const [tail, [first, second]] of byTail) if (!second) names.set(first, `…${tail}`);
    alike = byTail.flatMap(([, group]) => (group.length > 1 ? group : []));
  }
  return names;
}
