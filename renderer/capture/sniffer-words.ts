import type { SnifferStatus } from '../../shared/model/sniffer';

export const SNIFFER_STATES: Record<SnifferStatus['state'], string> = {
  connecting: 'Connecting',
  listening: 'Listening',
  reconnecting: 'Reconnecting',
  stopped: 'Stopped',
};

export const PROTOCOL_NAMES: Record<NonNullable<SnifferStatus['protocol']>, string> = {
  sensniff: 'sensniff',
  nrf: 'Nordic nRF',
  zep: 'ZEP',
};
