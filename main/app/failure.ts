import { InputError } from '../../shared/input-error';

/** A failure that is not the user's doing, and is already worded for them. */
export class Failure extends Error {
  override readonly name = 'Failure';
}

/** False for a defect in the program. */
export function isForeseen(error: unknown): error is InputError | Failure {
  return error instanceof InputError || error instanceof Failure;
}

/** A message fit to show, whatever was thrown. */
export function describeFailure(error: unknown): string {
  if (isForeseen(error)) return error.message;
  return `Meshwright hit an internal error: ${error instanceof Error ? error.message : String(error)}`;
}

/** The same, for a failure that leaves this thread: a defect's stack trace is logged before it is lost. */
export function reportFailure(error: unknown): string {
  if (!isForeseen(error)) console.error(error);
  return describeFailure(error);
}
