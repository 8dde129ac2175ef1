import { existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";

import { type Signer, toQuantity } from "ethers";
import { z } from "zod";

import { BridgeError } from "../amounts";
import { messageOf } from "../amounts/errors";
import { NEW_ACCOUNT_BUDGET } from "../amounts/goliath-facts";
import { TransactionSender } from "../chain/transaction-sender";
import type { BridgeCall } from "../deployment/bridge-call";
import { readJsonFile } from "../files/read-json";
import { writeJsonFile } from "../files/write-json";
import { TransferError } from "../sdk/errors";
import { explainRevert } from "../sdk/following/receipts";
import { withGasMargin } from "../sdk/gas-margin";
import { isExecutionFailure } from "../sdk/node-faults";
import { readQuantity } from "../sdk/rpc";
import { rethrowTyped, toTypedError } from "../sdk/transfer/wallet-errors";
import { type BridgeEnd, catchUp } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";

export type Call = Pick<BridgeCall, "summary" | "to" | "data" | "valueRpc">;

const PATIENCE_MS = 10 * 60_000;

/** Goliath gives a hash before consensus, and until then nothing shows the transaction. This is ample for that. */
const CONSENSUS_MS = 30_000;

const claimSchema = z.object({ from: z.string(), nonce: z.int(), txHashes: z.array(z.string()) });

/** Where a key's transaction is written down until its outcome is known. */
function journalOf(bridges: DeployedBridges, end: BridgeEnd, account: string): string {
  return join(bridges.directoryFor(end), `${end.network.name}.${account}.pending.json`);
}

/** Why a call would revert now, or undefined. Its value is left out: a Safe can be funded before it sends. */
export async function revertOf(
  { access }: BridgeEnd,
  from: string,
  { to, data }: Call,
): Promise<BridgeError | undefined> {
  try {
    await access.rpc("eth_call", [{ from, to, data }, "latest"]);
    return undefined;
  } catch (error) {
    if (!isExecutionFailure(error)) throw error;
    return toTypedError(error);
  }
}

/** Whether the state that this run has read may lack a transaction that an earlier run wrote down. */
async function isUnaccounted(sender: TransactionSender, end: BridgeEnd, path: string): Promise<boolean> {
  const fate = await sender.fateOf(readJsonFile(path, claimSchema));
  if (fate.kind === "mined") return Number(fate.receipt.blockNumber) > end.connectedAtBlock;
  // An older one never reached the node, and is excluded by the next transaction, which takes its nonce.
  const mayBeOnItsWay = end.name === "goliath" && Date.now() - statSync(path).mtimeMs < CONSENSUS_MS;
  return fate.kind === "unreported" || (fate.kind === "waiting" && mayBeOnItsWay);
}

/** What a killed run left on its way is not in the chain's state yet, so a plan made now would send it again. */
export async function refuseIfPending(bridges: DeployedBridges, end: BridgeEnd, signer: Signer): Promise<void> {
  const [sender, address] = [new TransactionSender(end.access, signer), await signer.getAddress()];
  const path = journalOf(bridges, end, address);
  const isPending =
    (await sender.nextNonce(address, "pending")) > (await sender.nextNonce(address)) ||
    (existsSync(path) && (await isUnaccounted(sender, end, path)));
  if (!isPending) return;
  const message = `${address} has a transaction waiting on ${end.name}. Run again once it is mined or replaced`;
  throw new BridgeError(message, "TRANSACTION_PENDING");
}

async function mine(bridges: DeployedBridges, end: BridgeEnd, signer: Signer, call: Call): Promise<string> {
  const { name, access, provider } = end;
  const { to, data, valueRpc } = call;
  const [sender, from] = [new TransactionSender(access, signer), await signer.getAddress()];
  const simulation = { from, to, data, value: toQuantity(valueRpc) };
  const estimate = await readQuantity(access.rpc, "eth_estimateGas", simulation).catch(rethrowTyped);
  // Goliath's estimates leave out the account that a payment may create. Room for one costs a fraction of an XCN.
  const gasLimit = withGasMargin(estimate) + (name === "goliath" ? NEW_ACCOUNT_BUDGET : 0n);
  const terms = { nonce: await sender.nextNonce(from, "pending"), gasLimit, ...(await sender.chooseFees()) };

  const path = journalOf(bridges, end, from);
  const signed = await sender.sign({ from, to, data, valueRpc, txHashes: [], ...terms }, ({ nonce, txHashes }) => {
    try {
      writeJsonFile(path, { from, nonce, txHashes });
    } catch (error) {
      // A full disk or a read-only folder must not stand in the way of a pause.
      bridges.terminal.warn(`If this run is killed, the next will not know of its transaction: ${messageOf(error)}`);
    }
  });
  await sender.submit(signed).catch(rethrowTyped);
  bridges.terminal.say(`${name}: ${call.summary} (${signed.txHash})`);

  const fate = await sender.waitFor(signed.pending, PATIENCE_MS, signed);
  if (fate.kind === "displaced")
    throw new TransferError(`Transaction ${signed.txHash} was cancelled or replaced`, "TRANSACTION_REPLACED");
  if (fate.kind !== "mined") throw new TransferError(`Transaction ${signed.txHash} is not mined yet`, "TIMEOUT");
  const block = Number(fate.receipt.blockNumber);
  await catchUp(end, `block ${block}`, async () => (await provider.getBlockNumber()) >= block);
  if (existsSync(path)) rmSync(path);
  if (Number(fate.receipt.status) !== 1) throw await explainRevert(access.rpc, simulation, fate.receipt);
  return signed.txHash;
}

/** Sends one call, and resolves to its hash once the node shows its effects. What would revert is never signed. */
export function sendCall(bridges: DeployedBridges, end: BridgeEnd, signer: Signer, call: Call): Promise<string> {
  return mine(bridges, end, signer, call).catch((error: unknown) => {
    throw error instanceof BridgeError ? failedCall(end, call, error as BridgeError) : error;
  });
}

export function failedCall({ name }: BridgeEnd, { summary }: Call, cause: BridgeError): BridgeError {
  return new BridgeError(`${name}: ${summary}: ${cause.message}`, cause.code, cause.details, { cause });
}
