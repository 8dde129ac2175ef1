import { type Provider, ZeroAddress } from "ethers";

import { BridgedToken__factory } from "../../typechain-types";
import { RPC_PER_TINYXCN } from "../amounts";
import { DeploymentError } from "./deployment-error";
import { type ChainNode, reasonOf, undefinedIfRefused } from "./node";
import type { TokenParameters } from "./parameters";

// Both probes are init code, run by `eth_call` with no recipient, so they need no contract and cost nothing.

/** Returns `msg.value`: CALLVALUE, MSTORE, RETURN. */
const VALUE_PROBE = "0x3460005260206000f3";

/** Returns 42 by way of PUSH0, TSTORE, TLOAD and MCOPY. */
const CANCUN_PROBE = "0x602a5f5d5f5c602052602060205f5e60205ff3";
const CANCUN_ANSWER = 42n;

/** What a contract sees when `payer`, who must have it, sends 10^10 over RPC: 1 on Goliath. */
export async function probeScale(provider: Provider, payer: string): Promise<bigint> {
  const answer = await provider.call({ from: payer, data: VALUE_PROBE, value: RPC_PER_TINYXCN });
  return answer === "0x" ? 0n : BigInt(answer);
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

  // A deployer who cannot afford the probe cannot send anything either.
  if ((await provider.getBalance(deployer)) < RPC_PER_TINYXCN) return;
  const seen = await probeScale(provider, deployer);
  const expected = network.side === "goliath" ? 1n : RPC_PER_TINYXCN;
  if (seen !== expected) {
    throw new DeploymentError(
      `${network.name} has the wrong scale: a value of 10^10 reached the EVM as ${seen}, not as ${expected}. ` +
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
