<script setup lang="ts">
import { computed } from 'vue';
import FindingsPanel from '../findings/FindingsPanel.vue';
import InspectorPanel from '../inspector/InspectorPanel.vue';
import { useWorkspace } from '../stores/workspace';
import { VIEWS } from '../views';
import StatusBanners from './StatusBanners.vue';
import TopBar from './TopBar.vue';
import ViewRail from './ViewRail.vue';

const workspace = useWorkspace();
const view = computed(() => VIEWS.find(({ id }) => id === workspace.viewId));
</script>

<template>
  <div class="window">
    <TopBar />
    <div class="panes">
      <ViewRail />
      <div class="centre">
        <main :aria-label="view?.title" tabindex="-1">
          <KeepAlive><component :is="view?.component" /></KeepAlive>
        </main>
        <StatusBanners />
        <FindingsPanel />
      </div>
      <InspectorPanel v-if="workspace.inspectorOpen" />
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
