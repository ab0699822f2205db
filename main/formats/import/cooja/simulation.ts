import { fileError } from '../../../../shared/input-error';
import { LIMITS } from '../../../../shared/limits';
import type { ProjectNode } from '../../../../shared/model/project';
import { counted, listed } from '../../../../shared/units';
import { quoted } from '../../text';
import { refuseTooMany } from '../directions';
import type { Site } from '../site';
import { mediumOf } from './media';
import { motesOf, rootMotes, type Mote } from './motes';
import { parseXml, type XmlElement } from './xml';

/** Plugins that only show a simulation. Nothing is lost with them. */
const VIEWERS =
  /^(SimControl|Visualizer|LogListener|TimeLine|RadioLogger\w*|Notes|MoteInterfaceViewer|AreaViewer)$/;

function pluginNotes(simconf: XmlElement): string[] {
  const names = new Set(simconf.children('plugin').map(({ text }) => text.split('.').at(-1) ?? ''));
  const notes: string[] = [];
  if (names.delete('ScriptRunner')) notes.push("The simulation's script, which was not run.");
  names.delete('Mobility');
  const others = [...names].filter((name) => name !== '' && !VIEWERS.test(name)).map(quoted);
  if (others.length > 0) notes.push(`Plugins: ${listed(others)}.`);
  return notes;
}

/** The file is named and never opened: its path is one on the machine that ran Cooja. */
function mobilityNoteOf(simconf: XmlElement): string | undefined {
  const plugin = simconf.children('plugin').find(({ text }) => text.split('.').at(-1) === 'Mobility');
  if (!plugin) return undefined;
  const name = plugin.child('plugin_config')?.child('positions')?.text.split(/[\\/]/).at(-1);
  const file = name ? quoted(name) : "the plugin's file";
  return `Mobility: the motes stay where they start. To move them, add ${file} with --mobility, or with "Import movements…" under Scheduled events.`;
}

function rootReasonOf([root]: readonly Mote[]): string | undefined {
  if (!root?.type) return undefined;
  const { program, description } = root.type;
  return program ? `for running ${quoted(program)}` : `for the mote type ${quoted(description)}`;
}

/** A `.csc` file of any age. Only its motes and its radio medium are read. */
export function readCooja(fileName: string, text: string): Site {
  const notCooja = (): Error => fileError(fileName, null, 'is XML or HTML, but not a Cooja simulation');
  if (!text.includes('<simconf')) throw notCooja();
  const simconf = parseXml(fileName, text).child('simconf');
  const simulation = simconf?.child('simulation');
  if (!simconf || !simulation) throw notCooja();

  const all = motesOf(simulation);
  refuseTooMany(fileName, 'nodes', all.length);
  const motes = all.filter(({ type }) => !type?.disturber).sort((p, q) => p.id - q.id);
  const { assumed = [], leftOut = [], ...medium } = mediumOf(simulation, motes);
  if (motes.length === 0) throw simulation.error('this Cooja simulation has no motes');

  if (motes.some(({ type }) => type?.program)) {
    leftOut.push("The motes' firmware, with its protocols and its traffic.");
  }
  if (all.length > motes.length) leftOut.push(`${counted(all.length - motes.length, 'disturber mote')}.`);
  const roots = rootMotes(motes);
  const title = simulation.child('title')?.text.replace(/\s+/g, ' ').slice(0, LIMITS.nameLength);
  const nodeOf = (mote: Mote): ProjectNode => ({
    id: mote.id,
    ...(roots.includes(mote) && { role: 'root' }),
    x: mote.x,
    y: mote.y,
  });
  return {
    // Cooja's own default says less than the file's name does.
    name: title === 'My simulation' ? undefined : title,
    nodes: motes.map(nodeOf),
    ...medium,
    rootReason: rootReasonOf(roots),
    moteOrder: all.map(({ id }) => id),
    mobilityNote: mobilityNoteOf(simconf),
    notes: { format: 'Cooja simulation', assumed, leftOut: [...leftOut, ...pluginNotes(simconf)] },
  };
}
