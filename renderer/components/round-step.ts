/** The largest of 1, 2, 5, 10, 20… (or their tenths) that does not exceed the limit. */
export function roundStep(limit: number): number {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return Number((decade * ([5, 2].find((step) => step * decade <= limit) ?? 1)).toPrecision(1));
}
