/** A line of the inspector that leads somewhere. */
export interface Row {
  name: string;
  figure: string;
  run: () => unknown;
}
