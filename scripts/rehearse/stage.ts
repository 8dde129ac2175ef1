import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { computeAddress, toQuantity, Wallet } from "ethers";
import { z } from "zod";

import { parseAmount } from "../../src/amounts";
import { COIN_DECIMALS } from "../../src/amounts/units";
import { type DevelopmentRole, ROLE_KEYS, USER_KEYS } from "../../src/deployment/development-keys";
import { NETWORKS } from "../../src/deployment/networks";
import {
  type BothSides,
  type ChainParameters,
  readParameters,
  type SideName,
  SIDES,
} from "../../src/deployment/parameters";
import { ChainBuilder } from "../../src/devnet/chain-builder";
import type { LocalNodes } from "../../src/devnet/nodes";
import { placeOriginalTokens } from "../../src/devnet/original-tokens";
import { readJsonFile } from "../../src/files/read-json";
import { createRpc } from "../../src/sdk/rpc";
import { RpcProvider } from "../../src/sdk/rpc-provider";

export const ROOT = join(__dirname, "..", "..");

/** Enough for any reserve that a parameter file can sensibly ask for. */
const DEPLOYER_BALANCE = "100,000,000,000";

/** Local chains 1 and 327 with the tokens in place, and everything that the commands need to reach them. */
export interface Stage {
  directory: string;
  /** Where the scripts write for local nodes. */
  records: string;
  parameters: BothSides<ChainParameters>;
  providers: BothSides<RpcProvider>;
  deployer: string;
  variables: Record<string, string>;
}

export function addressOf(role: DevelopmentRole): string {
  return computeAddress(ROLE_KEYS[role]);
}

/** The operator's own files, with the roles given to keys that the rehearsal holds. */
function copyParameters(from: string, to: string): BothSides<ChainParameters> {
  const roles = {
    owner: addressOf("owner"),
    guardian: addressOf("guardian"),
    treasury: addressOf("treasury"),
    attesters: [addressOf("attester")],
    threshold: 1,
  };
  const copy = (side: SideName): string => {
    const file = readJsonFile(join(from, `${side}.json`), z.looseObject({}));
    writeFileSync(join(to, `${side}.json`), JSON.stringify({ ...file, ...roles }, null, 2));
    return join(to, `${side}.json`);
  };
  mkdirSync(to);
  return readParameters({ ethereum: copy("ethereum"), goliath: copy("goliath") });
}

export async function setStage(nodes: LocalNodes, directory: string, parametersDirectory: string): Promise<Stage> {
  const parameters = copyParameters(parametersDirectory, join(directory, "parameters"));
  const builder = new ChainBuilder(nodes.ethereum.chain, NETWORKS.ethereum.chainId, addressOf("owner"));
  const users = USER_KEYS.map((key) => computeAddress(key));
  await placeOriginalTokens(builder, parameters.ethereum.tokens, users);

  const connect = (side: SideName): RpcProvider => new RpcProvider(createRpc(nodes[side].url), NETWORKS[side].chainId);
  const providers = { ethereum: connect("ethereum"), goliath: connect("goliath") };
  const deployer = Wallet.createRandom();
  const balanceRpc = toQuantity(parseAmount(DEPLOYER_BALANCE, COIN_DECIMALS));
  for (const side of SIDES) await providers[side].send("hardhat_setBalance", [deployer.address, balanceRpc]);
  // Otherwise both bridges get one address, and taking one for the other would go unnoticed.
  await providers.ethereum.send("hardhat_setNonce", [deployer.address, toQuantity(100)]);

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
      DEPLOYER_PRIVATE_KEY: deployer.privateKey,
      DEPLOY_PARAMETERS_DIR: join(directory, "parameters"),
      DEPLOY_RECORDS_DIR: join(directory, "deployments"),
    },
  };
}
