import { inParallel } from "../../src/chain/in-parallel";
import type { Relayer } from "./relayer";
import type { Sent } from "./traffic";
import type { Payout, World } from "./world";

const placeOf = ({ txHash, index }: Payout): string => `${txHash}:${index}`;

/**
 * What is wrong in the chains' logs or in the API's answers, once every transfer should be over.
 * @param orphans The payouts whose transfers the deep reorg undid.
 */
export async function checkRecords(
  world: World,
  relayer: Relayer,
  sent: readonly Sent[],
  orphans: readonly Payout[],
): Promise<string[]> {
  const orphaned = new Set(orphans.map(placeOf));
  const payouts = (await world.payouts()).filter((payout) => !orphaned.has(placeOf(payout)));
  const nonces = new Set(payouts.map(({ originChain, originNonce }) => `${originChain}:${originNonce}`));
  // A poisoned transfer's one payout is its return.
  const due = sent.filter(({ fate }) => fate !== "retired").length;
  const isOneEach = payouts.length === due && nonces.size === due;
  const wrong = await inParallel(sent, async ({ origin, hash, fate }) => {
    const { status } = await relayer.operation(hash);
    return status === (fate === "paid" ? "COMPLETED" : "EXPIRED") ? [] : [`${hash} from ${origin} is ${status}`];
  });
  const count = `${due} transfers had ${payouts.length} payouts, of ${nonces.size} nonces`;
  return [...(isOneEach ? [] : [count]), ...wrong.flat()];
}
