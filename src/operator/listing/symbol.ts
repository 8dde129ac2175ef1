import { dirname } from "node:path";

import { z } from "zod";

import { quote } from "../../amounts/errors";
import { SYMBOL } from "../../deployment/parameters";
import { readJsonFile } from "../../files/read-json";
import { shortPath } from "../../files/short-path";
import { writeJsonFile } from "../../files/write-json";
import { CHAIN_NAMES, CHAINS } from "../../sdk/chains";
import type { Deployment } from "../../sdk/deployment";
import type { DeployedBridges } from "../deployed-bridges";
import type { TokenForm } from "./routes";

/** The symbol that the description already has for an original. */
export function describedSymbol({ ethereum }: Deployment, original: string): string | undefined {
  return Object.entries(ethereum.tokens).find(([, address]) => address === original)?.[0];
}

/** Why a new token cannot go by a symbol. A token chooses its own, and may imitate another's. */
export function problemWithSymbol(deployment: Deployment, symbol: string): string | undefined {
  if (!SYMBOL.test(symbol)) return `${quote(symbol)} is not a letter followed by up to 19 letters, digits, _ or .`;
  const taken = CHAIN_NAMES.flatMap((name) =>
    deployment[name] ? [CHAINS[name].coin, ...Object.keys(deployment[name].tokens)] : [],
  );
  return taken.some((other) => other.toUpperCase() === symbol.toUpperCase()) ? `${quote(symbol)} is taken` : undefined;
}

/** Adds a token to the description, so that the SDK and the relayer know it by its symbol. All else in it is kept. */
export function describeToken(bridges: DeployedBridges, symbol: string, forms: TokenForm[]): void {
  const { path } = bridges.chosen;
  const lacking = forms.filter(
    ({ end, address }) => BigInt(address) !== 0n && !bridges.deployment[end.name]?.tokens[symbol],
  );
  if (lacking.length === 0) return;
  if (lacking.some(({ end }) => bridges.directoryFor(end) !== dirname(path))) {
    return bridges.terminal.say(`${shortPath(path)} is left as it is, since these nodes are local.`);
  }
  const file = readJsonFile(path, z.custom<Deployment>());
  for (const { end, address } of lacking) {
    for (const described of [file[end.name], bridges.deployment[end.name]])
      if (described) described.tokens[symbol] = address;
  }
  writeJsonFile(path, file);
  bridges.terminal.say(`Added ${symbol} to ${shortPath(path)}.`);
}
