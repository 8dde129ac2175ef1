/** Evidence that one log is part of one block. The field names are those of Omni Bridge's provers. */
export interface EvmProof {
  /** The log's position within its receipt, not within the block. */
  log_index: bigint;
  /** RLP of the log's address, topics and data. */
  log_entry_data: Uint8Array;
  /** The transaction's position in the block. Its RLP is the trie key. */
  receipt_index: bigint;
  /** The receipt as the trie stores it: its RLP, after the type byte unless the type is 0. */
  receipt_data: Uint8Array;
  /** RLP of the header. Its keccak is the block hash. */
  header_data: Uint8Array;
  /** The trie nodes from the header's `receiptsRoot` down to the receipt. */
  proof: Uint8Array[];
}

// What proofs read of a node's JSON. Nothing in it is believed until it hashes to the block hash.

export interface RpcLog {
  address: string;
  topics: string[];
  data: string;
}

export interface RpcReceipt {
  transactionHash: string;
  blockHash: string;
  blockNumber: string;
  type?: string | null;
  status?: string | null;
  /** The state root, which stood in place of `status` before Byzantium. */
  root?: string | null;
  cumulativeGasUsed: string;
  logsBloom: string;
  logs: RpcLog[];
  depositNonce?: string | null;
  depositReceiptVersion?: string | null;
}

export interface RpcBlock {
  hash: string;
  number: string;
  receiptsRoot: string;
  transactions: string[];
  [headerField: string]: unknown;
}
