import { ZeroAddress } from "ethers";

import { nonceOfTransferId, routeIdOf } from "../../../src/sdk/nonce";
import { Side } from "./side";

const USES = ["FinTransfer", "TransferHeld", "TransferReturned", "TransferForwarded"];
const UNDOES = ["HoldVoided", "NonceFreed", "NonceRetired"];

async function logsOf(side: Side) {
  const logs = await side.chain.provider.getLogs({ address: side.address, fromBlock: 0 });
  return logs.map((log) => ({ ...side.bridge.interface.parseLog(log), hash: log.transactionHash }));
}

/** The transfers that left for `destination`, by nonce, as it would pay them. `boundFor` is the chain that each names. */
async function departures(destination: Side) {
  const origin = destination.remote;
  const [found, counts] = [new Map(), new Map()];
  const logs = await logsOf(origin);
  for (const { name, args, hash } of logs) {
    if (name !== origin.outboundEvent) continue;
    const index = counts.get(hash) ?? 0;
    counts.set(hash, index + 1);
    const nonce = nonceOfTransferId(args[0]);
    const { firstNonce } = await destination.bridge.inboundRoutes(destination.other, routeIdOf(nonce));
    if (firstNonce === 0n) continue;
    const boundFor = origin.isLock ? destination.chain.chainId : Number(args.destinationChainId);
    const forward = logs.find((log) => log.name === "TransferForwarded" && log.args.onwardNonce === nonce)?.args;
    found.set(nonce, { ...(await origin.sent({ hash }, index)), boundFor, from: origin.chain.chainId, forward });
  }
  return found;
}

/** What each nonce stands used for. `next` is the nonce of the transfer that a return or a forward started. */
async function uses(side: Side) {
  const found = new Map();
  for (const { name, args } of await logsOf(side)) {
    if (![...USES, ...UNDOES].includes(name) || Number(args.originChain) !== side.other) continue;
    if (UNDOES.includes(name)) found.delete(args.originNonce);
    else if (args.recipient) found.set(args.originNonce, { amount: args.amount, party: args.recipient });
    else
      found.set(args.originNonce, {
        isReturn: name === "TransferReturned",
        next: args.returnNonce ?? args.onwardNonce,
      });
  }
  return found;
}

/**
 * The rules of docs/security.md ("Recovery"), from the logs alone and apart from the `recover` command, for tokens
 * with the same decimals on every chain. `sides` has each bridge facing each chain that it receives from, and the
 * result has each one's nonces to free, to retire, and to leave unchecked.
 */
export async function planRecovery(sides: Side[]) {
  const lanes = await Promise.all(
    sides.map(async (side) => ({
      side,
      real: await departures(side),
      used: await uses(side),
      free: [],
      retire: [],
      unchecked: [],
    })),
  );
  const laneOf = (from: Side, nonce) =>
    lanes.find(({ side, real }) => side.remote.address === from.address && real.has(nonce));
  const firstLegOf = ({ originChain, originNonce }) =>
    lanes.find(({ side }) => side.isLock && side.other === Number(originChain)).real.get(originNonce);

  function matches(side: Side, transfer, { amount, party, isReturn, next }) {
    if (transfer === undefined) return false;
    if (next === undefined) return amount === transfer.amount && [party, ZeroAddress].includes(transfer.recipient);
    const onward = laneOf(side, next).real.get(next);
    const first = transfer.forward ? firstLegOf(transfer.forward) : transfer;
    const [to, on] = isReturn ? [first?.sender, first?.from] : [transfer.recipient, transfer.boundFor];
    return onward.amount === transfer.amount && onward.recipient === to && onward.boundFor === on;
  }
  function disown(from: Side, nonce) {
    const lane = laneOf(from, nonce);
    if (lane.retire.includes(nonce)) return;
    lane.retire.push(nonce);
    const next = lane.used.get(nonce)?.next;
    if (next !== undefined) disown(lane.side, next);
  }

  for (const { side, real, used, free, unchecked } of lanes) {
    for (const [nonce, use] of used) {
      if (!matches(side, real.get(nonce), use)) {
        free.push(nonce);
        if (use.next !== undefined) disown(side, use.next);
      } else if (real.get(nonce).recipient === ZeroAddress && !use.isReturn) unchecked.push(nonce);
    }
  }
  return lanes.map(({ side, free, retire, unchecked }) => ({
    side,
    free: free.filter((nonce) => !retire.includes(nonce)),
    retire,
    unchecked,
  }));
}
