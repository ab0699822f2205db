import type { GatewayStatus, LiveNode } from '../../shared/model/control';

export const GATEWAY_STATES: Record<GatewayStatus['state'], string> = {
  waiting: 'Waiting for packets',
  connected: 'Connected',
  reconnecting: 'Reconnecting',
};

export const LIVE_NODE_STATES: Record<LiveNode['state'], string> = {
  reporting: 'Reporting',
  silent: 'Silent',
  missing: 'Missing',
};
