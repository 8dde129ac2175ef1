import { toQuantity } from "ethers";

import type { Chain, Header, RpcHeader } from "../../chain/chain";
import { type Context, halt } from "../context";
import type { Cursor } from "../store/schema";

// The anchor is the highest block that has been taken as final. Its hash stands for all the blocks before it.

const GET_BLOCK = "eth_getBlockByNumber";

/** Stops a chain's lanes if its anchor is gone. An endpoint that has lost it while as many have not is merely left. */
export async function checkAnchor(context: Context, chain: Chain, { anchorBlock, anchorHash }: Cursor): Promise<void> {
  if (anchorHash === null || (await chain.stillHas({ number: anchorBlock, hash: anchorHash }))) return;

  const answers = await chain.rpc.callEach<RpcHeader | null>(GET_BLOCK, [toQuantity(anchorBlock), false]);
  const hashes = answers.flatMap((answer) => (answer.status === "fulfilled" && answer.value?.hash.toLowerCase()) || []);
  if (2 * hashes.filter((hash) => hash === anchorHash).length >= hashes.length) {
    chain.rpc.rotate();
    throw new Error(`One ${chain.name} node disagrees about block ${anchorBlock}`);
  }
  const reason = `a reorg on ${chain.name} replaced block ${anchorBlock}, which had ${chain.config.confirmations} confirmations`;
  const lanes = context.topology.lanes.filter((lane) => [lane.origin, lane.destination].includes(chain.name));
  await halt(context, lanes, reason);
  throw new Error(`Indexing is stopped: ${reason}`);
}

async function hashesAt({ rpc }: Chain, block: number): Promise<(string | undefined)[]> {
  const headers = await rpc.survey<RpcHeader | null>(GET_BLOCK, [toQuantity(block), false]);
  return headers.map((header) => header?.hash.toLowerCase());
}

/**
 * Throws unless more endpoints have the next anchor than have another block in its place. One that is down or behind
 * has no say, nor has one that forked off before the present anchor.
 */
export async function checkAgreement(chain: Chain, cursor: Cursor, next: Header): Promise<void> {
  if (chain.rpc.size === 1) return;
  const hashes = await hashesAt(chain, next.number);
  let dissenters = [...hashes.keys()].filter((index) => ![undefined, next.hash].includes(hashes[index]));
  if (dissenters.length > 0 && cursor.anchorHash !== null) {
    const earlier = await hashesAt(chain, cursor.anchorBlock);
    dissenters = dissenters.filter((index) => [undefined, cursor.anchorHash].includes(earlier[index]));
  }
  if (dissenters.length === 0 || hashes.filter((hash) => hash === next.hash).length > dissenters.length) return;
  chain.rpc.rotate();
  throw new Error(`The ${chain.name} nodes disagree about what follows block ${cursor.anchorBlock}`);
}
