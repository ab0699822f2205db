import type { CaptureFinding } from '../../../shared/model/observed';
import { counted, formatCount, listed } from '../../../shared/units';
import type { Moment } from '../clock';
import { PerNode, type NodeRecord } from '../network/node';
import type { Transaction, TransactionFailure, Watcher } from '../network/watcher';
import { SIXP_RESULTS } from '../../wire/sixtop/message';
import { findingOf, keepFirst, type Case } from './cases';

/** A busy neighbour or a lost answer now and then is part of 6P's normal working. */
const LEAST_FAILURES = 3;
const LEAST_FAILED_SHARE = 0.25;

const ADVICE: Partial<Record<TransactionFailure, string>> = {
  unanswered:
    'The answer is lost or late: check the link, and that the 6P timeout is longer than the wait for a cell.',
  full: 'The neighbour’s slotframe is full: lengthen it, or spread the children over more parents.',
  seqnum:
    'One of the two has restarted or missed an answer. They must CLEAR their cells; if it recurs, look for restarts.',
  version: 'The two nodes run different firmware.',
  sfid: 'The two nodes run different scheduling functions.',
  busy: 'Too many neighbours negotiate with it at once.',
  locked: 'Too many neighbours negotiate with it at once.',
};

function titleOf(failure: TransactionFailure): string {
  if (failure === 'unanswered') return 'no answer';
  return failure === 'full' ? 'no free cell' : SIXP_RESULTS[failure];
}

interface Pair {
  transactions: number;
  failures: Map<TransactionFailure, number>;
  first: Moment[];
}

/** Neighbours whose 6P transactions keep failing. */
export class Transactions implements Watcher {
  private readonly pairs = new PerNode(() => new Map<NodeRecord, Pair>());

  transaction({ initiator, responder, request, response, failure }: Transaction): void {
    const pairs = this.pairs.of(initiator);
    const pair: Pair = pairs.get(responder) ?? { transactions: 0, failures: new Map(), first: [] };
    pairs.set(responder, pair);
    pair.transactions++;
    if (!failure) return;
    pair.failures.set(failure, (pair.failures.get(failure) ?? 0) + 1);
    keepFirst(pair.first, request);
    if (response) keepFirst(pair.first, response);
  }

  findings(): CaptureFinding[] {
    const cases = this.pairs.all.flatMap(([initiator, pairs]) =>
      [...pairs].flatMap(([responder, pair]) => caseOf(initiator, responder, pair)),
    );
    return findingOf('sixp-failures', cases, (count) => `${count} pairs of nodes fail to agree on cells`);
  }
}

function caseOf(
  initiator: NodeRecord,
  responder: NodeRecord,
  { transactions, failures, first }: Pair,
): Case[] {
  const causes = [...failures].sort((a, b) => b[1] - a[1]);
  const failed = causes.reduce((sum, [, count]) => sum + count, 0);
  if (!causes[0] || failed < Math.max(LEAST_FAILURES, LEAST_FAILED_SHARE * transactions)) return [];
  const told = listed(
    causes.map(([failure, count]) => `${titleOf(failure)} (${formatCount(count)})`),
    4,
  );
  return [
    {
      severity: 'warning',
      message: `${initiator.address} and ${responder.address} fail to agree on cells`,
      evidence: `${formatCount(failed)} of ${counted(transactions, '6P transaction')} from ${initiator.address} to ${responder.address} failed: ${told}.`,
      advice:
        ADVICE[causes[0][0]] ??
        'The neighbour rejects the requests: read its log, and compare the two firmwares.',
      nodes: [initiator, responder],
      moments: first,
      atS: null,
      weight: failed,
    },
  ];
}
