import { defineStore } from 'pinia';
import { reactive, ref, shallowRef } from 'vue';

export interface PacketRequest {
  filter: string;
  /** The frame to select. The first that matches, if absent. */
  frame?: number;
}

/** What the rest of the window asks of the Packets view, and how the user has arranged its panes. */
export const usePackets = defineStore('packets', () => {
  /** Waits here until the view shows and takes it. */
  const request = shallowRef<PacketRequest | null>(null);

  function show(next: PacketRequest): void {
    request.value = next;
  }

  return {
    request,
    show,
    /** The lines of the decoded tree that the user opened or folded, by their path of names. */
    unfolded: reactive(new Map<string, boolean>()),
    /** The list's share of the height. */
    listShare: ref(0.55),
  };
});
