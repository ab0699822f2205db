import type { NodeId } from '../../../../shared/model/fields';
import type { Config } from '../../../wire/sdn-wise/config';
import type { Packet } from '../../../wire/sdn-wise/packet';
import type { NextHops, Sighting } from '../reported-network';

/** The controller's half of a way to update routes. */
export interface RouteKeeper {
  /** The rules that it believes to be in place, by destination. */
  readonly rules: ReadonlyMap<NodeId, NextHops>;
  /** Grows whenever they change. */
  readonly version: number;
  /** A node had no rule for this Data packet. */
  request: (node: NodeId, packet: Packet, nowMs: number) => void;
  adopt: (sighting: Sighting, nowMs: number) => void;
  reply: (node: NodeId, config: Config, nowMs: number) => void;
  /** Does what the network's latest state and the time call for, and returns when to be called again. */
  work: (nowMs: number) => number;
}
