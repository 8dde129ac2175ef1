/** How many gas limits in a row differ. It is far less than the margin that each has. */
const VARIANTS = 1_000;

/** Some nodes remember a refusal by the transaction's hash, so the next has another even if nothing else can change. */
export function variedGas(gasLimit: bigint, refusals: number): bigint {
  return gasLimit - BigInt(refusals % VARIANTS);
}

/**
 * What a chain's submitter has learnt from refusals. A node may refuse a transaction for its sender's balance, for a cap
 * on its fee, its gas or its size, and in any words. A smaller one is the answer to all of those, so the words need not be
 * understood: first the batch halves, and then a lone payout offers no more than it must.
 */
export class OfferTerms {
  maxPayouts: number;
  isThrifty = false;
  private refusals = 0;

  constructor(private readonly maxBatchSize: number) {
    this.maxPayouts = maxBatchSize;
  }

  vary(gasLimit: bigint): bigint {
    return variedGas(gasLimit, this.refusals);
  }

  /** Notes a refusal that a higher price might have cured, had the caps allowed one. */
  outpriced(): void {
    this.refusals++;
  }

  /** Notes any other refusal, and says whether there was anything left to give up. */
  shrink(payouts: number): boolean {
    const couldShrink = payouts > 1 || !this.isThrifty;
    this.refusals++;
    if (payouts > 1) this.maxPayouts = Math.ceil(payouts / 2);
    else this.isThrifty = true;
    return couldShrink;
  }

  /** After a transaction is mined. A refusal costs no gas, so finding the limit again is cheap. */
  grow(): void {
    this.maxPayouts = Math.min(2 * this.maxPayouts, this.maxBatchSize);
    this.isThrifty = false;
  }
}
