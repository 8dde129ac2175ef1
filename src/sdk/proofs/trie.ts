import { encodeRlp, getBytes, toBeArray } from "ethers";

// The trie library is imported on first use. It is 100 KB that bundlers cannot drop from a static import, and an app
// that only formats amounts must not pay for it.

export interface ReceiptTrie {
  root: Uint8Array;
  /** The nodes from the root down to a receipt. */
  pathTo(index: bigint): Promise<Uint8Array[]>;
}

export async function buildReceiptTrie(receipts: readonly Uint8Array[]): Promise<ReceiptTrie> {
  const { createMerkleProof, createMPT } = await import("@ethereumjs/mpt");
  const trie = await createMPT();
  for (const [index, receipt] of receipts.entries()) await trie.put(keyOf(index), receipt);
  return { root: trie.root(), pathTo: (index) => createMerkleProof(trie, keyOf(index)) };
}

/** What `nodes` hold at `index` under `root`, and which of them lead there. Undefined when they lead nowhere. */
export async function followPath(
  root: Uint8Array,
  index: bigint,
  nodes: Uint8Array[],
): Promise<{ receipt: Uint8Array; path: Uint8Array[] } | undefined> {
  const { createMerkleProof, createMPTFromProof } = await import("@ethereumjs/mpt");
  try {
    const trie = await createMPTFromProof(nodes, { root });
    const receipt = await trie.get(keyOf(index), true);
    return receipt ? { receipt, path: await createMerkleProof(trie, keyOf(index)) } : undefined;
  } catch {
    return undefined;
  }
}

function keyOf(index: bigint | number): Uint8Array {
  return getBytes(encodeRlp(toBeArray(index)));
}
