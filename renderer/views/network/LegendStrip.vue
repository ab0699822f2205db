<script setup lang="ts">
import { MoveRight, Triangle, X } from '@lucide/vue';
import { palette } from '../../style/palette';
import type { ColourScale } from './colour-scales';

export type LegendKeys = Partial<
  Record<
    'root' | 'route' | 'parent' | 'weak' | 'link' | 'scanning' | 'down' | 'cut' | 'flagged',
    string | false
  >
>;

/** `keys` names the marks that the map uses, and `uncoloured` the nodes that are hollow. The slot holds notes. */
defineProps<{ scale: ColourScale; uncoloured?: string; keys: LegendKeys }>();
</script>

<template>
  <div class="strip hint">
    <div class="legend" role="group" aria-label="Legend">
      <div>
        <p>{{ scale.title }}</p>
        <ol class="ramp figure">
          <li
            v-for="(step, i) in scale.steps"
            :key="i"
            :style="{ '--fill': (scale.neutral ? palette.levels : palette.ramp)[i] }"
          >
            {{ step }}
          </li>
          <li v-if="uncoloured" class="hollow">{{ uncoloured }}</li>
        </ol>
      </div>
      <ul class="keys">
        <template v-for="(meaning, mark) in keys" :key="mark">
          <li v-if="meaning">
            <X v-if="mark === 'down'" :size="12" :stroke-width="4" class="danger" />
            <Triangle v-else-if="mark === 'cut'" :size="12" :stroke-width="3" class="danger" />
            <MoveRight v-else-if="mark === 'parent'" :size="16" :stroke-width="2.5" />
            <i v-else :class="mark" />{{ meaning }}
          </li>
        </template>
      </ul>
    </div>
    <div v-if="$slots.default" class="notes"><slot /></div>
  </div>
</template>

<style scoped>
.strip {
  position: absolute;
  inset: auto 10px 10px;
  display: flex;
  align-items: end;
  justify-content: space-between;
  gap: 12px;
  font-size: 11px;
  pointer-events: none;
}

.legend {
  display: flex;
  flex: none;
  align-items: center;
  gap: 16px;
  padding: 6px 10px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--surface);
}

.ramp {
  display: flex;
  gap: 1px;
  margin-top: 3px;
}

.ramp li {
  min-width: 42px;
  font-size: 10.5px;
  text-align: center;
}

.ramp li::before {
  display: block;
  height: 7px;
  margin-bottom: 1px;
  background: var(--fill);
  content: '';
}

.hollow::before {
  box-shadow: inset 0 0 0 1px var(--faint);
}

.keys {
  display: grid;
  grid-auto-flow: column;
  grid-template-rows: auto auto;
  gap: 4px 12px;
}

.keys li {
  display: grid;
  grid-template-columns: 16px auto;
  align-items: center;
  gap: 5px;
}

.keys li > * {
  justify-self: center;
}

.root,
.flagged,
.scanning {
  width: 11px;
  height: 11px;
  border: 2px solid var(--ink);
  border-radius: 3px;
}

.scanning {
  border: 1.5px dashed var(--muted);
  border-radius: 50%;
}

.flagged {
  border-color: var(--map-flag);
  border-radius: 50%;
}

.link,
.route,
.weak {
  width: 16px;
  border-top: 1px solid var(--line-strong);
}

.route {
  border-top: 2px solid var(--map-route);
}

.weak {
  border-top: 2px dashed var(--map-route);
}

.notes {
  display: grid;
  gap: 3px;
  justify-items: end;
  padding: 2px 6px 4px;
  border-radius: var(--radius);
  background: var(--surface);
  text-align: right;
}
</style>
