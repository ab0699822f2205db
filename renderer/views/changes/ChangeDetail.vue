<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { Change } from '../../../shared/model/change';
import HexBytes from '../../components/HexBytes.vue';
import TimedLog from '../../components/TimedLog.vue';
import { useChanges, type ChangeAction } from '../../stores/changes';
import { useControl } from '../../stores/control';
import { useSelection } from '../../stores/selection';
import { holdingOf, OFFERED, standingOf } from './change-words';
import LifeCycle from './LifeCycle.vue';
import RehearsalTable from './RehearsalTable.vue';

const props = defineProps<{ change: Change }>();
const [control, changes, selection] = [useControl(), useChanges(), useSelection()];

const showsBytes = ref(false);

const offers = (action: ChangeAction): boolean => OFFERED[action].includes(props.change.state);
/** Why Apply or Undo cannot be pressed. */
const obstacle = computed(() => {
  const verb = offers('apply') ? 'apply' : offers('undo') ? 'undo' : null;
  if (!verb) return null;
  if (!control.connected) return `Connect to the gateway to ${verb} it.`;
  if (props.change.state === 'proposed') return 'It can be applied once it has been rehearsed.';
  return control.armed || props.change.state === 'applying' ? null : `Arm the connection to ${verb} it.`;
});
</script>

<template>
  <article :aria-label="change.title">
    <header>
      <h2>
        {{ change.title }} <span class="hint figure">Change {{ change.id }}</span>
      </h2>
      <LifeCycle :change="change" />
      <div class="row wrapping actions">
        <p class="muted spacer" role="status">
          {{ standingOf(change, control.writing).meaning }} <strong v-if="obstacle">{{ obstacle }}</strong>
        </p>
        <div v-if="control.connected" class="row">
          <button v-if="offers('discard')" class="button" @click="changes.act('discard', change.id)">
            Discard
          </button>
          <button
            v-if="offers('apply')"
            class="button primary"
            :disabled="obstacle !== null"
            :title="obstacle ?? 'Write it to the network'"
            @click="changes.act('apply', change.id)"
          >
            Apply
          </button>
          <!-- Apply is where Undo appears, and a double click must not press both. -->
          <button
            v-if="offers('undo')"
            class="button"
            :disabled="obstacle !== null"
            :title="obstacle ?? 'Give the nodes back what they had'"
            @click="$event.detail < 2 && changes.act('undo', change.id)"
          >
            Undo
          </button>
        </div>
      </div>
    </header>
    <ul v-if="change.warnings.length > 0" class="warnings" aria-label="Warnings">
      <li v-for="(warning, i) in change.warnings" :key="i" class="row">
        <TriangleAlert :size="14" class="warning" />{{ warning }}
      </li>
    </ul>
    <section>
      <h3>Rehearsal</h3>
      <RehearsalTable v-if="change.rehearsal" :rehearsal="change.rehearsal" />
      <p v-else class="muted">
        {{ change.state === 'proposed' && control.connected ? 'No result yet.' : 'It was not rehearsed.' }}
      </p>
    </section>
    <section>
      <div class="row">
        <h3 class="spacer">Steps</h3>
        <label class="row hint"><input v-model="showsBytes" type="checkbox" />Show the messages</label>
      </div>
      <ol class="steps" aria-label="Steps">
        <li v-for="(step, i) in change.steps" :key="i">
          <div class="row">
            <span class="muted figure">{{ i + 1 }}.</span>
            <button class="spacer step" title="Select this node" @click="selection.selectNodes([step.node])">
              {{ step.text }}
            </button>
            <span class="figure holding" :class="holdingOf(step).tone">{{ holdingOf(step).text }}</span>
          </div>
          <HexBytes v-if="showsBytes && step.hex" :hex="step.hex" />
          <p v-else-if="showsBytes" class="hint">
            The message names the rule’s place in the table, which is read just before.
          </p>
        </li>
      </ol>
    </section>
    <section>
      <h3>Log</h3>
      <TimedLog aria-label="Log" :entries="change.log" />
    </section>
  </article>
</template>

<style scoped>
article,
header,
section,
.steps,
.steps > li,
.warnings {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
}

article {
  gap: 20px;
  container-type: inline-size;
  max-width: 780px;
  padding: 16px 20px 24px;
  overflow-wrap: anywhere;
}

header,
.steps {
  gap: 10px;
}

.steps > li {
  gap: 3px;
}

h2 > span {
  margin-left: 4px;
  font-weight: 400;
}

h2 {
  font-size: var(--text-title);
}

h3,
.holding {
  font-size: 12px;
}

.steps .row {
  align-items: baseline;
}

.step:hover {
  text-decoration: underline;
}

.actions {
  min-height: var(--control-height);
}

.actions > p {
  flex-basis: 200px;
}

strong {
  color: var(--ink);
  font-weight: 500;
}

.warnings {
  padding: 8px 10px;
  border-radius: var(--radius);
  background: var(--warning-soft);
}

.warnings > li {
  align-items: start;
}

.warnings svg {
  margin-top: 2px;
}
</style>
