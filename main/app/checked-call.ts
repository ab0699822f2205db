import { z } from 'zod';
import { API_ARGUMENTS, type Api, type ApiMethod } from '../../shared/api';
import { InputError } from '../../shared/input-error';

function isApiMethod(name: string): name is ApiMethod {
  return Object.hasOwn(API_ARGUMENTS, name);
}

/** The only way from a window into the application. */
export async function checkedCall(api: Api, method: string, args: unknown[]): Promise<unknown> {
  if (!isApiMethod(method)) throw new InputError(`There is no call named "${method.slice(0, 60)}".`);
  const parsed = API_ARGUMENTS[method].safeParse(args);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    // A path starts with the argument's position, which means nothing to a user.
    const place = z.core.toDotPath(issue?.path.slice(1) ?? []);
    throw new InputError(
      `The ${method} request is not valid: ${place && `${place}: `}${issue?.message ?? ''}`,
    );
  }
  // The schema has just tied these arguments to this method, which the compiler cannot follow.
  return (api[method] as (...checked: unknown[]) => Promise<unknown>)(...parsed.data);
}
