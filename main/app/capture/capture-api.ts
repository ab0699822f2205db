import { basename } from 'node:path';
import type { Api, PacketSource, SaveOutcome } from '../../../shared/api';
import { InputError } from '../../../shared/input-error';
import { looksLikeCapture } from '../../formats/capture/read';
import { listPorts } from '../../links/ports';
import { exists, isSameFile, resolveTypedPath } from '../paths';
import type { RecentFiles } from '../recent-files';
import type { Runs } from '../runs';
import type { Thread } from '../workers/thread';
import type { Captures } from './captures';
import type { PacketCalls } from './observation';
import { isCaptureFile } from './recognise';

type CaptureApi = Pick<
  Api,
  | keyof PacketCalls
  | ('recognise' | 'openCapture' | 'uploadCapture' | 'openUploadedCapture' | 'setDecoding' | 'closeCapture')
  | ('observedAt' | 'observedProject')
  | ('listPorts' | 'startSniffing' | 'tune' | 'survey' | 'record' | 'stopRecording' | 'stopSniffing')
>;

/** The calls about captures, sniffers and packets. */
export function captureApi(
  captures: Captures,
  runs: Runs,
  directory: string,
  recentFiles: RecentFiles,
): CaptureApi {
  const packetsOf = (source: PacketSource): Thread<PacketCalls, object>['call'] =>
    source === 'capture' ? captures.call : runs.call;
  const done = async (action: () => unknown): Promise<null> => {
    await action();
    return null;
  };

  async function save(
    typed: string,
    overwrite: boolean,
    write: (path: string) => Promise<void>,
  ): Promise<SaveOutcome> {
    const resolved = resolveTypedPath(directory, typed);
    const path = /\.pcapng$/i.test(resolved) ? resolved : `${resolved.replace(/\.pcap$/i, '')}.pcapng`;
    for (const used of captures.pathsInUse) {
      if (await isSameFile(used, path)) {
        throw new InputError(`${path} is the open capture. Give another name.`);
      }
    }
    if (!overwrite && (await exists(path))) return { status: 'exists', path };
    await write(path);
    await recentFiles.add({ path, name: basename(path) });
    return { status: 'saved', path };
  }

  return {
    async recognise(file) {
      const isCapture =
        'path' in file
          ? await isCaptureFile(resolveTypedPath(directory, file.path))
          : looksLikeCapture(Buffer.from(file.head, 'base64'));
      return isCapture ? 'capture' : 'site';
    },
    async openCapture(typedPath, decoding) {
      const path = resolveTypedPath(directory, typedPath);
      const number = await captures.open(basename(path), path, decoding);
      await recentFiles.add({ path, name: basename(path) });
      return number;
    },
    uploadCapture: (offset, base64) =>
      done(() => {
        captures.receive(offset, Buffer.from(base64, 'base64'));
      }),
    openUploadedCapture: (name, decoding) => captures.openReceived(name, decoding),
    setDecoding: (decoding) => done(() => captures.call('setDecoding', decoding)),
    closeCapture: () => done(() => captures.close()),
    observedAt: async (timeS) => captures.call('observedAt', timeS),
    observedProject: async (timeS) => ({
      ...(await captures.call('project', timeS ?? Infinity)),
      path: null,
    }),

    listPorts,
    startSniffing: (sniffers, decoding) => captures.sniff(sniffers, decoding),
    tune: (index, channel) => done(() => captures.live.capture.tune(index, channel)),
    survey: (dwellMs) => done(() => captures.live.capture.survey(dwellMs)),
    record: (path, { overwrite }) => save(path, overwrite, (file) => captures.live.record(file)),
    stopRecording: () =>
      done(() => {
        captures.live.capture.stopRecording();
      }),
    stopSniffing: () => done(() => captures.live.capture.stop()),

    packets: async (source, filter, start, count) => packetsOf(source)('packets', filter, start, count),
    packetPlace: async (source, filter, number) => packetsOf(source)('packetPlace', filter, number),
    packetDetail: async (source, number) => packetsOf(source)('packetDetail', number),
    savePackets: (source, filter, path, { overwrite }) =>
      save(path, overwrite, (file) => packetsOf(source)('savePackets', filter, file)),
  };
}
