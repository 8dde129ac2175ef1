import { inParallel } from "../../src/chain/in-parallel";
import type { Relayer } from "./relayer";
import type { Sent } from "./traffic";
import type { World } from "./world";

/** What is wrong in the chains' logs or in the API's answers, once every transfer should be over. */
export async function checkRecords(world: World, relayer: Relayer, sent: readonly Sent[]): Promise<string[]> {
  const payouts = await world.payouts();
  const nonces = new Set(payouts.map(({ originChain, originNonce }) => `${originChain}:${originNonce}`));
  // A poisoned transfer's one payout is its return.
  const isOneEach = payouts.length === sent.length && nonces.size === sent.length;
  const wrong = await inParallel(sent, async ({ origin, hash, isPoisoned }) => {
    const { status } = await relayer.operation(hash);
    return status === (isPoisoned ? "EXPIRED" : "COMPLETED") ? [] : [`${hash} from ${origin} is ${status}`];
  });
  const count = `${sent.length} transfers had ${payouts.length} payouts, of ${nonces.size} nonces`;
  return [...(isOneEach ? [] : [count]), ...wrong.flat()];
}
