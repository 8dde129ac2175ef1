import type { Chain, RpcLog } from "../../chain/chain";
import type { TokenMetadata } from "../../sdk/attestation";
import { CHAINS } from "../../sdk/chains";

function decode({ bridge, name: chain }: Chain, { topics, data }: RpcLog): TokenMetadata[] {
  try {
    const fields = bridge.interface.decodeEventLog("LogMetadata", data, topics).toArray();
    const [address, name, symbol, decimals] = fields as [string, string, string, bigint];
    return [{ token: `${CHAINS[chain].prefix}:${address.toLowerCase()}`, name, symbol, decimals: Number(decimals) }];
  } catch {
    // Another event, or a name that is not UTF-8 and so cannot be signed as typed data.
    return [];
  }
}

/** What the bridge logged about tokens in a transaction, and whether that is final. Undefined if it is not mined. */
export async function readLoggedMetadata(
  chain: Chain,
  txHash: string,
): Promise<{ tokens: TokenMetadata[]; isFinal: boolean } | undefined> {
  const receipt = await chain.receipt(txHash);
  if (receipt === null) return undefined;
  const [block, head] = await Promise.all([chain.header(Number(receipt.blockNumber)), chain.header("latest")]);
  const isCanonical = block.hash === receipt.blockHash.toLowerCase();
  const own = receipt.logs.filter(({ address }) => address.toLowerCase() === chain.config.bridge);
  return {
    tokens: own.flatMap((log) => decode(chain, log)),
    isFinal: isCanonical && block.number <= chain.lastConfirmed(head, await chain.finalizedUpTo(head)),
  };
}
