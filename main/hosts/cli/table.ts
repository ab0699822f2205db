import { printable } from './terminal';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => string | number;
  /** Figures are set to the right, so that their units line up. */
  figure?: boolean;
}

/** Chinese, Japanese and Korean characters and emoji take two columns; combining marks take none. */
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

function widthOf(text: string): number {
  return text.replace(/\p{Mn}/gu, '').replace(WIDE, '..').length;
}

/** The lines of a table, or none if it has no rows. */
export function table<Row>(columns: Column<Row>[], rows: Row[]): string[] {
  if (rows.length === 0) return [];
  const padded = columns.map(({ title, cell, figure }) => {
    const texts = [title, ...rows.map((row) => printable(String(cell(row))))];
    const width = Math.max(...texts.map(widthOf));
    return texts.map((text) => {
      const padding = ' '.repeat(width - widthOf(text));
      return figure ? padding + text : text + padding;
    });
  });
  return Array.from({ length: rows.length + 1 }, (_, line) =>
    padded
      .map((texts) => texts[line])
      .join('  ')
      .trimEnd(),
  );
}
