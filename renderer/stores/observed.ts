import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { CaptureFinding, ObservedCell, ObservedNetwork } from '../../shared/model/observed';
import type { Address } from '../../shared/model/packets';
import { shortAddresses } from '../components/short-addresses';
import { api, connection, messageOf } from '../host/connection';
import { useCapture } from './capture';
import { useMessages } from './messages';
import { usePackets } from './packets';
import { useWorkspace } from './workspace';

type Selection =
  | { kind: 'nodes'; ids: Address[] }
  | { kind: 'link'; a: Address; b: Address }
  | { kind: 'cell'; cell: ObservedCell };

const LONG_ADDRESS = /\b(?:[0-9a-f]{2}:){7}[0-9a-f]{2}\b/g;
const LINK_RULES = ['lossy-link', 'one-way-link', 'full-queue'];
const TICK_MS = 100;
/** Playing takes this long for the whole capture, but is never slower than life. */
const PLAY_S = 30;

function sameCell(p: ObservedCell, q: ObservedCell): boolean {
  return (['slotframe', 'slot', 'channel', 'from', 'to'] as const).every((field) => p[field] === q[field]);
}

/** The observed network at the time slider's moment, and what is selected in it. */
export const useObserved = defineStore('observed', () => {
  const [capture, messages, workspace, packets] = [useCapture(), useMessages(), useWorkspace(), usePackets()];
  /** Null is the latest, which follows new frames. */
  const atS = ref<number | null>(null);
  const playing = ref(false);
  const past = shallowRef<ObservedNetwork | null>(null);
  const selection = shallowRef<Selection | null>(null);
  let asking = false;

  const durationS = computed(() => capture.report?.durationS ?? 0);
  const network = computed(() => past.value ?? capture.report ?? { nodes: [], links: [], cells: [] });
  const nodes = computed(() => new Map(network.value.nodes.map((node) => [node.address, node])));
  const short = computed(() => shortAddresses(capture.report?.nodes.map(({ address }) => address) ?? []));
  const selectedIds = computed(() => (selection.value?.kind === 'nodes' ? selection.value.ids : []));
  const selectedId = computed(() => (selectedIds.value.length === 1 ? (selectedIds.value[0] ?? null) : null));
  /** Each update brings new objects; this is the selected cell among the present ones. */
  const cell = computed(() => {
    const chosen = selection.value;
    return (
      (chosen?.kind === 'cell' && network.value.cells.find((each) => sameCell(each, chosen.cell))) || null
    );
  });

  function shortNameOf(address: Address): string {
    return short.value.get(address) ?? address;
  }

  /** They name nodes as the map does. */
  const findings = computed(() =>
    (capture.report?.findings ?? []).map((finding) => {
      const [message = '', evidence = '', advice = ''] = [
        finding.message,
        finding.evidence,
        finding.advice,
      ].map((text) => text.replaceAll(LONG_ADDRESS, shortNameOf));
      return { ...finding, message, evidence, advice };
    }),
  );

  /** The nodes that an error or a warning is about. */
  const flagged = computed(
    () => new Set(findings.value.flatMap((finding) => (finding.severity === 'info' ? [] : finding.nodes))),
  );

  /** One call at a time. What changes meanwhile is asked for next, so that a fast drag queues nothing. */
  async function catchUp(): Promise<void> {
    const [wantedS, { report }] = [atS.value, capture];
    if (wantedS === null) past.value = null;
    if (asking || wantedS === null) return;
    asking = true;
    try {
      const then = await api.observedAt(wantedS);
      if (atS.value !== null) past.value = then;
    } catch (error) {
      if (atS.value !== null && connection.value === 'open') {
        messages.notify({ text: messageOf(error), tone: 'error' });
      }
      seek(null);
    }
    asking = false;
    if (atS.value !== wantedS || capture.report !== report) await catchUp();
  }

  function moveTo(timeS: number | null): void {
    atS.value = timeS === null || timeS >= durationS.value ? null : Math.max(0, timeS);
    if (atS.value === null) playing.value = false;
  }

  function seek(timeS: number | null): void {
    playing.value = false;
    moveTo(timeS);
  }

  function togglePlaying(): void {
    if (durationS.value === 0) return;
    atS.value ??= 0;
    playing.value = !playing.value;
  }

  function select(next: Selection | null): void {
    selection.value = next;
  }

  function selectNodes(ids: Address[]): void {
    select(ids.length > 0 ? { kind: 'nodes', ids } : null);
  }

  function showFinding(finding: CaptureFinding): void {
    const { rule, nodes: subjects } = finding;
    const [a, b] = subjects;
    // With several links, their ends are selected, and the map lights what joins them.
    if (LINK_RULES.includes(rule) && a && b && subjects.length === 2) select({ kind: 'link', a, b });
    else selectNodes(subjects);
    seek(finding.atS);
    if (rule === 'bad-channel') workspace.showView('channels');
    else if (subjects.length > 0) workspace.showView('network');
  }

  function showFrames(filter: string, frame?: number): void {
    packets.show({ filter, frame });
    workspace.showView('packets');
  }

  watch([atS, () => capture.report], catchUp);
  watch(playing, (on, _, onCleanup) => {
    if (!on) return;
    const timer = setInterval(() => {
      moveTo((atS.value ?? 0) + (Math.max(1, durationS.value / PLAY_S) * TICK_MS) / 1000);
    }, TICK_MS);
    onCleanup(() => {
      clearInterval(timer);
    });
  });
  watch(
    () => capture.source,
    () => {
      seek(null);
      past.value = selection.value = null;
    },
    { flush: 'sync' },
  );

  return {
    ...{ atS, playing, durationS, network, nodes, selection, selectedIds, selectedId, cell, shortNameOf },
    ...{ findings, flagged, seek, togglePlaying, select, selectNodes, showFinding, showFrames },
  };
});
