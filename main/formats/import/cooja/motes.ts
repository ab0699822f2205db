import { LIMITS } from '../../../../shared/limits';
import type { XmlElement } from './xml';

export interface MoteType {
  /** The name of its source file or firmware, if it has one. */
  program: string | undefined;
  description: string;
  /** A jammer, which is no part of the network. */
  disturber: boolean;
}

export interface Mote {
  id: number;
  x: number;
  y: number;
  z: number;
  type: MoteType | undefined;
}

function typeOf(element: XmlElement): MoteType {
  const path = (element.child('source') ?? element.child('firmware') ?? element.child('elf'))?.text;
  return {
    program: path?.split(/[\\/]/).at(-1),
    description: element.child('description')?.text ?? element.child('identifier')?.text ?? '',
    disturber: element.text.endsWith('DisturberMoteType'),
  };
}

function moteOf(element: XmlElement, type: MoteType | undefined): Mote {
  const interfaces = element.children('interface_config');
  const position = interfaces.find(({ text }) => text.endsWith('Position'));
  const id = interfaces.find(({ text }) => text.endsWith('ID'))?.number('id', 0, 65_534);
  if (id === undefined || !Number.isInteger(id)) throw element.error('this mote has no whole-number id');
  const holder = position?.child('pos') ?? position;
  const [x, y, z = 0] = ['x', 'y', 'z'].map((axis) =>
    holder?.number(axis, -LIMITS.coordinateM, LIMITS.coordinateM),
  );
  if (x === undefined || y === undefined) throw element.error(`mote ${id} has no position`);
  return { id, x, y, z, type };
}

/** Older files list motes beside their types and name the type; newer ones nest them inside it. */
export function motesOf(simulation: XmlElement): Mote[] {
  const types = simulation.children('motetype').map((element) => ({ element, type: typeOf(element) }));
  const named = new Map(types.map(({ element, type }) => [element.child('identifier')?.text, type]));
  const listed = [
    ...types.flatMap(({ element, type }) => element.children('mote').map((mote) => ({ mote, type }))),
    ...simulation
      .children('mote')
      .map((mote) => ({ mote, type: named.get(mote.child('motetype_identifier')?.text) })),
  ];
  const ids = new Set<number>();
  return listed.map(({ mote: element, type }) => {
    const mote = moteOf(element, type);
    if (ids.has(mote.id)) throw element.error(`two motes have the id ${mote.id}`);
    ids.add(mote.id);
    return mote;
  });
}

/** Surest first. A CoAP, web or LwM2M server is a sensor that answers requests, not a sink. */
const ROOT_PROGRAMS = [
  /border.?router|slip.?radio|gateway/i,
  /sink|(?<!non.?)root|(?<!micro.?)controller|coordinator|base.?station/i,
  /^(?!.*(coap|example.server|rest|web|http|lwm2m|observer)).*server/i,
];

/** The motes that run a root's program. A program that most motes run marks nothing. */
export function rootMotes(motes: readonly Mote[]): Mote[] {
  for (const pattern of ROOT_PROGRAMS) {
    const roots = motes.filter(({ type }) =>
      [type?.program, type?.description].some((text) =>
        pattern.test(text?.slice(0, LIMITS.nameLength) ?? ''),
      ),
    );
    if (roots.length > 0 && roots.length <= motes.length / 2) return roots;
  }
  return [];
}
