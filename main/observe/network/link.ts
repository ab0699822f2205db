import type { Moment } from '../clock';
import { Timeline } from '../timeline';
import { RecentFrames, type Transmission } from './repeats';

export interface LinkTotals {
  attempts: number;
  retries: number;
  acknowledged: number;
  rssi: number | null;
  lastS: number;
}

/** What is known of one direction between two nodes. */
export class Link<Node> {
  readonly totals: LinkTotals = { attempts: 0, retries: 0, acknowledged: 0, rssi: null, lastS: 0 };
  readonly recent = new RecentFrames();
  latest: Transmission | null = null;
  private touched = false;
  private readonly samples = new Timeline<LinkTotals>(48);

  constructor(
    readonly from: Node,
    readonly to: Node,
  ) {}

  /** Call before the totals change, so that a sample holds each attempt together with its answer. */
  touch({ atS }: Moment): void {
    const { totals } = this;
    if (this.touched && this.samples.due(totals.lastS)) this.samples.set(totals.lastS, { ...totals });
    this.touched = true;
    totals.lastS = atS;
  }

  totalsAt(atS: number): LinkTotals | undefined {
    return atS >= this.totals.lastS ? this.totals : this.samples.at(atS);
  }
}
