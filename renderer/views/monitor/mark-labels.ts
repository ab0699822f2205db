import { counted } from '../../../shared/units';

/** The most that a character of a label takes, and the least between two labels. */
const [CHARACTER_PX, GAP_PX] = [6.5, 4];

export interface MarkLabel {
  text: string;
  /** From its mark to the middle of the text. */
  offsetPx: number;
}

interface Group {
  /** The place of its first mark in the list. */
  index: number;
  count: number;
  text: string;
  fromPx: number;
  toPx: number;
}

/**
 * A label for each mark, or none. Those that would collide become one, which counts them and belongs to the leftmost.
 * All stay between 0 and `roomPx`.
 */
export function markLabels(
  marks: readonly { px: number; label?: string }[],
  roomPx: number,
): (MarkLabel | undefined)[] {
  const half = ({ text }: Group): number => (text.length * CHARACTER_PX) / 2;
  const middle = (group: Group): number =>
    Math.max(half(group), Math.min((group.fromPx + group.toPx) / 2, roomPx - half(group)));
  const collide = (left: Group, right: Group): boolean =>
    middle(right) - middle(left) < half(left) + half(right) + GAP_PX;

  const singles = marks
    .flatMap(({ px, label }, index) => (label ? { index, count: 1, text: label, fromPx: px, toPx: px } : []))
    .sort((p, q) => p.fromPx - q.fromPx);
  const groups: Group[] = [];
  for (let group of singles) {
    // A group's label is wider than its members', and so may reach the one before.
    for (let left = groups.at(-1); left && collide(left, group); left = groups.at(-1)) {
      const count = left.count + group.count;
      group = { ...left, count, text: counted(count, 'change'), toPx: group.toPx };
      groups.pop();
    }
    groups.push(group);
  }
  const byIndex = new Map(groups.map((group) => [group.index, group]));
  return marks.map(({ px }, index) => {
    const group = byIndex.get(index);
    return group && { text: group.text, offsetPx: middle(group) - px };
  });
}
