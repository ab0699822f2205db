<script setup lang="ts">
import { computed } from 'vue';
import type { SimulationReport } from '../../../shared/model/simulation';
import { useProject } from '../../stores/project';
import { headlinesOf } from './headlines';

const props = defineProps<{ report: SimulationReport }>();
const project = useProject();

const figures = computed(() => headlinesOf(props.report, project.nameOf));
</script>

<template>
  <dl>
    <div v-for="{ name, value, details } in figures" :key="name" role="group" :aria-label="name">
      <dt class="hint clipped">{{ name }}</dt>
      <dd class="value figure">{{ value }}</dd>
      <dd v-for="(detail, i) in details" :key="i" class="hint figure clipped" :title="detail">
        {{ detail }}
      </dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  flex: none;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  padding: 10px 0;
  border-bottom: 1px solid var(--line);
}

div {
  padding: 0 8px 0 clamp(12px, 1.6vw, 24px);
}

div + div {
  border-left: 1px solid var(--line);
}

.value {
  font-size: 21px;
  font-weight: 600;
  letter-spacing: -0.01em;
  line-height: 1.35;
}
</style>
