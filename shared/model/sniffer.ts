import { z } from 'zod';
import { LIMITS } from '../limits';

/** Where live frames come from, and what a user can tell the decoder. */

export const SNIFFER_PROTOCOLS = ['sensniff', 'nrf'] as const;
export type SnifferProtocol = (typeof SNIFFER_PROTOCOLS)[number];

/** The 2.4 GHz band, which a survey covers. */
export const CHANNELS = { first: 11, last: 26 } as const;

/** Sub-GHz sniffers number their channels from 0. The device refuses what it cannot tune to. */
export const channelSchema = z.int().min(0).max(255);
const hostSchema = z.string().min(1).max(255);
const portSchema = z.int().min(0).max(65_535);

export const endpointSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('serial'),
    path: z.string().min(1).max(4096),
    baud: z.int().min(300).max(4_000_000).optional(),
  }),
  z.object({ type: z.literal('connect'), host: hostSchema, port: portSchema }),
  z.object({ type: z.literal('listen'), host: hostSchema, port: portSchema }),
]);
export type Endpoint = z.infer<typeof endpointSchema>;

/** A `listen` endpoint takes ZEP over UDP, and a sniffer's serial stream over TCP. */
export const snifferSchema = z.object({
  endpoint: endpointSchema,
  /** Detected if absent. */
  protocol: z.enum(SNIFFER_PROTOCOLS).optional(),
  /** If absent, the sniffer stays where it is. */
  channel: channelSchema.optional(),
});
export type SnifferSettings = z.infer<typeof snifferSchema>;

export interface PortInfo {
  path: string;
  description: string;
  /** As far as its USB identity tells. */
  protocol: SnifferProtocol | null;
}

export interface SnifferStatus {
  /** The port or the address. */
  name: string;
  state: 'connecting' | 'listening' | 'reconnecting' | 'stopped';
  protocol: SnifferProtocol | 'zep' | null;
  channel: number | null;
  /** Whether it takes commands to change channel. */
  tunable: boolean;
  frames: number;
  /** Bytes that belonged to no message. */
  noiseBytes: number;
  reconnections: number;
  /** What is wrong now, and what to try. */
  trouble: { message: string; advice: string } | null;
}

export interface SurveyedChannel {
  channel: number;
  listenedMs: number;
  frames: number;
  strongestRssi: number | null;
  /** As `0xabcd`. */
  pans: string[];
}

export interface LiveStatus {
  sniffers: SnifferStatus[];
  /** Copies of one transmission, heard by a second sniffer and left out. */
  duplicates: number;
  /** The latest survey; `current` is null once it is over. */
  survey: { current: number | null; channels: SurveyedChannel[] } | null;
  recording: { path: string; frames: number; failure: string | null } | null;
}

/** Held in memory only. No message about these settings may quote a key. */
export const decodingSchema = z.object({
  keys: z
    .array(
      z.object({
        hex: z.string().regex(/^[0-9a-f]{32}$/, 'a key is 32 hexadecimal digits'),
        /** A key with no index is tried on every frame. */
        index: z.int().min(0).max(255).optional(),
      }),
    )
    .max(LIMITS.keys),
  /** 6LoWPAN contexts that the capture does not announce; a prefix reads `fd00::/64`. */
  contexts: z.array(z.object({ id: z.int().min(0).max(15), prefix: z.string().max(50) })).max(16),
  /** Long addresses of nodes that send secured frames under a short one. Each is tried. */
  addresses: z.array(z.string().regex(/^([0-9a-f]{2}:){7}[0-9a-f]{2}$/)).max(LIMITS.keys),
});
export type Decoding = z.infer<typeof decodingSchema>;
export const NO_DECODING_HINTS: Decoding = { keys: [], contexts: [], addresses: [] };
