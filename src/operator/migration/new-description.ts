import { basename, join } from "node:path";

import { z } from "zod";

import { Chain } from "../../chain/chain";
import { LogReader } from "../../chain/log-reader";
import { readJsonFile } from "../../files/read-json";
import { writeJsonFile } from "../../files/write-json";
import type { Deployment } from "../../sdk/deployment";
import { lockInterface } from "../../sdk/interfaces";
import type { DeployedBridges } from "../deployed-bridges";
import type { Move } from "./successor";

/** The block of the successor's first `setChain`, before which it can have had no route. */
async function findStartBlock({ end: { chain }, address }: Move): Promise<number> {
  const topics = lockInterface().encodeFilterTopics("ChainSet", []) as string[];
  const reader = new LogReader(new Chain({ ...chain.config, bridge: address.toLowerCase() }, chain.rpc), topics);
  const { number: head } = await chain.header("latest");
  for (let from = chain.config.startBlock; from <= head;) {
    const { logs, to } = await reader.page(from, head);
    if (logs.length > 0) return Math.min(...logs.map(({ blockNumber }) => Number(blockNumber)));
    from = to + 1;
  }
  return chain.config.startBlock;
}

/** Writes the description with the successor in it, and returns its path. The old one stays, for `--predecessors`. */
export async function describeSuccessor(bridges: DeployedBridges, move: Move): Promise<string> {
  const { end, address } = move;
  const file = readJsonFile(bridges.chosen.path, z.custom<Deployment>());
  const name = `${basename(bridges.chosen.path, ".json")}.${end.name}-${address.slice(2, 10).toLowerCase()}.json`;
  const path = join(bridges.directoryFor(end), name);
  writeJsonFile(path, {
    ...file,
    [end.name]: { ...file[end.name], bridge: address, startBlock: await findStartBlock(move) },
  });
  return path;
}
