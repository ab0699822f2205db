<script setup lang="ts">
import { computed } from 'vue';
import { useWorkspace } from '../stores/workspace';
import { currentViews } from '../views';
import ViewRail from './ViewRail.vue';

const workspace = useWorkspace();
const views = computed(currentViews);
/** A view that has left the rail gives way to the first. */
const view = computed(() => views.value.find(({ id }) => id === workspace.viewId) ?? views.value[0]);
</script>

<template>
  <div class="window">
    <slot name="top" />
    <div class="panes">
      <ViewRail :views="views" :current="view?.id" />
      <div class="centre">
        <main :aria-label="view?.title" tabindex="-1">
          <KeepAlive><component :is="view?.component" v-bind="view?.props" /></KeepAlive>
        </main>
        <slot name="bottom" />
      </div>
      <slot v-if="workspace.inspectorOpen" name="inspector" />
    </div>
  </div>
</template>

<style scoped>
.window,
.centre {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.panes {
  display: flex;
}

.panes,
.centre,
main {
  flex: 1;
  min-width: 0;
  min-height: 0;
}

main {
  outline: 0;
}

/* A whole view has the focus most of the time, so its ring is lighter than a control's. */
main :deep([tabindex='0']) {
  outline-width: 1px;
  outline-color: var(--view-ring);
}
</style>
