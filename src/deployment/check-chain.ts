import { type Provider, ZeroAddress } from "ethers";

import { BridgedToken__factory } from "../../typechain-types";
import { RPC_PER_TINYXCN } from "../amounts";
import { balanceProbe } from "../sdk/balance-in-evm";
import { type ChainNode, reasonOf, undefinedIfRefused } from "./connect-node";
import { DeploymentError } from "./deployment-error";
import type { TokenParameters } from "./parameters";

// Both probes are init code, run by `eth_call` with no recipient, so they need no contract and cost nothing.

/** Returns 42 by way of PUSH0, TSTORE, TLOAD and MCOPY. */
const CANCUN_PROBE = "0x602a5f5d5f5c602052602060205f5e60205ff3";
const CANCUN_ANSWER = 42n;

/**
 * How many RPC units make one unit of the coin inside the EVM: 10^10 on Goliath, and 1 elsewhere. It compares the two
 * views of a balance, since Goliath gives a simulated creation no value. Undefined for an account that has nothing.
 */
export async function probeScale(provider: Provider, account: string): Promise<bigint | undefined> {
  for (let balanceRpc = await provider.getBalance(account); balanceRpc > 0n;) {
    const balanceInEvm = BigInt(await provider.call({ data: balanceProbe(account) }));
    const before = balanceRpc;
    balanceRpc = await provider.getBalance(account);
    if (balanceRpc === before)
      return balanceInEvm > 0n && balanceRpc % balanceInEvm === 0n ? balanceRpc / balanceInEvm : 0n;
  }
  return undefined;
}

/** Checks, by running code, the two things that the contracts assume of a chain. */
export async function checkEvm({ network, provider }: ChainNode, deployer: string): Promise<void> {
  const answer = await provider.call({ data: CANCUN_PROBE }).catch((error: unknown) => {
    undefinedIfRefused(error);
    throw new DeploymentError(
      `${network.name} did not run Cancun's opcodes, which the contracts need: ${reasonOf(error)}`,
    );
  });
  if (answer === "0x" || BigInt(answer) !== CANCUN_ANSWER) {
    throw new DeploymentError(`${network.name} gave a wrong answer to Cancun's opcodes, which the contracts need`);
  }

  const scale = await probeScale(provider, deployer);
  const expected = network.side === "goliath" ? RPC_PER_TINYXCN : 1n;
  // A deployer with no coin cannot send anything, the reserve least of all.
  if (scale !== undefined && scale !== expected) {
    throw new DeploymentError(
      `${network.name} has the wrong scale: one unit of its coin inside the EVM is ${scale} over RPC, not ${expected}. ` +
        `Check ${network.urlVariable}`,
    );
  }
}

/** Checks that each original token is a contract with the decimals that its amounts were read in. */
export async function checkTokens({ network, provider }: ChainNode, tokens: TokenParameters[]): Promise<void> {
  for (const { symbol, address, decimals } of tokens) {
    if (address === undefined || address === ZeroAddress) continue;
    const subject = `tokens.${symbol}: ${address} on ${network.name}`;
    if ((await provider.getCode(address)) === "0x") throw new DeploymentError(`${subject} has no code`);
    const actual = await BridgedToken__factory.connect(address, provider).decimals().catch(undefinedIfRefused);
    if (actual === undefined) throw new DeploymentError(`${subject} does not answer decimals(), so it is no token`);
    if (Number(actual) !== decimals) throw new DeploymentError(`${subject} has ${actual} decimals, not ${decimals}`);
  }
}
