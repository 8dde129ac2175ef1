import { NEW_ACCOUNT_GAS } from "../amounts/goliath-facts";
import { RPC_PER_TINYXCN } from "../amounts/units";
import type { Accounts } from "./accounts";
import type { Conditions } from "./conditions";
import { type Rpc, toQuantity } from "./json-rpc";
import { rpcError } from "./relay-errors";
import type { GoliathSettings } from "./settings";

export const TRANSFER_GAS = 21_000n;

const MAX_CALLDATA_BYTES = 128 * 1024;

/** What the relay looks at before it passes a transaction on. */
export interface CheckedFields {
  chainId: bigint | undefined;
  from: string;
  to: string | undefined;
  nonce: bigint | undefined;
  gas: bigint;
  valueRpc: bigint;
  offerRpc: bigint | undefined;
  data: string;
  hasAccessList: boolean;
}

export function nonceError(sender: string, nonce: bigint, expected: bigint): Error {
  const words = `nonce too ${nonce < expected ? "low" : "high"}`;
  return rpcError("rejected", `${words}: the next nonce of ${sender} is ${expected}, but got ${nonce}`, words);
}

export function fundsError(sender: string, haveRpc: bigint, wantRpc: bigint): Error {
  const message = `insufficient funds for gas * price + value: ${sender} has ${haveRpc}, needs ${wantRpc}`;
  return rpcError("rejected", message, "Insufficient funds for transfer");
}

export function gasLimitError(gas: bigint, neededGas: bigint, reason: string): Error {
  return rpcError(
    "gasLimitTooLow",
    `Gas limit ${gas} is too low: ${reason} needs ${neededGas}`,
    `Transaction gas limit provided '${gas}' is insufficient of intrinsic gas required '${neededGas}'`,
  );
}

/** The tip that ethers 5 offers whatever a node says, and so its whole offer where the base fee is zero. */
const ETHERS_5_OFFER_RPC = 1_500_000_000n;

export function gasPriceError(offerRpc: bigint, priceRpc: bigint): Error {
  const remedy =
    offerRpc === ETHERS_5_OFFER_RPC
      ? "The wallets of ethers 5 and Waffle offer that by themselves: pass { gasPrice: await provider.getGasPrice() }"
      : "Set gasPrice or maxFeePerGas to what eth_gasPrice gives";
  return rpcError(
    "gasPriceTooLow",
    `Gas price ${offerRpc} is below the network's gas price of ${priceRpc}. ${remedy}`,
    `Gas price '${offerRpc}' is below configured minimum gas price '${priceRpc}'`,
  );
}

function intrinsicGas(data: string): bigint {
  const bytes = Buffer.from(data.slice(2), "hex");
  return TRANSFER_GAS + BigInt(bytes.reduce((sum, byte) => sum + (byte === 0 ? 4 : 16), 0));
}

/** The checks that Goliath's relay makes on a transaction, and Ethereum does not. */
export class Admission {
  constructor(
    private readonly evm: Rpc,
    private readonly settings: GoliathSettings,
    private readonly conditions: Conditions,
    private readonly accounts: Accounts,
  ) {}

  /** Throws the relay's error for a transaction that it would turn away. */
  async check(transaction: CheckedFields): Promise<void> {
    this.checkFields(transaction);
    const { from, to, nonce, gas } = transaction;
    // The relay takes the nonce from consensus, and all else from the mirror.
    const mirror = this.conditions.realistic?.mirror;
    const block = mirror === undefined ? "latest" : toQuantity(mirror.head);

    if (!(await this.accounts.exists(from, block))) {
      const words = `Requested resource not found. address '${from}'.`;
      throw rpcError("notFound", `${words} It has no account on Goliath until someone pays it XCN`, words);
    }
    // An automining EVM refuses a wrong nonce itself. Otherwise it would queue or replace, as a mempool does.
    if (nonce !== undefined && !(await this.accounts.isAutomining())) {
      const expected = BigInt(await this.evm<string>("eth_getTransactionCount", from, "pending"));
      if (nonce !== expected) throw nonceError(from, nonce, expected);
    }
    await this.checkFunds(transaction, block);
    if (to !== undefined && gas < NEW_ACCOUNT_GAS && !(await this.accounts.exists(to, block))) {
      throw gasLimitError(gas, NEW_ACCOUNT_GAS, `${to} does not exist yet, and creating it`);
    }
    if (to !== undefined && (await this.accounts.requiresSignature(to))) {
      throw rpcError("rejected", "Operation is not supported when receiver's signature is enabled.");
    }
    if (this.conditions.spentBudgets.has(from)) throw rpcError("budgetSpent", "XCN Rate limit exceeded");
  }

  private async checkFunds({ from, gas, valueRpc, offerRpc }: CheckedFields, block: string): Promise<void> {
    const priceRpc = this.settings.gasPriceTinyxcn * RPC_PER_TINYXCN;
    const wantRpc = valueRpc + gas * (offerRpc ?? priceRpc);
    const chargedRpc = valueRpc - (valueRpc % RPC_PER_TINYXCN) + gas * priceRpc;
    // The EVM's own check of the charge covers this case, and saves a request.
    if (block === "latest" && wantRpc <= chargedRpc) return;
    const haveRpc = BigInt(await this.evm<string>("eth_getBalance", from, block)) * RPC_PER_TINYXCN;
    if (haveRpc < wantRpc) throw fundsError(from, haveRpc, wantRpc);
  }

  private checkFields({ chainId, gas, offerRpc, data, hasAccessList }: CheckedFields): void {
    const { chainId: ownChainId, gasCap, gasPriceTinyxcn } = this.settings;
    const calldataBytes = data.length / 2 - 1;
    if (calldataBytes > MAX_CALLDATA_BYTES) {
      const words = `Oversized data: call data size ${calldataBytes},`;
      throw rpcError(
        "oversized",
        `${words} limit ${MAX_CALLDATA_BYTES}`,
        `${words} call data size limit ${MAX_CALLDATA_BYTES}`,
      );
    }
    if (gas > gasCap) {
      throw rpcError(
        "gasLimitTooHigh",
        `Gas limit ${gas} exceeds the maximum of ${gasCap}`,
        `Transaction gas limit '${gas}' exceeds max gas per sec limit '${gasCap}'`,
      );
    }
    const neededGas = intrinsicGas(data);
    if (gas < neededGas) throw gasLimitError(gas, neededGas, "a transaction with this calldata");
    if (chainId !== undefined && chainId !== BigInt(ownChainId)) {
      throw rpcError(
        "rejected",
        `Invalid chain id: the transaction is for ${chainId}, but this is ${ownChainId}`,
        `ChainId (${toQuantity(chainId)}) not supported. The correct chainId is ${toQuantity(ownChainId)}`,
      );
    }
    // The relay forgives one tinyxcn.
    if (offerRpc !== undefined && offerRpc < (gasPriceTinyxcn - 1n) * RPC_PER_TINYXCN) {
      throw gasPriceError(offerRpc, gasPriceTinyxcn * RPC_PER_TINYXCN);
    }
    if (hasAccessList) {
      throw rpcError("unsupported", "Goliath does not support a non-empty access list", "Not yet implemented");
    }
  }
}
