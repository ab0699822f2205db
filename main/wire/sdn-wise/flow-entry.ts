import { WireError, type ByteReader, type ByteWriter } from '../bytes';
import { emitAction, parseAction, type Action } from './action';
import { emitWindow, parseWindow, WINDOW_BYTES, type Window } from './window';

export const PERMANENT_TTL = 255;

/** A rule: the body of a Response, and of the reply to a rule read. */
export interface FlowEntry {
  windows: Window[];
  actions: Action[];
  ttl: number;
  counter: number;
}

export function parseFlowEntry(reader: ByteReader): FlowEntry {
  const windowBytes = reader.u8('window length');
  if (windowBytes % WINDOW_BYTES !== 0) throw new WireError(`${windowBytes} bytes are not whole windows`);
  const windows = reader.list(windowBytes / WINDOW_BYTES, parseWindow);
  // The Java controller leaves the counter off. No action is shorter than two bytes, so either form is clear.
  const actions: Action[] = [];
  while (reader.remaining > 2) actions.push(parseAction(reader));
  const ttl = reader.u8('rule lifetime');
  if (ttl === PERMANENT_TTL) reader.trace?.show('permanent');
  return { windows, actions, ttl, counter: reader.remaining > 0 ? reader.u8('use counter') : 0 };
}

/** Always writes the counter: without it a Java node takes the last action byte for the lifetime. */
export function emitFlowEntry(writer: ByteWriter, entry: FlowEntry): void {
  writer.u8(entry.windows.length * WINDOW_BYTES);
  for (const window of entry.windows) emitWindow(writer, window);
  for (const action of entry.actions) emitAction(writer, action);
  writer.u8(entry.ttl).u8(entry.counter);
}
