import type { Chain } from "../../chain/chain";
import { ConfigError } from "../../files/read-text";
import type { Context } from "../context";
import type { Cursor } from "../store/schema";

/** How often a cursor that has not moved is saved, to show that its chain answers. Each save waits for the disk. */
export const HEARTBEAT_MS = 1_000;

/** A chain's stored cursor, or a new one. A database that followed another bridge is refused. */
export async function loadCursor({ store, topology }: Context, chain: Chain): Promise<Cursor> {
  const { name, chainId, bridge, startBlock } = chain.config;
  const peers = topology.peersOf(name).map((peer) => peer.name);
  const unread = {
    peers: peers.join(),
    nextBlock: startBlock,
    verifiedBlock: startBlock - 1,
    indexedBlock: startBlock - 1,
    indexedHash: null,
    ledger: null,
  };

  const cursor = await store.cursors.get(name);
  if (cursor === undefined) {
    const unseen = {
      anchorBlock: -1,
      anchorHash: null,
      anchorTime: 0,
      finalizedBlock: -1,
      headBlock: 0,
      headTime: 0,
      polledAtMs: 0,
    };
    return { chain: name, chainId, bridge, ...unread, ...unseen };
  }
  if (cursor.chainId !== chainId || cursor.bridge !== bridge) {
    throw new ConfigError(
      `The database follows bridge ${cursor.bridge} on chain ${cursor.chainId}, not ${bridge} on chain ${chainId}: ` +
        'use another, or run "goliath-bridge reindex"',
    );
  }
  return cursor.peers === unread.peers ? cursor : { ...cursor, ...unread };
}

/** The cursor after going back to read from `block` again. */
export function rewound(cursor: Cursor, block: number): Cursor {
  if (block >= cursor.nextBlock) return cursor;
  return { ...cursor, nextBlock: block, indexedBlock: block - 1, indexedHash: null };
}

/** Whether every final block that is known of has been read. */
export function isCaughtUp(cursor: Cursor | undefined): cursor is Cursor {
  return cursor !== undefined && cursor.indexedHash !== null;
}
