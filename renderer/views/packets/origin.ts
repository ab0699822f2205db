import { computed, type ComputedRef } from 'vue';
import { CAPTURE_EXTENSION } from '../../../shared/capture-name';
import type { PacketSource, SaveOutcome } from '../../../shared/api';
import { fileStem } from '../../host/browser-files';
import { api } from '../../host/connection';
import { useCapture } from '../../stores/capture';
import { useLive } from '../../stores/live';
import { useObserved } from '../../stores/observed';
import { useProject } from '../../stores/project';
import { useRun } from '../../stores/run';
import { shortened, type NameOf } from './columns';

interface QuickFilter {
  title: string;
  term: string;
}

/** All that differs between showing a capture's frames and a simulation's. */
export interface Origin {
  /** Of the capture or the run. */
  number: ComputedRef<number | null>;
  /** Null until there are frames to ask for, and then another object whenever they may have changed. */
  update: ComputedRef<object | null>;
  /** New frames keep coming, as they do not from a file. */
  growing: ComputedRef<boolean>;
  nameOf: NameOf;
  quickFilters: ComputedRef<QuickFilter[]>;
  exampleFilter: string;
  fileStem: () => string;
  write: (filter: string, path: string, overwrite: boolean) => Promise<SaveOutcome>;
}

const REPEATS = { title: 'Repeats', term: 'repeat' };
const NO_ACKS = { title: 'No acks', term: '-ack' };

function captureOrigin(): Origin {
  const [capture, observed] = [useCapture(), useObserved()];
  return {
    number: computed(() => capture.number),
    update: computed(() => capture.report),
    growing: computed(() => capture.source?.live ?? false),
    // As on the map, if the address is a node there.
    nameOf: (address) => {
      const name = observed.shortNameOf(address);
      return name === address ? shortened(address) : name;
    },
    quickFilters: computed(() => {
      const { counts, undecoded = {} } = capture.report ?? {};
      return [
        ...(counts?.ack ? [NO_ACKS] : []),
        ...(counts && counts.dio + counts.dao + counts.dis > 0 ? [{ title: 'RPL', term: 'rpl' }] : []),
        ...(counts?.sixp ? [{ title: '6P', term: '6p' }] : []),
        REPEATS,
        ...(Object.keys(undecoded).length > 0 ? [{ title: 'Undecoded', term: 'undecoded' }] : []),
      ];
    }),
    exampleFilter: 'dio from:01:01',
    fileStem: () => fileStem(capture.source?.name.replace(CAPTURE_EXTENSION, '') ?? 'capture'),
    write: useLive().writeFrames,
  };
}

function simulationOrigin(): Origin {
  const [project, run] = [useProject(), useRun()];
  return {
    number: computed(() => run.number),
    update: computed(() => run.report),
    growing: computed(() => true),
    // In the twin, a short address is a node's id.
    nameOf: (address) => {
      const id = Number(address);
      return project.nodes.has(id) ? project.nameOf(id) : shortened(address);
    },
    quickFilters: computed(() => [
      NO_ACKS,
      { title: 'No beacons', term: '-beacon' },
      { title: 'No data', term: '-data' },
      REPEATS,
    ]),
    exampleFilter: 'report from:4',
    fileStem: () => fileStem(project.title),
    write: (filter, path, overwrite) => api.savePackets('simulation', filter, path, { overwrite }),
  };
}

export function useOrigin(source: PacketSource): Origin {
  return source === 'capture' ? captureOrigin() : simulationOrigin();
}
