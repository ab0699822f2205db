<script setup lang="ts">
import { RadioTower } from '@lucide/vue';
import { computed } from 'vue';
import { CHANNELS } from '../../../shared/model/sniffer';
import { hoppingNotes } from '../../../shared/model/survey';
import { formatCount, formatMs, formatShare, listed } from '../../../shared/units';
import EmptyState from '../../components/EmptyState.vue';
import { formatRssi } from '../../components/formats';
import MarkedFigure from '../../components/MarkedFigure.vue';
import SelectInput from '../../components/SelectInput.vue';
import { useCapture } from '../../stores/capture';
import { useLive } from '../../stores/live';
import { useObserved } from '../../stores/observed';
import { WEAK_PDR } from '../network/colour-scales';
import ChannelTable from './ChannelTable.vue';

const CHANNEL_COUNT = CHANNELS.last - CHANNELS.first + 1;
const DWELLS = [250, 2000, 10_000, 30_000].map((value) => ({ value, label: `${formatMs(value)} each` }));

const [capture, live, observed] = [useCapture(), useLive(), useObserved()];
const channels = computed(() => capture.report?.channels ?? []);
const tuned = computed(() => new Set(live.surveying ? [] : live.sniffers.map(({ channel }) => channel)));
const busiest = computed(() => live.survey?.channels.toSorted((p, q) => q.frames - p.frames)[0]);
const hopping = computed(() => hoppingNotes(live.survey?.channels ?? []).join(' '));
const verdict = computed(() => {
  if (live.surveying) return `Listening on channel ${String(live.survey?.current)}…`;
  if (busiest.value?.frames) return `Channel ${busiest.value.channel} is the busiest.`;
  return 'Nothing was heard. Listen longer on each channel, or move the sniffer closer.';
});
</script>

<template>
  <div class="view">
    <div v-if="live.tunable" class="toolbar">
      <button class="button" @click="live.toggleSurvey">
        <RadioTower :size="14" /> {{ live.surveying ? 'End the survey' : 'Survey the channels' }}
      </button>
      <SelectInput
        label="Time on each channel"
        :value="live.dwellMs"
        :options="DWELLS"
        :disabled="live.surveying"
        @commit="live.dwellMs = $event"
      />
      <progress
        v-if="live.surveying"
        :value="(live.survey?.current ?? 0) - CHANNELS.first"
        :max="CHANNEL_COUNT"
        aria-label="Survey progress"
      />
      <span v-else class="hint">Takes about {{ formatMs(live.dwellMs * CHANNEL_COUNT) }}</span>
    </div>
    <div v-if="live.survey || channels.length > 0" class="tables" tabindex="0">
      <section v-if="live.survey">
        <div class="row">
          <h2>Survey</h2>
          <p class="muted" role="status">{{ verdict }}</p>
          <button
            v-if="live.tunable && !live.surveying && busiest?.frames && !tuned.has(busiest.channel)"
            class="button small primary"
            @click="live.tune(busiest.channel)"
          >
            Listen on {{ busiest.channel }}
          </button>
        </div>
        <p v-if="hopping">{{ hopping }}</p>
        <ChannelTable
          v-slot="{ row }"
          label="Survey"
          :rows="live.survey.channels"
          :columns="['Strongest', 'PANs']"
          :current="live.survey.current"
        >
          <td>{{ formatRssi(row.strongestRssi) }}</td>
          <td>{{ listed(row.pans, 2) || '–' }}</td>
          <td>
            <span v-if="live.sniffing && tuned.has(row.channel)" class="good">Listening</span>
            <button
              v-else-if="live.tunable"
              class="link"
              :aria-label="`Tune to channel ${row.channel}`"
              @click="live.tune(row.channel)"
            >
              Tune
            </button>
          </td>
        </ChannelTable>
      </section>
      <section v-if="channels.length > 0">
        <div class="row">
          <h2>Traffic</h2>
          <p class="muted">Over the whole capture. An attempt failed if it had to be repeated.</p>
        </div>
        <ChannelTable v-slot="{ row }" label="Traffic" :rows="channels" :columns="['Attempts', 'Failed']">
          <td>{{ formatCount(row.attempts) }}</td>
          <td>
            <MarkedFigure
              :text="formatShare(row.failureRate)"
              :warning="(row.failureRate ?? 0) > 1 - WEAK_PDR ? 'Many attempts fail' : undefined"
            />
          </td>
          <td>
            <button
              class="link"
              :aria-label="`Show the frames of channel ${row.channel}`"
              @click="observed.showFrames(`channel:${row.channel}`)"
            >
              Show frames
            </button>
          </td>
        </ChannelTable>
      </section>
    </div>
    <EmptyState
      v-else
      :icon="RadioTower"
      title="No channel has been heard"
      :text="
        live.tunable
          ? 'A survey listens on each channel in turn, and shows where the networks are.'
          : 'Channels are listed as frames arrive that say which one they were heard on.'
      "
    />
  </div>
</template>

<style scoped>
.tables {
  display: grid;
  flex: 1;
  align-content: start;
  gap: 24px;
  padding: 14px 16px;
  overflow: auto;
}

section {
  max-width: 860px;
}

section > .row {
  gap: 10px;
  min-height: 26px;
}
</style>
