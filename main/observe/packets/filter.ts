import type { CapturedFrame } from '../../wire/captured-frame';
import type { Decoded } from '../dissect/decoded';
import { Columns } from './columns';
import { parseFilter } from './filter-grammar';

export interface Filter {
  /** `timeS` counts from the first frame. */
  matches: (frame: CapturedFrame, decoded: Decoded, repeat: boolean, timeS: number) => boolean;
}

/** For frames that pass by and are not kept. Throws an InputError at a bad filter. */
export function compileFilter(text: string): Filter {
  const test = parseFilter(text);
  // Columns of one frame, so that the store's evaluator is the only one.
  const columns = new Columns(1);
  return {
    matches(frame, decoded, repeat, timeS) {
      columns.set(0, frame, decoded, repeat, timeS);
      return test(columns, 0);
    },
  };
}
