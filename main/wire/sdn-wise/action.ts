import { ByteWriter, WireError, type ByteReader } from '../bytes';
import { BROADCAST, nodeName, parseNode } from './header';
import { describeOperand, locationCode, parseOperand, type Operand } from './window';

/** In the order of their codes in the Java node. The Contiki node swaps `*` and `/`. */
export const OPERATORS = ['+', '-', '*', '/', '%', '&', '|', '^'] as const;

/** Stores one byte. */
export interface SetAction {
  type: 'set';
  result: { location: 'packet' | 'state'; value: number };
  left: Operand;
  operator: (typeof OPERATORS)[number];
  right: Operand;
}

export type Action =
  | { type: 'forward'; nextHop: number }
  | { type: 'broadcast' | 'drop' | 'ask' | 'match' }
  | { type: 'function'; id: number; args: Uint8Array }
  | SetAction
  | { type: 'unknown'; code: number; args: Uint8Array };

const CODES = { forward: 1, broadcast: 2, drop: 3, ask: 4, function: 5, set: 6, match: 7 } as const;

function parseSet(reader: ByteReader): SetAction {
  const control = reader.u8('set action');
  return {
    type: 'set',
    result: { location: control & 1 ? 'state' : 'packet', value: reader.u16('result offset') },
    left: parseOperand(reader, control >> 1),
    operator: OPERATORS[(control >> 3) & 7] ?? '+',
    right: parseOperand(reader, control >> 6),
  };
}

function parseUnframed(reader: ByteReader): Action {
  const code = reader.u8('action type');
  switch (code) {
    case CODES.forward:
      return { type: 'forward', nextHop: parseNode(reader, 'next hop') };
    case CODES.broadcast:
      reader.u16('broadcast address');
      return { type: 'broadcast' };
    case CODES.drop:
      return { type: 'drop' };
    case CODES.ask:
      return { type: 'ask' };
    case CODES.match:
      return { type: 'match' };
    case CODES.function:
      return { type: 'function', id: reader.u8('function id'), args: reader.rest('arguments') };
    case CODES.set:
      return parseSet(reader);
    default:
      return { type: 'unknown', code, args: reader.rest('arguments') };
  }
}

const PLAIN_WORDS = { broadcast: 'broadcast', drop: 'drop', ask: 'ask the controller', match: 'match again' };

export function describeAction(action: Action): string {
  switch (action.type) {
    case 'forward':
      return `forward to ${nodeName(action.nextHop)}`;
    case 'function':
      return `call function ${action.id}`;
    case 'set': {
      const { result, left, operator, right } = action;
      return `set ${describeOperand(result)} to ${describeOperand(left)} ${operator} ${describeOperand(right)}`;
    }
    case 'unknown':
      return `unknown action ${action.code}`;
    default:
      return PLAIN_WORDS[action.type];
  }
}

export function parseAction(reader: ByteReader): Action {
  reader.trace?.open('Action');
  const body = reader.part(reader.u8('action length'), 'action');
  const action = parseUnframed(body);
  if (body.remaining > 0) throw new WireError(`a ${action.type} action has ${body.remaining} bytes too many`);
  reader.trace?.close(describeAction(action));
  return action;
}

export function emitAction(writer: ByteWriter, action: Action): void {
  const body = new ByteWriter().u8(action.type === 'unknown' ? action.code : CODES[action.type]);
  if (action.type === 'forward') body.u16(action.nextHop);
  if (action.type === 'broadcast') body.u16(BROADCAST);
  if (action.type === 'function') body.u8(action.id);
  if ('args' in action) body.bytes(action.args);
  if (action.type === 'set') {
    const { result, left, operator, right } = action;
    const operands = (locationCode(right) << 6) | (locationCode(left) << 1);
    body.u8(operands | (OPERATORS.indexOf(operator) << 3) | (result.location === 'state' ? 1 : 0));
    body.u16(result.value).u16(left.value).u16(right.value);
  }
  const bytes = body.finish();
  writer.u8(bytes.length).bytes(bytes);
}
