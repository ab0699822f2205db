import { InputError } from '../../../../shared/input-error';
import {
  NODE_SETTINGS,
  type Change,
  type ChangeRequest,
  type ChangeStep,
} from '../../../../shared/model/change';
import type { NodeId } from '../../../../shared/model/fields';
import { capitalised } from '../../../../shared/units';
import { ByteWriter, toHex, WireError } from '../../../wire/bytes';
import { emitConfig } from '../../../wire/sdn-wise/config';
import { emitFlowEntry } from '../../../wire/sdn-wise/flow-entry';
import type { HeaderLayout } from '../../../wire/sdn-wise/header';
import { settingHex, settingWrite } from '../errands/setting-errands';
import type { Traits } from '../firmware';
import { hopsOf, type ReportedNetwork } from '../reported-network';
import { actionsHex, describeActions, describeMatch, forwardTo, matchFor, ruleOf } from '../rules';
import type { RuleLedger } from './rule-ledger';

/** What a change is checked against. */
export interface Circumstances {
  tsch: boolean;
  layout: HeaderLayout;
  traits: Traits;
  network: ReportedNetwork;
  ledger: RuleLedger;
  label: (id: NodeId) => string;
  routeLabel: (path: readonly NodeId[]) => string;
}

export type Draft = Pick<Change, 'title' | 'steps' | 'warnings'>;

/** The controller's way to a node leaves a rule there too. */
const RULES_TO_REACH = 1;

function ruleStep(
  { layout, label }: Circumstances,
  node: NodeId,
  match: string,
  wanted: string | null,
): ChangeStep {
  const subject = `${capitalised(label(node))}, ${describeMatch(match, layout, label).replace(/^Packets|^Control/, (word) => word.toLowerCase())}`;
  const writer = new ByteWriter();
  // A removal names an index, which is known only once the node has been asked.
  if (wanted !== null) emitFlowEntry(writer, ruleOf(match, wanted));
  return {
    ...{ node, target: { match }, wanted, holds: 'before', hex: toHex(writer.finish()) },
    text: `${subject}: ${wanted === null ? 'no rule' : describeActions(wanted, label)}`,
  };
}

function settingDraft(
  { label, traits }: Circumstances,
  { node, setting, value }: Extract<ChangeRequest, { type: 'setting' }>,
): Draft {
  const { title, unit, min, max } = NODE_SETTINGS[setting];
  const name = title.toLowerCase();
  if (value < min || value > max) throw new InputError(`The ${name} must be from ${min} to ${max} ${unit}.`);
  const wanted = settingHex(setting, value);
  const writer = new ByteWriter();
  emitConfig(writer, settingWrite(setting, wanted));
  const text = `${capitalised(label(node))}, ${name}: ${value} ${unit}`;
  return {
    title: `Set the ${name} of ${label(node)} to ${value} ${unit}`,
    steps: [{ node, target: { setting }, wanted, holds: 'before', text, hex: toHex(writer.finish()) }],
    warnings:
      setting === 'packetTtl' && !traits.usesPacketTtl
        ? ['This firmware stores the value, and does not use it.']
        : [],
  };
}

function routeDraft(circumstances: Circumstances, path: NodeId[]): Draft {
  const { tsch, layout, network, label, routeLabel } = circumstances;
  if (tsch) throw new InputError('On TSCH a route needs cells, and comes from the project’s plan.');
  if (new Set(path).size < path.length) throw new InputError('A route cannot pass a node twice.');
  const match = matchFor(layout, path.at(-1) ?? 0);
  const steps = hopsOf(path).map(([node, next]) => {
    if (!network.hasLink(node, next)) {
      throw new InputError(`No link is reported between ${label(node)} and ${label(next)}.`);
    }
    return ruleStep(circumstances, node, match, forwardTo(next));
  });
  // From the destination outwards, so that no packet meets a loop on the way.
  return { title: `Route Data along ${routeLabel(path)}`, steps: steps.reverse(), warnings: [] };
}

function ruleDraft(
  circumstances: Circumstances,
  request: Extract<ChangeRequest, { type: 'add-rule' | 'remove-rule' }>,
): Draft {
  const { layout, traits, network, label } = circumstances;
  const { node } = request;
  const warnings = [
    'The controller does not keep this up, nor mend it if a link breaks. The node’s timer, or the answer to a Request, may undo it.',
  ];
  if (request.type === 'remove-rule') {
    const what = describeMatch(request.match, layout, label);
    if (!what.startsWith('Data')) warnings.push('This rule may carry the controller’s own packets.');
    if (!traits.removesRules) {
      warnings.push(
        'This firmware cannot remove a rule. It is overwritten to ask the controller, and keeps its place.',
      );
    }
    return {
      title: `Remove the rule “${what}” from ${label(node)}`,
      steps: [ruleStep(circumstances, node, request.match, null)],
      warnings,
    };
  }
  const { destination, nextHop } = request;
  if (destination === node) throw new InputError('A node needs no rule for its own address.');
  if (nextHop !== null && !network.hasLink(node, nextHop)) {
    throw new InputError(`No link is reported between ${label(node)} and ${label(nextHop)}.`);
  }
  const onward = nextHop === null ? [] : circumstances.ledger.follow(nextHop, destination);
  if (onward.includes(node)) {
    const loop = [node, ...onward.slice(0, onward.indexOf(node) + 1)];
    warnings.unshift(`This makes a loop: ${loop.map(label).join(' → ')}.`);
  }
  const actions = nextHop === null ? actionsHex([{ type: 'drop' }]) : forwardTo(nextHop);
  const verb =
    nextHop === null
      ? `drop Data for ${label(destination)}`
      : `send Data for ${label(destination)} to ${label(nextHop)}`;
  return {
    title: `Make ${label(node)} ${verb}`,
    steps: [ruleStep(circumstances, node, matchFor(layout, destination), actions)],
    warnings,
  };
}

function overflowWarnings({ traits, ledger, label }: Circumstances, steps: readonly ChangeStep[]): string[] {
  return steps.flatMap(({ node, target, wanted }) => {
    const table = ledger.tableOf(node);
    const adds = 'match' in target && wanted !== null && !table.has(target.match);
    if (!adds || traits.tableSize === null || table.size + 1 + RULES_TO_REACH <= traits.tableSize) return [];
    return [
      `${capitalised(label(node))} holds ${table.size} of ${traits.tableSize} rules. This may overflow its table, which wipes it.`,
    ];
  });
}

/** Turns a request into the values that nodes must be given. Throws an InputError if it cannot be done. */
export function draftChange(circumstances: Circumstances, request: ChangeRequest): Draft {
  const { network, label } = circumstances;
  const stranger = (request.type === 'route' ? request.path : [request.node]).find(
    (node) => !network.hasHeard(node),
  );
  if (stranger !== undefined) throw new InputError(`${capitalised(label(stranger))} has not reported.`);
  try {
    let draft: Draft;
    if (request.type === 'setting') draft = settingDraft(circumstances, request);
    else {
      draft =
        request.type === 'route'
          ? routeDraft(circumstances, request.path)
          : ruleDraft(circumstances, request);
    }
    return { ...draft, warnings: [...overflowWarnings(circumstances, draft.steps), ...draft.warnings] };
  } catch (error) {
    throw error instanceof WireError ? new InputError(`That is no rule: ${error.message}.`) : error;
  }
}
