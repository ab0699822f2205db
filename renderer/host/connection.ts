import { createBirpc, type BirpcReturn } from 'birpc';
import { readonly, ref } from 'vue';
import { WEB_SOCKET_PATH, type Api, type ApiEvents, type DesktopBridge } from '../../shared/api';

/** The one line to the application: the desktop bridge if there is one, else a WebSocket that reconnects. */

export type ConnectionState = 'connecting' | 'open' | 'lost' | 'no-token';

const RETRY_MS = 1500;
const NOT_CONNECTED = 'Meshwright cannot be reached. Check that it is still running.';

const state = ref<ConnectionState>('connecting');
export const connection = readonly(state);

const listeners: Partial<ApiEvents> = {};
const subscribers = new Map<keyof ApiEvents, ((...args: never[]) => void)[]>();
let rpc: BirpcReturn<Api, ApiEvents> | null = null;

/** Listens for the life of the page. */
export function onHostEvent<Name extends keyof ApiEvents>(name: Name, listener: ApiEvents[Name]): void {
  const all = [...(subscribers.get(name) ?? []), listener];
  subscribers.set(name, all);
  listeners[name] = ((...args: never[]) => {
    for (const each of all) each(...args);
  }) as ApiEvents[Name];
}

export const api = new Proxy({} as Api, {
  get:
    (_, method: keyof Api) =>
    (...args: Parameters<Api[keyof Api]>): Promise<unknown> =>
      rpc ? rpc.$call(method, ...args) : Promise.reject(new Error(NOT_CONNECTED)),
});

/** A rejection crosses the line as JSON, so it is text or a plain object and no longer an Error. */
export function messageOf(error: unknown): string {
  if (typeof error === 'object' && error !== null && 'message' in error) return String(error.message);
  return typeof error === 'string' ? error : 'Something went wrong, and no reason was given.';
}

function attach({ post, onMessage }: DesktopBridge): void {
  rpc = createBirpc<Api, ApiEvents>(listeners as ApiEvents, {
    post,
    on: onMessage,
    serialize: (message) => JSON.stringify(message),
    deserialize: (text: string): unknown => JSON.parse(text),
    timeout: -1,
  });
  state.value = 'open';
}

/** The token is read at each attempt, so pasting a restarted host's address keeps the page and its project. */
function dial(): void {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (!token) {
    state.value = 'no-token';
    addEventListener('hashchange', dial, { once: true });
    return;
  }
  const socket = new WebSocket(`ws://${location.host}${WEB_SOCKET_PATH}?token=${encodeURIComponent(token)}`);
  socket.addEventListener('open', () => {
    attach({
      post: (message) => {
        socket.send(message);
      },
      onMessage: (listener) => {
        socket.addEventListener('message', (event: MessageEvent<string>) => {
          listener(event.data);
        });
      },
    });
  });
  socket.addEventListener('close', () => {
    state.value = 'lost';
    void rpc?.$rejectPendingCalls(({ reject }) => {
      reject(new Error(NOT_CONNECTED));
    });
    rpc = null;
    setTimeout(dial, RETRY_MS);
  });
}

export function connect(): void {
  if (window.meshwright) attach(window.meshwright);
  else dial();
}
