import { BROADCAST_ADDRESS, type Address, type PacketRow } from '../../../shared/model/packets';
import type { MenuItem } from '../../components/menu';
import { kindTitle, type NameOf } from './columns';

interface RowActions {
  narrow: (term: string) => unknown;
  /** Null where no filter hides the frames around this one. */
  inContext: (() => unknown) | null;
  copy: () => unknown;
}

/** Filters made from a frame. Each shows its text, which teaches the language. */
export function rowMenu(row: PacketRow, nameOf: NameOf, { narrow, inContext, copy }: RowActions): MenuItem[] {
  const item = (label: string, term: string): MenuItem => ({
    label,
    shortcut: term,
    run: () => narrow(term),
  });
  const isNode = (address: Address | null): address is Address =>
    address !== null && address !== BROADCAST_ADDRESS;
  const nodes = [row.source, row.destination].filter(isNode);
  return [
    ...nodes.map((address) => item(`Only from or to ${nameOf(address)}`, address)),
    item(`Only ${kindTitle(row.kind)}`, `kind:${row.kind}`),
    item(`Hide ${kindTitle(row.kind)}`, `-kind:${row.kind}`),
    { label: 'Show among all frames', run: () => inContext?.(), disabled: !inContext, startsGroup: true },
    { label: 'Copy as hex', shortcut: 'C', run: copy },
  ];
}
