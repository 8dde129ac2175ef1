// The Safe Transaction Builder files beside a description: writing one, and telling when its owner has executed it.
import { existsSync, mkdirSync, readdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";

import { id, Interface, toBeHex } from "ethers";
import { z } from "zod";

import { isSameAddress } from "../amounts";
import { messageOf } from "../amounts/errors";
import { Chain } from "../chain/chain";
import { LogReader } from "../chain/log-reader";
import { safeBatch } from "../deployment/safe-batch";
import { readJsonFile } from "../files/read-json";
import { shortPath } from "../files/short-path";
import { writeJsonFile } from "../files/write-json";
import { bridgeLockAbi, bridgeMintAbi } from "../sdk/abis.generated";
import type { BridgeEnd } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";
import type { Call } from "./send-call";

const batchSchema = z.object({
  createdAt: z.number(),
  meta: z.object({ createdFromSafeAddress: z.string(), createdAtBlock: z.int().optional() }),
  transactions: z.array(z.object({ to: z.string(), value: z.string(), data: z.string() })).min(1),
});
type Batch = z.output<typeof batchSchema>;

/** Users cause these, in great numbers. Every call of an owner's logs one of the other events. */
const TRAFFIC =
  /^(Deposit|Withdraw|FeeCharged|InitTransfer|FinTransfer|TransferHeld|TransferReturned|TransferForwarded)$/;

const TOKEN_TRANSFER_SELECTOR = id("transfer(address,uint256)").slice(0, 10);

function ownerTopics(): string[] {
  const topics = new Set<string>();
  for (const abi of [bridgeLockAbi, bridgeMintAbi]) {
    new Interface(abi).forEachEvent(({ name, topicHash }) => void (TRAFFIC.test(name) || topics.add(topicHash)));
  }
  return [...topics];
}

/** Returns the file's path. It is named by content, so a second run gives the same file, and another change another. */
export function writeSafeFile(
  bridges: DeployedBridges,
  end: BridgeEnd,
  task: string,
  safe: string,
  calls: Call[],
): string {
  const batch = safeBatch(end.network, safe, calls, Date.now(), end.connectedAtBlock);
  const digest = id(JSON.stringify(batch.transactions)).slice(2, 10);
  const path = join(bridges.directoryFor(end), `${end.network.name}.${task}-${digest}.safe.json`);
  writeJsonFile(path, batch);
  return path;
}

/** The input of each transaction, from or through `owner`, that has made a contract log a change since a block. */
async function inputsOfChanges(
  { chain, access }: BridgeEnd,
  contract: string,
  owner: string,
  since: number,
): Promise<string[]> {
  const reader = new LogReader(
    new Chain({ ...chain.config, bridge: contract.toLowerCase() }, chain.rpc),
    ownerTopics(),
  );
  const { number: head } = await chain.header("latest");
  const inputs: string[] = [];
  for (let from = since + 1; from <= head;) {
    const { logs, to } = await reader.page(from, head);
    for (const hash of new Set(logs.map(({ transactionHash }) => transactionHash))) {
      const sent = await access.rpc<{ from: string; to?: string; input: string } | null>("eth_getTransactionByHash", [
        hash,
      ]);
      if (sent && [sent.from, sent.to].some((party) => isSameAddress(owner, party)))
        inputs.push(sent.input.toLowerCase());
    }
    from = to + 1;
  }
  return inputs;
}

/**
 * The state cannot tell: after a second pause, an executed `unpause` looks as needed as ever. A Safe, its MultiSend and
 * a timelock all carry a call's data and value unchanged in their own input, so this looks for each call there.
 */
async function isExecuted(end: BridgeEnd, { createdAt, meta, transactions }: Batch): Promise<boolean> {
  const since = meta.createdAtBlock ?? (await end.chain.blockBefore(Math.floor(createdAt / 1000)));
  const inputs = new Map<string, string[]>();
  for (const contract of new Set(transactions.map(({ to }) => to))) {
    inputs.set(contract, await inputsOfChanges(end, contract, meta.createdFromSafeAddress, since));
  }
  // A token logs no change of an owner's, so a payment in a batch is known by the calls around it.
  const changes = transactions.filter(({ data }) => !data.startsWith(TOKEN_TRANSFER_SELECTOR));
  return (
    changes.length > 0 &&
    changes.every(({ to, data, value }) => {
      const parts = [data, ...(value === "0" ? [] : [toBeHex(value, 32)])].map((hex) => hex.slice(2).toLowerCase());
      return inputs.get(to)?.some((input) => parts.every((part) => input.includes(part)));
    })
  );
}

/** Moves a chain's executed files into `executed/`, and returns those that still wait for the owner. */
export async function sortSafeFiles(bridges: DeployedBridges, end: BridgeEnd): Promise<string[]> {
  const directory = bridges.directoryFor(end);
  const waiting: string[] = [];
  for (const name of existsSync(directory) ? readdirSync(directory) : []) {
    if (!name.startsWith(`${end.network.name}.`) || !name.endsWith(".safe.json")) continue;
    const [path, done] = [join(directory, name), join(directory, "executed", name)];
    try {
      if (await isExecuted(end, readJsonFile(path, batchSchema))) {
        mkdirSync(dirname(done), { recursive: true });
        renameSync(path, done);
        bridges.terminal.say(`${name} has been executed, and is now in ${shortPath(dirname(done))}.`);
      } else waiting.push(path);
    } catch (error) {
      // The command's own work is done, and must not fail over this.
      bridges.terminal.warn(`Cannot tell whether ${name} has been executed: ${messageOf(error)}`);
    }
  }
  return waiting;
}
