import { dirname } from "node:path";

import { z } from "zod";

import { quote } from "../../amounts/errors";
import { type BothSides, SIDES, SYMBOL } from "../../deployment/parameters";
import { readJsonFile } from "../../files/read-json";
import { shortPath } from "../../files/short-path";
import { writeJsonFile } from "../../files/write-json";
import { CHAINS } from "../../sdk/chains";
import type { Deployment } from "../../sdk/deployment";
import type { BridgeEnd } from "../bridge-end";
import type { DeployedBridges } from "../deployed-bridges";

/** The symbol that the description already has for an original. */
export function describedSymbol({ ethereum }: Deployment, original: string): string | undefined {
  return Object.entries(ethereum.tokens).find(([, address]) => address === original)?.[0];
}

/** Why a new token cannot go by a symbol. A token chooses its own, and may imitate another's. */
export function problemWithSymbol(deployment: Deployment, symbol: string): string | undefined {
  if (!SYMBOL.test(symbol)) return `${quote(symbol)} is not a letter followed by up to 19 letters, digits, _ or .`;
  const taken = SIDES.flatMap((side) => [CHAINS[side].coin, ...Object.keys(deployment[side].tokens)]);
  return taken.some((other) => other.toUpperCase() === symbol.toUpperCase()) ? `${quote(symbol)} is taken` : undefined;
}

/** Adds a token to the description, so that the SDK and the relayer know it by its symbol. All else in it is kept. */
export function describeToken(
  bridges: DeployedBridges,
  end: BridgeEnd,
  symbol: string,
  addresses: BothSides<string>,
): void {
  const { path } = bridges.chosen;
  if (bridges.directoryFor(end) !== dirname(path)) {
    return bridges.terminal.say(`${shortPath(path)} is left as it is, since these nodes are local.`);
  }
  const file = readJsonFile(path, z.custom<Deployment>());
  for (const side of SIDES) {
    if (BigInt(addresses[side]) === 0n) continue;
    file[side].tokens[symbol] = bridges.deployment[side].tokens[symbol] = addresses[side];
  }
  writeJsonFile(path, file);
  bridges.terminal.say(`Added ${symbol} to ${shortPath(path)}.`);
}
