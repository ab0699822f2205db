/**
 * Edits copy what they change and share the rest. So unknown fields survive, undo steps are small, and an edit
 * that changes nothing returns the very same object.
 */

/** A field set to undefined is removed, which returns it to its default. */
export function patched<T extends object>(target: T, patch: Partial<T>): T {
  if ((Object.keys(patch) as (keyof T)[]).every((key) => target[key] === patch[key])) return target;
  const fields = Object.entries({ ...target, ...patch });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as T;
}

/** Patches an optional group of settings, and drops the group once it is empty. */
export function patchedGroup<T extends object>(group: T | undefined, patch: Partial<T>): T | undefined {
  const next = patched(group ?? ({} as T), patch);
  return Object.keys(next).length > 0 ? next : undefined;
}

export function mapped<T>(list: T[], change: (item: T) => T): T[] {
  const next = list.map(change);
  return next.every((item, i) => item === list[i]) ? list : next;
}

export function without<T>(list: T[], unwanted: (item: T, index: number) => boolean): T[] {
  const next = list.filter((item, i) => !unwanted(item, i));
  return next.length === list.length ? list : next;
}
