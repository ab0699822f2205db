/** Something the user gave us is wrong. The message is fit to show as it is, with no stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** An error in a file, worded `file, place: cause`. A place reads like `line 4` or `nodes[2].id`. */
export function fileError(file: string, place: string | null, cause: string): InputError {
  return new InputError(place === null ? `${file}: ${cause}` : `${file}, ${place}: ${cause}`);
}
