<script setup lang="ts">
import { ArrowDownToLine, Download, Search } from '@lucide/vue';
import { computed, nextTick, onUnmounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { PacketSource } from '../../../shared/api';
import type { PacketRow } from '../../../shared/model/packets';
import { counted, formatCount } from '../../../shared/units';
import EmptyState from '../../components/EmptyState.vue';
import IconButton from '../../components/IconButton.vue';
import { dispatchKey } from '../../components/keys';
import PopupMenu from '../../components/PopupMenu.vue';
import { useViewKeys } from '../../components/view-keys';
import { api, messageOf } from '../../host/connection';
import { useFiles } from '../../stores/files';
import { useMessages } from '../../stores/messages';
import { usePackets } from '../../stores/packets';
import { copyText } from './clipboard';
import { hasTerm, narrowed, withoutTerm } from './filter-edits';
import FilterBox from './FilterBox.vue';
import FrameDetail from './FrameDetail.vue';
import NoFrames from './NoFrames.vue';
import { useOrigin } from './origin';
import { PacketFeed } from './packet-feed';
import PacketList from './PacketList.vue';
import { rowMenu } from './row-menu';
import { useShowing } from './showing';
import SplitHandle from './SplitHandle.vue';

/** `source` is fixed for the life of the view. */
const props = defineProps<{ source: PacketSource }>();

const [packets, files, messages] = [usePackets(), useFiles(), useMessages()];
const origin = useOrigin(props.source);
const feed = new PacketFeed({
  page: (...args) => api.packets(props.source, ...args),
  place: (...args) => api.packetPlace(props.source, ...args),
  detail: (number) => api.packetDetail(props.source, number),
});
const { page, filter, matching, following, selected, detail } = feed;

type Focusable = { focus: () => void };
const filterBox = useTemplateRef<Focusable>('filterBox');
const list = useTemplateRef<Focusable>('list');
const panes = useTemplateRef<Focusable>('panes');
const frameBox = useTemplateRef<HTMLInputElement>('frameBox');

const showing = useShowing();
/** What the box holds. `filter` is the last that was good. */
const draft = ref('');
const error = ref<string | null>(null);
const frameText = ref('');
const menu = shallowRef<{ row: PacketRow; at: { x: number; y: number } } | null>(null);

const ready = computed(() => origin.update.value !== null);
const count = computed(() => {
  const kept = counted(page.value?.kept ?? 0, 'frame');
  return filter.value === '' ? kept : `${formatCount(matching.value)} of ${kept}`;
});

/** Whether the list now answers to the text in the box. */
async function apply(frame: number | null): Promise<boolean> {
  const outcome = await feed.seek(draft.value.trim(), frame);
  if (outcome.status !== 'overtaken') {
    error.value = outcome.status === 'failed' ? messageOf(outcome.error) : null;
  }
  return outcome.status === 'shown';
}

/** A file's end may be in view too, but nobody is waiting there for more. */
function newestOr(frame: number): number | null {
  return following.value && origin.growing.value ? null : frame;
}

/** The selected frame stays in view, or else its nearest match. */
function setFilter(text = draft.value): Promise<boolean> {
  draft.value = text;
  return apply(newestOr(feed.anchor));
}

async function filterAndLeave(text = draft.value): Promise<void> {
  if (await setFilter(text)) list.value?.focus();
}

function toggleTerm(term: string): void {
  void setFilter((hasTerm(draft.value, term) ? withoutTerm : narrowed)(draft.value, term));
}

async function goTo(frame: number): Promise<void> {
  if (!(await apply(frame))) return;
  list.value?.focus();
  if (selected.value === frame) return;
  const nearest = selected.value === null ? '' : ` Frame ${selected.value} is selected instead.`;
  if (filter.value === '') {
    messages.notify({ text: `Frame ${frame} is not among the kept frames.${nearest}` });
  } else {
    const run = (): void => {
      draft.value = '';
      void goTo(frame);
    };
    const text = `Frame ${frame} is not among the matching frames.${nearest}`;
    messages.notify({ text, action: { label: 'Clear the filter', run } });
  }
}

function goToTyped(): void {
  const digits = frameText.value.replace(/[\s,#]/g, '');
  if (!/^0*[1-9]\d{0,14}$/.test(digits)) {
    messages.notify({
      text: 'A frame number is a whole number from 1.',
      tone: 'error',
      field: frameBox.value ?? undefined,
    });
    return;
  }
  messages.dismiss();
  [frameText.value, draft.value] = ['', filter.value];
  void goTo(Number(digits));
}

function copyFrame(): void {
  const { row, buffers } = detail.value ?? {};
  if (row && buffers?.[0]) copyText(buffers[0].hex, `frame ${row.number} as hex`);
}

function save(): void {
  const [name, chosen] = [`${origin.fileStem()}-frames.pcapng`, filter.value];
  void files.saveThrough(name, `Save ${counted(matching.value, 'frame')} as pcapng`, (path, overwrite) =>
    origin.write(chosen, path, overwrite),
  );
}

function menuItems(row: PacketRow): ReturnType<typeof rowMenu> {
  const narrow = (term: string): unknown => setFilter(narrowed(filter.value, term));
  const inContext = filter.value === '' ? null : (): unknown => setFilter('');
  return rowMenu(row, origin.nameOf, { narrow, inContext, copy: copyFrame });
}

watch(
  origin.number,
  () => {
    feed.reset(origin.growing.value);
    void nextTick(() => draft.value !== '' && !packets.request && apply(null));
  },
  { immediate: true },
);
watch(() => showing.value && ready.value, feed.setActive.bind(feed));
watch(origin.update, feed.refresh.bind(feed));
watch(
  () => showing.value && packets.request,
  (request) => {
    if (!request) return;
    packets.request = null;
    draft.value = request.filter;
    if (request.frame !== undefined) void goTo(request.frame);
    else void apply(newestOr(1)).then(() => list.value?.focus());
  },
  { flush: 'post' },
);

onUnmounted(feed.setActive.bind(feed, false));
useViewKeys(() => ({ '/': () => filterBox.value?.focus(), G: () => frameBox.value?.focus(), C: copyFrame }));
</script>

<template>
  <div class="view">
    <NoFrames v-if="!ready" :source="source" />
    <template v-else>
      <div class="toolbar">
        <FilterBox
          ref="filterBox"
          v-model="draft"
          :error="error"
          :example="origin.exampleFilter"
          @apply="setFilter()"
          @done="filterAndLeave()"
          @leave="list?.focus()"
        />
        <div class="row quick" role="group" aria-label="Quick filters">
          <button
            v-for="{ title, term } in origin.quickFilters.value"
            :key="term"
            class="chip"
            :title="term"
            :aria-pressed="hasTerm(draft, term)"
            @click="toggleTerm(term)"
          >
            {{ title }}
          </button>
        </div>
        <span class="spacer" />
        <label class="input go" title="Go to a frame (G)">
          <input
            ref="frameBox"
            v-model="frameText"
            aria-label="Go to frame"
            placeholder="Go to frame"
            inputmode="numeric"
            autocomplete="off"
            maxlength="20"
            @keydown.enter="goToTyped"
            @keydown.esc="list?.focus()"
          />
        </label>
        <IconButton
          :icon="Download"
          label="Save as pcapng"
          tip="Save the matching frames as pcapng"
          :disabled="matching === 0"
          @click="save"
        />
      </div>
      <div class="split" :style="{ '--share': packets.listShare }">
        <div class="frames">
          <PacketList
            ref="list"
            :feed="feed"
            :name-of="origin.nameOf"
            @enter="panes?.focus()"
            @menu="(row, at) => (menu = { row, at })"
          />
          <template v-if="page && matching === 0">
            <EmptyState
              v-if="page.kept > 0"
              :icon="Search"
              title="No frame matches"
              text="Terms side by side must all hold. Put “or” between them for either."
            >
              <button class="button" @click="filterAndLeave('')">Show all frames</button>
            </EmptyState>
            <NoFrames v-else :source="source" />
          </template>
        </div>
        <SplitHandle v-model="packets.listShare" />
        <FrameDetail
          v-if="detail"
          ref="panes"
          :detail="detail"
          @keydown="dispatchKey($event, { Escape: () => list?.focus() })"
        />
        <p v-else-if="matching > 0" class="muted unselected">Select a frame to see its fields and bytes.</p>
      </div>
      <footer class="row hint figure">
        <span data-count>{{ page ? count : '' }}</span>
        <span v-if="page?.dropped"> · {{ counted(page.dropped, 'older frame') }} no longer kept </span>
        <span class="spacer" />
        <button
          v-if="origin.growing.value"
          class="chip"
          title="Keep the newest frame in view (End)"
          :aria-pressed="following"
          @click="feed.follow(!following)"
        >
          <ArrowDownToLine :size="12" /> Follow
        </button>
      </footer>
      <PopupMenu v-if="menu" label="Frame" :items="menuItems(menu.row)" :at="menu.at" @close="menu = null" />
    </template>
  </div>
</template>

<style scoped>
.quick {
  gap: 4px;
}

.go {
  width: 96px;
}

.split {
  display: grid;
  flex: 1;
  grid-template: calc(var(--share) * 100%) 1px minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
}

/* The list stays under an empty state, so that it keeps its size and the focus. */
.frames {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  overflow: hidden;
}

.frames > * {
  z-index: 0;
  grid-area: 1 / 1;
}

.unselected {
  place-self: center;
}

footer {
  flex: none;
  gap: 4px;
  height: 26px;
  padding: 0 6px 0 11px;
  border-top: 1px solid var(--line);
}

footer .chip {
  height: 20px;
}
</style>
