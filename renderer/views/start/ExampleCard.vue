<script setup lang="ts">
import { computed } from 'vue';
import { isRoot, positionOf } from '../../../shared/model/defaults';
import { linksOf } from '../../../shared/model/links';
import type { Project } from '../../../shared/model/project';
import { counted } from '../../../shared/units';
import { isUsable } from '../../editing/links';
import { fitted, toScreen } from '../network/viewport';
import { strongestLinks } from '../network/link-choice';

const props = defineProps<{ project: Project }>();

const SIZE = { width: 300, height: 180 };
const LINKS_PER_NODE = 3;

const drawing = computed(() => {
  const { nodes } = props.project;
  const viewport = fitted(nodes.map(positionOf), SIZE, { x: 26, top: 22, bottom: 22 });
  const dots = new Map(
    nodes.map((node) => [node.id, { ...toScreen(viewport, positionOf(node)), root: isRoot(node) }]),
  );
  const lines = strongestLinks(linksOf(props.project).filter(isUsable), LINKS_PER_NODE).map(({ a, b }) =>
    [a, b].map((id, i) => `${i === 0 ? 'M' : 'L'}${dots.get(id)?.x ?? 0} ${dots.get(id)?.y ?? 0}`).join(''),
  );
  return { dots: [...dots.values()], path: lines.join(''), radius: nodes.length > 30 ? 3 : 5 };
});
</script>

<template>
  <button class="card">
    <svg :viewBox="`0 0 ${SIZE.width} ${SIZE.height}`" aria-hidden="true">
      <path :d="drawing.path" />
      <template v-for="(dot, i) in drawing.dots" :key="i">
        <rect v-if="dot.root" :x="dot.x - 6" :y="dot.y - 6" width="12" height="12" rx="3" />
        <circle v-else :cx="dot.x" :cy="dot.y" :r="drawing.radius" />
      </template>
    </svg>
    <strong>{{ project.name }}</strong>
    <span class="hint"
      >{{ counted(project.nodes.length, 'node') }} · {{ counted(project.flows?.length ?? 0, 'flow') }}</span
    >
    <span class="about muted">{{ project.description }}</span>
  </button>
</template>

<style scoped>
.card {
  display: flex;
  flex-direction: column;
  padding-bottom: 14px;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius-large);
  background: var(--surface);
}

.card:hover {
  border-color: var(--accent);
}

.card > :not(svg) {
  padding: 0 16px;
}

svg {
  width: 100%;
  margin-bottom: 12px;
  border-bottom: 1px solid var(--line);
}

path {
  stroke: var(--line-strong);
}

circle {
  fill: var(--accent);
}

rect {
  fill: var(--ink);
}

strong {
  font-size: 14px;
  font-weight: 600;
}

.about {
  margin-top: 6px;
  font-size: 12px;
}
</style>
