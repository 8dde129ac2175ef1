import { RPC_PER_TINYXCN } from "../amounts/units";
import { rpcError } from "./errors";
import type { Rpc } from "./json-rpc";
import type { GoliathSettings } from "./settings";

/** The gas limit that a transaction needs when its recipient has to be created first. */
export const NEW_ACCOUNT_GAS = 800_000n;

const MAX_CALLDATA_BYTES = 128 * 1024;

/** What the relay looks at before it passes a transaction on. */
export interface Applicant {
  chainId: bigint | undefined;
  from: string;
  to: string | undefined;
  nonce: bigint | undefined;
  gas: bigint;
  offerRpc: bigint | undefined;
  data: string;
  hasAccessList: boolean;
}

export function nonceError(sender: string, nonce: bigint, expected: bigint): Error {
  const side = nonce < expected ? "low" : "high";
  return rpcError("rejected", `nonce too ${side}: the next nonce of ${sender} is ${expected}, but got ${nonce}`);
}

/** The checks that Goliath's relay makes on a transaction, and Ethereum does not. */
export class Admission {
  /** An account that exists goes on existing, so only a development method can make this wrong. */
  private readonly knownAccounts = new Set<string>();
  private isAutomining: boolean | undefined;

  constructor(
    private readonly evm: Rpc,
    private readonly settings: GoliathSettings,
  ) {}

  /** Call after anything that edits state or mining outside a transaction. */
  forget(): void {
    this.knownAccounts.clear();
    this.isAutomining = undefined;
  }

  async accountExists(address: string): Promise<boolean> {
    if (this.knownAccounts.has(address)) return true;
    const exists =
      (await this.evm("eth_getBalance", address, "latest")) !== "0x0" ||
      (await this.evm("eth_getCode", address, "latest")) !== "0x" ||
      (await this.evm("eth_getTransactionCount", address, "latest")) !== "0x0";
    if (exists) this.knownAccounts.add(address);
    return exists;
  }

  /** Throws the relay's error for a transaction that it would turn away. */
  async check(transaction: Applicant): Promise<void> {
    this.checkFields(transaction);
    const { from, to, nonce, gas } = transaction;
    if (to !== undefined && gas < NEW_ACCOUNT_GAS && !(await this.accountExists(to))) {
      throw rpcError(
        "gasLimitTooLow",
        `Gas limit ${gas} is too low: ${to} does not exist yet, and creating it needs ${NEW_ACCOUNT_GAS}`,
      );
    }
    // An automining EVM refuses a wrong nonce itself. Otherwise it would queue or replace, as a mempool does.
    this.isAutomining ??= await this.evm<boolean>("hardhat_getAutomine");
    if (nonce !== undefined && !this.isAutomining) {
      const expected = BigInt(await this.evm<string>("eth_getTransactionCount", from, "pending"));
      if (nonce !== expected) throw nonceError(from, nonce, expected);
    }
  }

  private checkFields({ chainId, gas, offerRpc, data, hasAccessList }: Applicant): void {
    const { chainId: ownChainId, gasCap, gasPriceTinyxcn } = this.settings;
    const calldataBytes = data.length / 2 - 1;
    if (calldataBytes > MAX_CALLDATA_BYTES) {
      throw rpcError("oversized", `Oversized data: call data size ${calldataBytes}, limit ${MAX_CALLDATA_BYTES}`);
    }
    if (chainId !== undefined && chainId !== BigInt(ownChainId)) {
      throw rpcError("rejected", `Invalid chain id: the transaction is for ${chainId}, but this is ${ownChainId}`);
    }
    if (hasAccessList) throw rpcError("unsupported", "Goliath does not support a non-empty access list");
    if (gas > gasCap) throw rpcError("gasLimitTooHigh", `Gas limit ${gas} exceeds the maximum of ${gasCap}`);
    // The relay forgives one tinyxcn.
    if (offerRpc !== undefined && offerRpc < (gasPriceTinyxcn - 1n) * RPC_PER_TINYXCN) {
      const priceRpc = gasPriceTinyxcn * RPC_PER_TINYXCN;
      throw rpcError("gasPriceTooLow", `Gas price ${offerRpc} is below the network's gas price of ${priceRpc}`);
    }
  }
}
