/** Input past these limits is refused. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  unpackedBytes: 128 * 1024 * 1024,
  nestingDepth: 64,
  nodes: 5000,
  links: 250_000,
  /** A slice label has 12 bits for the flow. */
  flows: 4096,
  events: 10_000,
  nameLength: 200,
  coordinateM: 1e7,
  intervalMs: 86_400_000,
  observedLinks: 20_000,
  observedCells: 20_000,
  keys: 64,
  sniffers: 16,
  gateways: 16,
  /** The longest frame of any IEEE 802.15.4 radio. */
  frameBytes: 2047,
  /** What the Packets view keeps. The network and the findings come from every frame. */
  keptFrames: 2_000_000,
  keptFrameBytes: 256 * 1024 * 1024,
  keptTwinFrames: 500_000,
  filterLength: 1000,
  simulatedS: 366 * 86_400,
  /** Of one comparison. */
  variedFields: 8,
  variants: 64,
  comparedSeeds: 1000,
  comparedRuns: 10_000,
} as const;
