import type { Firmware } from '../../../shared/model/control';

/** What a controller has to allow for in a node's firmware. */
export interface Traits {
  /** One rule more wipes the table. Null for no limit. */
  tableSize: number | null;
  /** Where rules cannot be removed, one is overwritten to ask the controller, which is what no rule does. */
  removesRules: boolean;
  /** A read past the last rule gets no reply. Rule 0, the way to the sink, is always there and cannot be removed. */
  silentPastLastRule: boolean;
  /** Without this, only a controller that watches the Reports ever mends a route. */
  rulesExpire: boolean;
  usesPacketTtl: boolean;
}

const CONTIKI: Traits = {
  tableSize: 10,
  removesRules: false,
  silentPastLastRule: false,
  rulesExpire: false,
  usesPacketTtl: false,
};
const TWIN: Traits = {
  tableSize: null,
  removesRules: true,
  silentPastLastRule: false,
  rulesExpire: true,
  usesPacketTtl: true,
};

export const TRAITS: Record<Firmware, Traits> = {
  contiki: CONTIKI,
  // The fork's source is not public. It derives from Contiki's, so the same is assumed.
  tsch: CONTIKI,
  java: { ...TWIN, silentPastLastRule: true },
  twin: TWIN,
};
