/** The mean quality of a link under each of Cooja's radio media, with senders at 0 dBm. */

export interface Reception {
  pdr: number;
  rssi: number;
}

/** Null where a sender is neither heard nor felt. */
export type Propagation = (distanceM: number) => Reception | null;

/** The mean of a function of a normally distributed variable, summed over four deviations each way. */
function meanUnderNoise(valueAt: (noise: number) => number, sigma: number): number {
  let [sum, weights] = [0, 0];
  for (let z = -4; z <= 4; z += 0.125) {
    const weight = Math.exp((-z * z) / 2);
    sum += weight * valueAt(z * sigma);
    weights += weight;
  }
  return sum / weights;
}

/** The normal distribution function, to within 0.0002 (Page, 1977). */
function normalBelow(z: number): number {
  return 0.5 * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (z + 0.044715 * z ** 3)));
}

export interface LogisticLoss {
  rangeM: number;
  txRatio: number;
  sensitivityDbm: number;
  inflectionDbm: number;
  pathLossExponent: number;
  noiseSigmaDb: number;
}

/** The signal falls to the sensitivity at full range, and delivery is a logistic curve of the noisy signal. */
export function logisticLoss(medium: LogisticLoss): Propagation {
  return (distanceM) => {
    if (distanceM >= medium.rangeM) return null;
    const reach = (distanceM || 0.01) / medium.rangeM;
    const rssi = medium.sensitivityDbm - 10 * medium.pathLossExponent * Math.log10(reach);
    const logistic = (noiseDb: number): number => 1 / (1 + Math.exp(medium.inflectionDbm - rssi - noiseDb));
    return { pdr: medium.txRatio * meanUnderNoise(logistic, medium.noiseSigmaDb), rssi };
  };
}

export interface RayTracer {
  frequencyMhz: number;
  gainDb: number;
  noiseDbm: number;
  /** Of the gain and of the noise together. */
  varianceDb2: number;
  snrThresholdDb: number;
  sensitivityDbm: number;
}

/** MRM with no obstacles: free-space loss, and a frame arrives if its normally distributed margin is positive. */
export function freeSpace(medium: RayTracer): Propagation {
  const neededDbm = Math.max(medium.noiseDbm + medium.snrThresholdDb, medium.sensitivityDbm);
  return (distanceM) => {
    const lossDb = 32.44 + 20 * Math.log10((medium.frequencyMhz * distanceM) / 1000);
    const rssi = medium.gainDb - Math.max(0, lossDb);
    if (rssi <= medium.noiseDbm) return null;
    const marginDb = rssi - neededDbm;
    const steady = medium.varianceDb2 === 0;
    return {
      pdr: steady ? Number(marginDb >= 0) : normalBelow(marginDb / Math.sqrt(medium.varianceDb2)),
      rssi,
    };
  };
}
