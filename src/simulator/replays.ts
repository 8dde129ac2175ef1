/** What a client sent and must be told, where the transaction that the EVM ran cannot show it. */
export interface Original {
  hash: string;
  /** Fields of `eth_getTransactionByHash`. */
  fields?: Record<string, string | null>;
  /** Whether it creates a contract, at any depth. */
  createsContract?: boolean;
  /** Why it failed, as the relay puts that in a receipt: the revert data, or the bytes of a status name. */
  revertReason?: string;
}

/**
 * A signature covers an 18-decimal value, so a signed transaction is replayed in tinyxcn and gets a second hash inside
 * the EVM. This maps the two hashes to each other.
 *
 * Transactions that differ only in dust or fee cap replay to the same inner hash, one after the other is reverted or
 * dropped. So the map is journalled, and follows the EVM's snapshots.
 */
export class Replays {
  private readonly originals = new Map<string, Original>();
  private readonly innerHashes = new Map<string, string>();
  private readonly journal: { innerHash: string; replaced: Original | undefined }[] = [];
  private readonly journalLengths = new Map<bigint, number>();

  /** Notes what `innerHash` now stands for. `undefined` is an unsigned send that stands for itself. */
  record(innerHash: string, original: Original | undefined): void {
    const replaced = this.originals.get(innerHash);
    if (replaced === original) return;
    if (this.journalLengths.size > 0) this.journal.push({ innerHash, replaced });
    this.assign(innerHash, original);
  }

  originalOf(innerHash: string): Original | undefined {
    return this.originals.get(innerHash);
  }

  toOuter(innerHash: string): string {
    return this.originals.get(innerHash)?.hash ?? innerHash;
  }

  /** Anything that is not a known hash comes back as it is, for the EVM to judge. */
  toInner(outerHash: unknown): unknown {
    return (typeof outerHash === "string" ? this.innerHashes.get(outerHash.toLowerCase()) : undefined) ?? outerHash;
  }

  snapshot(id: bigint): void {
    this.journalLengths.set(id, this.journal.length);
  }

  revert(id: bigint): void {
    const undone = this.journal.splice(this.journalLengths.get(id) ?? this.journal.length);
    for (const { innerHash, replaced } of undone.reverse()) this.assign(innerHash, replaced);
    for (const taken of this.journalLengths.keys()) if (taken >= id) this.journalLengths.delete(taken);
  }

  clear(): void {
    this.originals.clear();
    this.innerHashes.clear();
    this.journalLengths.clear();
    this.journal.length = 0;
  }

  private assign(innerHash: string, original: Original | undefined): void {
    const previous = this.originals.get(innerHash);
    if (previous !== undefined) this.innerHashes.delete(previous.hash);
    if (original === undefined) {
      this.originals.delete(innerHash);
    } else {
      this.originals.set(innerHash, original);
      this.innerHashes.set(original.hash, innerHash);
    }
  }
}
