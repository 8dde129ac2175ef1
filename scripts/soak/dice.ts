import { createHash } from "node:crypto";

import { getAddress } from "ethers";

/** Random choices that a seed repeats. */
export class Dice {
  private rolls = 0;

  constructor(private readonly seed: string) {}

  /** From zero up to, but without, `limit`. */
  amountBelow(limit: bigint): bigint {
    return BigInt(`0x${this.roll()}`) % limit;
  }

  below(limit: number): number {
    return Number(this.amountBelow(BigInt(limit)));
  }

  percent(chance: number): boolean {
    return this.below(10_000) < chance * 100;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  address(): string {
    return getAddress(`0x${this.roll().slice(0, 40)}`);
  }

  private roll(): string {
    return createHash("sha256").update(`${this.seed}:${this.rolls++}`).digest("hex");
  }
}
