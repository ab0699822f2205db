<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Incident } from '../../shared/model/events';
import { counted } from '../../shared/units';
import { formatClock } from '../components/formats';
import IconButton from '../components/IconButton.vue';
import { addEvent, deleteEvent } from '../editing/settings';
import { useMoves } from '../stores/moves';
import { useProject } from '../stores/project';
import { describeEvent } from './describe-event';
import EventForm from './EventForm.vue';
import InspectorSection from './InspectorSection.vue';

const PAGE = 50;
const project = useProject();
const moves = useMoves();
const events = computed(() => project.current.events ?? []);
const shownCount = ref(PAGE);
const adding = ref(false);

function add(atS: number, incident: Incident): void {
  if (project.edit('Add event', (p) => addEvent(p, atS, incident))) adding.value = false;
}
</script>

<template>
  <InspectorSection
    title="Scheduled events"
    :summary="events.length > 0 ? counted(events.length, 'event') : 'None'"
    folded
  >
    <p v-if="moves.withoutEffect" class="hint warning">
      Moves change no link, as this project lists its links. Under Radio, derive them from the range.
    </p>
    <p v-if="events.length === 0" class="hint">
      Have a node fail or move, or a link fade, at a set time in every simulation.
    </p>
    <ul v-else>
      <li v-for="(event, i) in events.slice(0, shownCount)" :key="i" class="row">
        <span class="figure muted">{{ formatClock(event.atS) }}</span>
        <span class="spacer">{{ describeEvent(event, project.nameOf) }}</span>
        <IconButton
          :icon="X"
          :label="`Remove event: ${describeEvent(event, project.nameOf)}`"
          @click="project.edit('Remove event', (p) => deleteEvent(p, i))"
        />
      </li>
    </ul>
    <button v-if="events.length > shownCount" class="link" @click="shownCount += PAGE">Show more</button>
    <EventForm v-if="adding" @add="add" @cancel="adding = false" />
    <div v-else class="row wrapping">
      <button class="button" @click="adding = true"><Plus :size="14" /> Add event</button>
      <button
        class="button"
        title="From a Cooja mobility file"
        :disabled="moves.importing || project.nodes.size === 0"
        @click="moves.importFile"
      >
        Import movements…
      </button>
    </div>
  </InspectorSection>
</template>
