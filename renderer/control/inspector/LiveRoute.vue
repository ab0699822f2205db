<script setup lang="ts">
import { computed, onBeforeUnmount } from 'vue';
import type { Flow } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import { counted } from '../../../shared/units';
import { formatRssi } from '../../components/formats';
import RouteChips from '../../components/RouteChips.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useChanges } from '../../stores/changes';
import { useControl } from '../../stores/control';
import { usePlan } from '../../stores/plan';
import { useProject } from '../../stores/project';
import { nextHops } from '../next-hops';

const props = defineProps<{ flow: Flow }>();
const [control, project, changes, plan] = [useControl(), useProject(), useChanges(), usePlan()];

const route = computed(() => control.routes.get(props.flow.id));
const sinks = computed(() => [...control.nodes.values()].filter(({ sink }) => sink).map(({ id }) => id));
const source = computed(() => route.value?.[0] ?? props.flow.from ?? sinks.value[0]);
const ends = computed(() => {
  const end = route.value?.at(-1) ?? props.flow.to;
  return end === null ? sinks.value : [end];
});
const complete = computed(() => ends.value.includes(control.draftRoute?.at(-1) ?? -1));
const choices = computed(() => nextHops(control.draftRoute ?? [], ends.value, [...control.links.values()]));

function pick(path: NodeId[] | null): void {
  control.draftRoute = path;
}

async function propose(path: NodeId[]): Promise<void> {
  if (await changes.propose({ type: 'route', path })) pick(null);
}

onBeforeUnmount(pick.bind(null, null));
</script>

<template>
  <InspectorSection title="In the network">
    <RouteChips v-if="route" label="Route" :path="route" />
    <p v-else class="hint">The controller knows of no rules that take this flow all the way.</p>
    <p v-if="plan.scheduled" class="hint">With TSCH a route needs cells, so it follows the project’s plan.</p>
    <button v-else-if="!control.draftRoute && source !== undefined" class="button" @click="pick([source])">
      Change the route…
    </button>
  </InspectorSection>
  <InspectorSection v-if="control.draftRoute" title="New route">
    <RouteChips label="New route" :path="control.draftRoute" fixed />
    <template v-if="!complete">
      <p class="hint">
        {{ choices.length > 0 ? 'Pick the next hop:' : 'No reported link leads on to the destination.' }}
      </p>
      <ul aria-label="Next hop">
        <li v-for="{ id, rssi, hopsLeft } in choices" :key="id">
          <button class="list-button" @click="pick([...control.draftRoute, id])">
            <span class="spacer clipped">{{ project.nameOf(id) }}</span>
            <span class="hint figure">
              {{ formatRssi(rssi) }} · {{ hopsLeft === 0 ? 'arrives' : `${counted(hopsLeft, 'hop')} left` }}
            </span>
          </button>
        </li>
      </ul>
    </template>
    <div class="row">
      <button
        class="button small"
        :disabled="control.draftRoute.length < 2"
        @click="pick(control.draftRoute.slice(0, -1))"
      >
        Back
      </button>
      <span class="spacer" />
      <button class="button small" @click="pick(null)">Cancel</button>
      <button
        class="button small primary"
        :disabled="!complete || changes.proposing"
        @click="propose(control.draftRoute)"
      >
        Propose the route
      </button>
    </div>
  </InspectorSection>
</template>

<style scoped>
ul {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
}

.list-button {
  border: 1px solid var(--line-strong);
  background: var(--surface);
}
</style>
