import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../../shared/input-error';
import {
  NODE_SETTING_NAMES,
  type Change,
  type ChangeRequest,
  type ChangeState,
} from '../../../shared/model/change';
import type { NodeReading } from '../../../shared/model/control';
import type { NodeId } from '../../../shared/model/fields';
import type { LiveControl } from '../../app/control/live-control';
import { changeLines, changeText, readingText, statusText } from './control-text';

type Blocks = string[][];

interface Verb {
  /** Its arguments; those in brackets may be left out, and `…` repeats the last. */
  takes: string;
  does: string;
  run: (words: string[]) => Blocks | Promise<Blocks>;
}

const POLL_MS = 50;
const LONGEST_WAIT_FOR_NODES_S = 300;
const HIGHEST_NODE = 65_534;

function numberOf(word: string | undefined, what: string, most = Number.MAX_SAFE_INTEGER): number {
  if (word !== undefined && /^\d+$/.test(word) && Number(word) <= most) return Number(word);
  throw new InputError(`"${word ?? ''}" is not ${what}.`);
}

function nodeOf(word: string | undefined): NodeId {
  return numberOf(word, 'a node’s id', HIGHEST_NODE);
}

/** What `control` does with a line of its standard input. Each command ends before the next begins. */
export class ControlConsole {
  /** The latest of each node. */
  readonly readings = new Map<NodeId, NodeReading>();
  private latest: number | undefined;
  private readonly verbs: Record<string, Verb> = {
    status: {
      takes: '',
      does: 'the nodes, routes and findings',
      run: () => statusText(this.control.status, this.label),
    },
    arm: { takes: '', does: 'let the controller write to the network', run: () => this.arm(true) },
    disarm: { takes: '', does: 'only observe', run: () => this.arm(false) },
    read: {
      takes: 'NODE',
      does: 'ask a node for its settings and rules',
      run: ([node]) => this.read(nodeOf(node)),
    },
    set: {
      takes: 'NODE SETTING VALUE',
      does: `propose a value for ${NODE_SETTING_NAMES.join(', ')}`,
      run: (words) => this.set(words),
    },
    route: {
      takes: 'NODE NODE…',
      does: 'propose a route, source first',
      run: (path) => this.propose({ type: 'route', path: path.map(nodeOf) }),
    },
    'add-rule': {
      takes: 'NODE DESTINATION NEXT',
      does: 'propose a rule for Data; NEXT is a node, or "drop"',
      run: ([node, destination, next]) =>
        this.propose({
          type: 'add-rule',
          node: nodeOf(node),
          destination: nodeOf(destination),
          nextHop: next === 'drop' ? null : nodeOf(next),
        }),
    },
    'remove-rule': {
      takes: 'NODE INDEX',
      does: 'propose removing a rule that "read" has shown',
      run: (words) => this.removeRule(words),
    },
    apply: {
      takes: '[CHANGE]',
      does: 'make a change, by default the last one proposed',
      run: ([id]) => this.carryOut('apply', id, 'confirmed'),
    },
    undo: { takes: '[CHANGE]', does: 'take it back', run: ([id]) => this.carryOut('undo', id, 'undone') },
    discard: {
      takes: '[CHANGE]',
      does: 'drop a proposal',
      run: ([id]) => this.carryOut('discard', id, 'discarded'),
    },
    changes: { takes: '[CHANGE]', does: 'list the changes, or show one', run: ([id]) => this.show(id) },
    wait: {
      takes: '[SECONDS]',
      does: 'pause, by default until every node reports and no change is under way',
      run: ([seconds]) => this.wait(seconds),
    },
    help: { takes: '', does: 'this list', run: () => this.help() },
    quit: { takes: '', does: 'stop', run: () => (this.quit(), []) },
  };

  constructor(
    private readonly control: LiveControl,
    private readonly label: (id: NodeId) => string,
    private readonly quit: () => void,
    private readonly stopped: AbortSignal,
  ) {}

  /** Throws an InputError if the line is wrong, or what it asks for does not come about. */
  async obey(line: string): Promise<Blocks> {
    const [name = '', ...words] = line.replace(/#.*/, '').trim().split(/\s+/);
    if (name === '') return [];
    const verb = Object.hasOwn(this.verbs, name) ? this.verbs[name] : undefined;
    if (!verb) throw new InputError(`There is no command "${name.slice(0, 40)}". Type "help".`);
    const takes = verb.takes.split(' ').filter(Boolean);
    const least = takes.filter((word) => !word.startsWith('[')).length;
    if (words.length < least || (words.length > takes.length && !verb.takes.endsWith('…'))) {
      throw new InputError(`Write it as: ${name} ${verb.takes}`.trimEnd());
    }
    return verb.run(words);
  }

  private help(): Blocks {
    return [
      Object.entries(this.verbs).map(([name, { takes, does }]) => `${`${name} ${takes}`.padEnd(34)}${does}`),
    ];
  }

  private arm(armed: boolean): Blocks {
    this.control.setArmed(armed);
    return [];
  }

  private async read(node: NodeId): Promise<Blocks> {
    const reading = await this.control.readNode(node);
    this.readings.set(node, reading);
    return readingText(reading);
  }

  private set([node, name, value]: string[]): Promise<Blocks> {
    const setting = NODE_SETTING_NAMES.find((known) => known.toLowerCase() === name?.toLowerCase());
    if (!setting) throw new InputError(`The settings are ${NODE_SETTING_NAMES.join(', ')}.`);
    return this.propose({
      type: 'setting',
      node: nodeOf(node),
      setting,
      value: numberOf(value, 'a whole number'),
    });
  }

  private removeRule([word, place]: string[]): Promise<Blocks> {
    const [node, index] = [nodeOf(word), numberOf(place, 'an index')];
    const rule = this.readings.get(node)?.rules.find((row) => row.index === index);
    if (!rule) throw new InputError(`"read ${node}" has shown no rule ${index}.`);
    return this.propose({ type: 'remove-rule', node, match: rule.match });
  }

  private async propose(request: ChangeRequest): Promise<Blocks> {
    // A bare `apply` after a proposal that failed must not make the one before it.
    this.latest = undefined;
    const change = await this.control.propose(request);
    this.latest = change.id;
    return changeText(change);
  }

  private changeOf(word: string | undefined): Change {
    const id = word === undefined ? this.latest : numberOf(word, 'the number of a change');
    if (id === undefined) throw new InputError('No change has just been proposed. Give its number.');
    return this.control.change(id);
  }

  private show(word: string | undefined): Blocks {
    if (word !== undefined) return changeText(this.changeOf(word));
    const { changes } = this.control.status;
    return [changes.length > 0 ? changeLines(changes) : ['No changes.']];
  }

  private async carryOut(
    action: 'apply' | 'undo' | 'discard',
    word: string | undefined,
    hoped: ChangeState,
  ): Promise<Blocks> {
    const change = this.changeOf(word);
    const wasArmed = this.control.status.armed;
    this.control[action](change.id);
    await this.until(() => !this.control.busy);
    if (action === 'undo' && change.state === 'undoing' && !wasArmed) {
      return [[`Change ${change.id} will be undone once the connection is armed.`]];
    }
    if (change.state !== hoped) {
      throw new InputError(`Change ${change.id} was not ${hoped}: it is ${change.state}.`);
    }
    return [[`Change ${change.id} is ${hoped}.`]];
  }

  private async wait(word: string | undefined): Promise<Blocks> {
    const endMs =
      performance.now() +
      1000 * (word === undefined ? LONGEST_WAIT_FOR_NODES_S : numberOf(word, 'a number of seconds'));
    const ready = (): boolean => word === undefined && this.control.allReport && !this.control.busy;
    await this.until(() => ready() || performance.now() > endMs);
    if (word === undefined && !ready()) throw new InputError('Not every node of the project is reporting.');
    return [];
  }

  private async until(done: () => boolean): Promise<void> {
    while (!done()) await setTimeout(POLL_MS, null, { signal: this.stopped });
  }
}
