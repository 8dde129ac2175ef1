// What the simulator needs of an EVM. Hardhat 2 and Hardhat 3 each supply it, from `hardhat2.ts` and `hardhat3.ts`.
import type { EventEmitter } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import type { Execution } from "./evm-rules/frames";

/** An EIP-1193 provider that also emits Hardhat's `notification` for each event of a subscription. */
export interface EvmProvider extends Pick<EventEmitter, "on" | "off"> {
  request(args: { method: string; params?: unknown }): Promise<unknown>;
}

/** Tells what an `eth_call` with these parameters does, and prints nothing. It is called while no other request runs. */
export type Tracer = (params: unknown[]) => Promise<Execution>;

export interface GenesisAccount {
  privateKey: string;
  /** In the EVM's own unit. */
  balance: bigint;
}

export interface EvmOptions {
  chainId: number;
  hardfork: string;
  accounts: GenesisAccount[];
  /** Hardhat's default if absent. */
  initialBaseFeePerGas?: number;
  /** Hardhat's default if absent. */
  blockGasLimit?: number;
}

export interface Engine {
  /** The twenty publicly known accounts of a default Hardhat network, with their balances in 18 decimals. */
  defaultAccounts(): Promise<GenesisAccount[]>;
  /** Starts a bare EVM that mines each transaction at once. It needs no Hardhat project. */
  createEvm(options: EvmOptions): Promise<EvmProvider>;
  tracerOf(evm: EvmProvider): Tracer;
}

/** The major version of the Hardhat that is installed beside this package. */
export function hardhatMajor(): number {
  // Early versions of Hardhat 3 do not export their package.json. Every version has this file beside it.
  const manifest = join(require.resolve("hardhat/console.sol"), "..", "package.json");
  return parseInt((JSON.parse(readFileSync(manifest, "utf8")) as { version: string }).version);
}

/** A provider that has been used, and every one that it wraps. `_wrapped` is Hardhat 2's name, which plugins follow too. */
export function layersOf(provider: object): object[] {
  const { _wrapped: inner } = provider as { _wrapped?: object };
  return [provider, ...(inner === undefined ? [] : layersOf(inner))];
}
