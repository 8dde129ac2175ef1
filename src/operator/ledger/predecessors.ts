import { ZeroAddress } from "ethers";

import { BridgeError, isSameAddress } from "../../amounts";
import { Chain } from "../../chain/chain";
import { descriptionSchema } from "../../chain/description";
import { readJsonFile } from "../../files/read-json";
import { ConfigError } from "../../files/read-text";
import { chainNameOf } from "../../sdk/chains";
import { routeIdOf } from "../../sdk/nonce";
import type { BridgeEnd } from "../bridge-end";
import { option } from "../command";
import type { ChainHistory, History } from "./history";

export const PREDECESSORS_FLAG = option(
  "paths",
  "Descriptions of the bridges whose funds this one took over, with commas between",
  (_flag, text) => text.split(",").map((path) => path.trim()),
);

/** The earlier bridges on the ends' chains. A description may share a bridge with this deployment, or with another. */
export async function findPredecessors(
  ends: Pick<BridgeEnd, "name" | "chain">[],
  paths: string[] = [],
): Promise<Chain[]> {
  const found = new Map<string, Chain>();
  for (const path of paths) {
    const description = readJsonFile(path, descriptionSchema);
    for (const { name, chain } of ends) {
      if (description[name] === undefined) continue;
      const { chainId, bridge: address, startBlock = 0 } = description[name];
      if (chainId !== chain.config.chainId || !(await chain.hasCode(address))) {
        throw new ConfigError(`${path}: ${name}.bridge: there is no such contract on chain ${chain.config.chainId}`);
      }
      const bridge = address.toLowerCase();
      if (bridge !== chain.config.bridge) {
        found.set(name + bridge, new Chain({ ...chain.config, bridge, startBlock }, chain.rpc));
      }
    }
  }
  return [...found.values()];
}

/** Refuses if a bridge has begun to hand over. Its ledger is then being emptied, and says nothing of what is owed. */
export async function requireInService(ends: BridgeEnd[]): Promise<void> {
  for (const { name, bridge } of ends) {
    if (!(await bridge.isRetired())) continue;
    const message = `The bridge on ${name} has moved to ${await bridge.successor()}: use that one's description`;
    throw new BridgeError(`${message}, which is written once the migration is done`, "RETIRED");
  }
}

/** A bridge that is left out of the line may have paid a nonce that the others' logs show as forged or unpaid. */
async function requireUnbrokenLine({ current, replays }: ChainHistory): Promise<void> {
  for (const { log } of replays.filter((each) => each !== current)) {
    const successor = await log.chain.bridge.successor();
    if (replays.some((each) => isSameAddress(each.log.chain.config.bridge, successor))) continue;
    const problem =
      successor === ZeroAddress
        ? "has handed nothing over. Leave it out of --predecessors"
        : `handed over to ${successor}. Name that one's description in --predecessors too`;
    throw new BridgeError(`The bridge ${log.chain.config.bridge} on ${current.name} ${problem}`, "INCOMPLETE_HISTORY");
  }
}

/** Refuses a history that lacks a chain, or a predecessor, whose transfers one of the bridges would pay. */
export async function requireWholeHistory(history: History): Promise<void> {
  for (const chain of history.chains.values()) {
    await requireUnbrokenLine(chain);
    const { current } = chain;
    for (const { chain: kind, firstNonce } of current.log.acceptances) {
      const name = chainNameOf(kind);
      const origin = name && history.chains.get(name);
      if (origin === undefined) {
        const message = `The bridge on ${current.name} pays transfers from ${name ?? `chain kind ${kind}`}`;
        throw new BridgeError(`${message}, which the description lacks. Add it there`, "INCOMPLETE_HISTORY");
      }
      if (origin.replays.every(({ inheritedRouteId }) => routeIdOf(firstNonce) <= inheritedRouteId)) {
        const message = `The bridge on ${current.name} pays transfers from an earlier bridge on ${origin.current.name}`;
        throw new BridgeError(`${message}. Name its description in --predecessors`, "INCOMPLETE_HISTORY");
      }
    }
  }
}
