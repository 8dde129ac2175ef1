import { nonceOfTransferId, routeIdOf } from "../../../src/sdk/nonce";
import { Side } from "./side";

const USES = ["FinTransfer", "TransferHeld", "TransferReturned", "TransferForwarded"];
const UNDOES = ["HoldVoided", "NonceFreed"];

async function logsOf(side: Side) {
  const logs = await side.chain.provider.getLogs({ address: side.address, fromBlock: 0 });
  return logs.map((log) => ({ ...side.bridge.interface.parseLog(log), hash: log.transactionHash }));
}

/** The transfers that left for `destination`, by nonce, as it would pay them. */
async function departures(destination: Side) {
  const origin = destination.remote;
  const [found, counts] = [new Map(), new Map()];
  for (const { name, args, hash } of await logsOf(origin)) {
    if (name !== origin.outboundEvent) continue;
    const index = counts.get(hash) ?? 0;
    counts.set(hash, index + 1);
    const nonce = nonceOfTransferId(args[0]);
    const { firstNonce } = await destination.bridge.inboundRoutes(destination.other, routeIdOf(nonce));
    if (firstNonce !== 0n) found.set(nonce, await origin.sent({ hash }, index));
  }
  return found;
}

/** What each nonce stands used for. A return's `party` is whom it goes back to. */
async function uses(side: Side) {
  const logs = await logsOf(side);
  const found = new Map();
  for (const { name, args } of logs) {
    if (![...USES, ...UNDOES].includes(name) || Number(args.originChain) !== side.other) continue;
    if (UNDOES.includes(name)) found.delete(args.originNonce);
    else if (args.recipient) found.set(args.originNonce, { amount: args.amount, party: args.recipient });
    else {
      const next = args.returnNonce ?? args.onwardNonce;
      const onward = logs.find(
        (log) => log.name === side.outboundEvent && nonceOfTransferId(log.args[0]) === next,
      ).args;
      const isReturn = name === "TransferReturned";
      found.set(args.originNonce, { amount: onward.amount, party: onward.destinationAddress, isReturn, next });
    }
  }
  return found;
}

/**
 * Step 3 of the recovery in docs/security.md, from the logs alone. `sides` has each bridge facing each chain that it
 * receives from, and the result has each one's nonces to free and to retire.
 */
export async function planRecovery(sides: Side[]) {
  const lanes = await Promise.all(
    sides.map(async (side) => ({ side, real: await departures(side), used: await uses(side), free: [], retire: [] })),
  );
  const disown = (from: Side, nonce) => {
    const lane = lanes.find(({ side, real }) => side.remote.address === from.address && real.has(nonce));
    lane.retire.push(nonce);
    const next = lane.used.get(nonce)?.next;
    if (next !== undefined) disown(lane.side, next);
  };
  for (const { side, real, used, free } of lanes) {
    for (const [nonce, { amount, party, isReturn, next }] of used) {
      const transfer = real.get(nonce);
      if (transfer?.amount === amount && transfer[isReturn ? "sender" : "recipient"] === party) continue;
      free.push(nonce);
      if (next !== undefined) disown(side, next);
    }
  }
  return lanes.map(({ side, free, retire }) => ({ side, free, retire }));
}
