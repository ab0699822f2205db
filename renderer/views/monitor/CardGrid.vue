<template>
  <div class="scroller" role="group" aria-label="Charts" tabindex="0">
    <div class="cards"><slot /></div>
  </div>
</template>

<style scoped>
.scroller {
  flex: 1;
  overflow: auto;
  container-type: inline-size;
}

.cards {
  display: grid;
  grid-auto-rows: minmax(160px, 1fr);
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 10px;
  min-height: 100%;
  padding: 12px;
}

@container (width < 900px) {
  .cards {
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }

  .cards > :deep(:last-child:nth-child(odd)) {
    grid-column: span 2;
  }
}
</style>
