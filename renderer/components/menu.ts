export interface MenuItem {
  label: string;
  run: () => unknown;
  shortcut?: string;
  disabled?: boolean;
  /** Has a line above it. */
  startsGroup?: boolean;
}
