import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useCompare } from '../../stores/compare';
import { useProject } from '../../stores/project';
import { choicesFor, valuesOf, variationOf, type Variation } from './choices';

export const DEFAULTS = { seeds: 10, firstSeed: 1, durationS: 600 };

/** What the form holds. It starts afresh with each project. */
export const useQuestion = defineStore('compare-question', () => {
  const [project, compare] = [useProject(), useCompare()];

  const variations = shallowRef<Variation[]>([]);
  const seeds = ref(DEFAULTS.seeds);
  const firstSeed = ref(DEFAULTS.firstSeed);
  const durationS = ref(DEFAULTS.durationS);

  const vary = computed(() =>
    variations.value.map((each) => ({ field: each.field.trim(), values: valuesOf(each) })),
  );
  const variants = computed(() => vary.value.reduce((product, { values }) => product * values.length, 1));
  /** What keeps the comparison from starting, if anything does. */
  const missing = computed(() => {
    if (project.nodes.size === 0) return 'Add nodes first';
    if (vary.value.some(({ field }) => field === '')) return 'Name the field';
    return variants.value === 0 ? 'Give at least one value' : null;
  });

  function add(): void {
    const free = choicesFor(project.current).find(({ field }) => vary.value.every((v) => v.field !== field));
    variations.value = [...variations.value, variationOf(free ?? null, project.current)];
  }

  function start(): void {
    if (missing.value || compare.running) return;
    const runs = { seeds: seeds.value, firstSeed: firstSeed.value, durationS: durationS.value };
    void compare.start({ vary: vary.value, ...runs });
  }

  watch(
    () => project.opening,
    () => {
      variations.value = [];
      add();
      // Long enough to see what comes of the project's last event.
      const lastS = Math.max(0, ...(project.current.events ?? []).map(({ atS }) => atS));
      durationS.value = Math.max(DEFAULTS.durationS, Math.ceil(lastS / 300 + 1) * 300);
    },
    { immediate: true },
  );

  watch(
    () => project.current.stack,
    () => {
      variations.value = variations.value.filter(({ choice }) => choice?.suits(project.current) ?? true);
      if (variations.value.length === 0) add();
    },
  );

  return { variations, seeds, firstSeed, durationS, variants, missing, add, start };
});
