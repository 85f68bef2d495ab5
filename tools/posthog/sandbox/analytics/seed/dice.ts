/** Values with their weights, which add up to 1. */
export type Weights<T> = readonly (readonly [T, number])[];

/** Seeded random choices. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2c1b3c6d);
  }

  /** In [0, 1): a counter passed through a multiply-and-shift mix. */
  roll(): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.roll() < probability;
  }

  between(low: number, high: number): number {
    return Math.floor(low + this.roll() * (high - low));
  }

  pick<T>(weights: Weights<T>): T {
    let rest = this.roll();
    const chosen = weights.find((entry) => (rest -= entry[1]) < 0) ?? weights[0];
    if (!chosen) throw new RangeError('There is nothing to pick from.');
    return chosen[0];
  }
}
