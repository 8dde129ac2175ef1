import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { computeAddress, toQuantity, Wallet } from "ethers";
import { z } from "zod";

import { parseAmount } from "../../src/amounts";
import { COIN_DECIMALS } from "../../src/amounts/units";
import { type BridgedChain, chainEntries, mapChains, type PerChain } from "../../src/deployment/bridged-chains";
import { type DevelopmentRole, ROLE_KEYS, USER_KEYS } from "../../src/deployment/development-keys";
import { NETWORKS } from "../../src/deployment/networks";
import { type ChainParameters, readParameters } from "../../src/deployment/parameters";
import { ChainBuilder } from "../../src/devnet/chain-builder";
import type { LocalNodes } from "../../src/devnet/nodes";
import { placeOriginalTokens } from "../../src/devnet/original-tokens";
import { readJsonFile } from "../../src/files/read-json";
import { createRpc } from "../../src/sdk/rpc";
import { RpcProvider } from "../../src/sdk/rpc-provider";

export const ROOT = join(__dirname, "..", "..");

/** Enough for any reserve that a parameter file can sensibly ask for. */
const DEPLOYER_BALANCE = "100,000,000,000";

/** Local chains with the tokens in place, and everything that the commands need to reach them. */
export interface Stage {
  directory: string;
  /** Where the scripts write for local nodes. */
  records: string;
  parameters: PerChain<ChainParameters>;
  providers: PerChain<RpcProvider>;
  deployer: string;
  variables: Record<string, string>;
}

export function addressOf(role: DevelopmentRole): string {
  return computeAddress(ROLE_KEYS[role]);
}

/** The operator's own files, with the roles given to keys that the rehearsal holds. */
function copyParameters(nodes: LocalNodes, from: string, to: string): PerChain<ChainParameters> {
  const roles = {
    owner: addressOf("owner"),
    guardian: addressOf("guardian"),
    treasury: addressOf("treasury"),
    attesters: [addressOf("attester")],
    threshold: 1,
  };
  const copy = (side: BridgedChain): string => {
    const file = readJsonFile(join(from, `${side}.json`), z.looseObject({}));
    writeFileSync(join(to, `${side}.json`), JSON.stringify({ ...file, ...roles }, null, 2));
    return join(to, `${side}.json`);
  };
  mkdirSync(to);
  return readParameters(mapChains(nodes, (_node, side) => copy(side)));
}

export async function setStage(nodes: LocalNodes, directory: string, parametersDirectory: string): Promise<Stage> {
  const parameters = copyParameters(nodes, parametersDirectory, join(directory, "parameters"));
  const builder = new ChainBuilder(nodes.ethereum.chain, NETWORKS.ethereum.chainId, addressOf("owner"));
  const users = USER_KEYS.map((key) => computeAddress(key));
  await placeOriginalTokens(builder, parameters.ethereum.tokens, users);

  const providers = mapChains(nodes, ({ url }, side) => new RpcProvider(createRpc(url), NETWORKS[side].chainId));
  const deployer = Wallet.createRandom();
  const balanceRpc = toQuantity(parseAmount(DEPLOYER_BALANCE, COIN_DECIMALS));
  for (const [side, provider] of chainEntries(providers)) {
    await provider.send("hardhat_setBalance", [deployer.address, balanceRpc]);
    // Otherwise the bridges get one address, and taking one for another would go unnoticed.
    if (side !== "goliath")
      await provider.send("hardhat_setNonce", [deployer.address, toQuantity(side === "base" ? 200 : 100)]);
  }

  return {
    directory,
    records: join(directory, "deployments.local"),
    parameters,
    providers,
    deployer: deployer.address,
    // Each of these hides its namesake in the operator's environment or `.env`.
    variables: {
      ETHEREUM_RPC_URL: nodes.ethereum.url,
      GOLIATH_RPC_URL: nodes.goliath.url,
      BASE_RPC_URL: nodes.base?.url ?? "",
      DEPLOYER_PRIVATE_KEY: deployer.privateKey,
      DEPLOY_PARAMETERS_DIR: join(directory, "parameters"),
      DEPLOY_RECORDS_DIR: join(directory, "deployments"),
    },
  };
}
