import { beforeAll, describe, expect, it } from 'vitest';
import { ROUTE_UPDATES } from '../shared/model/project';
import { routeUpdateFigures } from './route-updates';
import { THESIS_NETWORKS } from './thesis-networks';

describe('the thesis’s findings, over 20 seeds', () => {
  let networks;
  beforeAll(() => {
    networks = THESIS_NETWORKS.map((network) =>
      Object.fromEntries(ROUTE_UPDATES.map((way) => [way, routeUpdateFigures(network, way)])),
    );
  });

  it('trickle and controller updates send fewer Requests than the timer, and confirmed the fewest', () => {
    for (const { timer, trickle, controller, confirmed } of networks) {
      expect(Math.max(trickle.requests, controller.requests)).toBeLessThan(timer.requests);
      expect(confirmed.requests).toBeLessThan(Math.min(trickle.requests, controller.requests));
    }
  });

  it('under 2 % is lost while the route holds', () => {
    for (const i of [0, 1, 3]) {
      for (const way of ROUTE_UPDATES) expect(networks[i][way].loss).toBeLessThan(0.02);
    }
  });

  it('when it breaks, trickle loses most, and the ways that watch the Reports least', () => {
    for (const { timer, trickle, controller, confirmed } of [networks[2], networks[4]]) {
      expect(trickle.loss).toBeGreaterThan(timer.loss);
      expect(Math.max(controller.loss, confirmed.loss)).toBeLessThan(timer.loss);
    }
  });

  it('a faster route is taken within a beacon and a Report, which lowers the latency', () => {
    const { timer, trickle, controller, confirmed } = networks[3];
    expect(Math.max(controller.rerouteS, confirmed.rerouteS)).toBeLessThan(15);
    expect(Math.min(timer.rerouteS, trickle.rerouteS)).toBeGreaterThan(30);
    expect(controller.latencyMs).toBeLessThan(Math.min(timer.latencyMs, trickle.latencyMs));
  });
});
