<script setup lang="ts">
import { computed } from 'vue';
import { FIRMWARE_TITLES, type ControlStatus, type GatewayStatus } from '../../../shared/model/control';
import { counted, formatCount } from '../../../shared/units';
import TimedLog from '../../components/TimedLog.vue';
import FigureList from '../../inspector/FigureList.vue';
import FlowChips from '../../inspector/FlowChips.vue';
import InspectorSection from '../../inspector/InspectorSection.vue';
import { useProject } from '../../stores/project';
import { GATEWAY_STATES, LIVE_NODE_STATES } from '../control-words';

const props = defineProps<{ status: ControlStatus }>();
const project = useProject();

const network = computed(() => {
  const { nodes, firmware } = props.status;
  const tallies = Object.entries(LIVE_NODE_STATES)
    .map(([state, title]) => [title, nodes.filter((node) => node.state === state).length] as const)
    .filter(([title, count]) => count > 0 || title === LIVE_NODE_STATES.reporting)
    .map(([title, count]) => [title, counted(count, 'node')] as const);
  return {
    ...Object.fromEntries(tallies),
    [firmware?.detected ? 'Detected' : 'Firmware']: firmware
      ? FIRMWARE_TITLES[firmware.name]
      : 'Not known yet',
    ...(firmware?.tableSize && { 'A node holds': counted(firmware.tableSize, 'rule') }),
  };
});
const received = computed(() =>
  Object.fromEntries(
    Object.entries(props.status.received).map(([type, count]) => [
      type.charAt(0).toUpperCase() + type.slice(1),
      formatCount(count),
    ]),
  ),
);
const log = computed(() => props.status.log.map(({ atMs, message }) => ({ atMs, text: message })).reverse());

function figuresOf({ name, state, sink, packets, bytesWritten }: GatewayStatus): Record<string, string> {
  return {
    At: name,
    State: GATEWAY_STATES[state],
    Sink: sink === null ? 'Not known yet' : project.nameOf(sink),
    Received: counted(packets, 'packet'),
    Written: counted(bytesWritten, 'byte'),
  };
}
</script>

<template>
  <InspectorSection>
    <FigureList :figures="network" :warnings="{ Silent: 'They have stopped reporting' }" />
    <p class="hint">Select a node to read or change it, or a flow to see its route.</p>
  </InspectorSection>
  <InspectorSection
    v-for="(gateway, i) in status.gateways"
    :key="i"
    :title="status.gateways.length > 1 ? `Gateway ${i + 1}` : 'Gateway'"
    :summary="gateway.name"
  >
    <FigureList :figures="figuresOf(gateway)" :warnings="{ State: gateway.trouble ?? undefined }" />
  </InspectorSection>
  <InspectorSection
    v-if="project.flows.size > 0"
    title="Flows"
    :summary="String(project.flows.size)"
    :folded="project.flows.size > 6"
    ><FlowChips :ids="[...project.flows.keys()]"
  /></InspectorSection>
  <InspectorSection title="Packets received" folded><FigureList :figures="received" /></InspectorSection>
  <InspectorSection title="History file" folded
    ><p class="hint">{{ status.historyPath }}</p></InspectorSection
  >
  <InspectorSection v-if="log.length > 0" title="Log" summary="newest first">
    <TimedLog :entries="log" />
  </InspectorSection>
</template>
