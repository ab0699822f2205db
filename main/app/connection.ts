import { createBirpc } from 'birpc';
import { z } from 'zod';
import type { ApiEvents } from '../../shared/api';
import { LIMITS } from '../../shared/limits';
import { checkedCall } from './checked-call';
import { reportFailure } from './failure';
import { createSession, type Host } from './session';

/** The largest file in base64, and room for the call around it. */
export const MAX_MESSAGE_BYTES = Math.ceil(LIMITS.fileBytes / 3) * 4 + 65_536;

/** The way to one window. */
export interface Channel {
  send: (message: string) => void;
  /** True while the window is not keeping up with what it is sent. */
  congested?: () => boolean;
}

export interface Connection {
  /** Takes a message from the window. Anything but a well-formed call is ignored. */
  receive: (message: string) => void;
  events: ApiEvents;
  close: () => void;
}

/** birpc's call: type, id, method and arguments. A window sends nothing else, as events have no answer. */
const callSchema = z.object({
  t: z.literal('q'),
  i: z.string().max(100).optional(),
  m: z.string(),
  a: z.array(z.unknown()).max(16),
});

function parseCall(message: string): z.infer<typeof callSchema> | null {
  try {
    return message.length > MAX_MESSAGE_BYTES ? null : callSchema.parse(JSON.parse(message));
  } catch {
    return null;
  }
}

/** Serves the API to one window, as birpc messages in JSON text. */
export function connect(host: Host, channel: Channel): Connection {
  let dispatch: ((call: unknown) => void) | null = null;
  const rpc = createBirpc<ApiEvents, object, false>(
    {},
    {
      on: (listener) => (dispatch = listener),
      post: (message: string) => {
        if (dispatch) channel.send(message);
      },
      resolver:
        (method) =>
        (...args: unknown[]) =>
          // birpc awaits this resolver, so the connection may have closed since the call came in.
          dispatch && checkedCall(session.api, method, args),
      serialize: (message: { e?: unknown }) =>
        JSON.stringify(message.e ? { ...message, e: reportFailure(message.e) } : message),
      // An answer that cannot be sent is followed by its error; it must not bring the host down.
      onGeneralError: () => true,
      timeout: -1,
      proxify: false,
    },
  );

  const events: ApiEvents = {
    planProgress: (fraction) => void rpc.$callEvent('planProgress', fraction),
    simulationUpdate: (update) => {
      // The next update replaces this one, unless this one brings a plan or is the last.
      if (update.running && !update.plan && channel.congested?.()) return;
      void rpc.$callEvent('simulationUpdate', update);
    },
    simulationFailed: (run, message) => void rpc.$callEvent('simulationFailed', run, message),
    compareProgress: (progress) => void rpc.$callEvent('compareProgress', progress),
    // A live capture may fall quiet, so only a file's progress is sure to be followed by another update.
    captureUpdate: (update) => {
      if (update.progress === null || !channel.congested?.()) void rpc.$callEvent('captureUpdate', update);
    },
    controlUpdate: (status) => void rpc.$callEvent('controlUpdate', status),
    captureFailed: (capture, message) => void rpc.$callEvent('captureFailed', capture, message),
    liveUpdate: (capture, status) => void rpc.$callEvent('liveUpdate', capture, status),
    menuCommand: (command) => void rpc.$callEvent('menuCommand', command),
    openRequested: (path) => void rpc.$callEvent('openRequested', path),
  };
  const session = createSession(host, events);

  return {
    events,
    receive(message) {
      const call = parseCall(message);
      if (call) dispatch?.(call);
    },
    close() {
      dispatch = null;
      session.close();
    },
  };
}
