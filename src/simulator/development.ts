import type { SerialQueue } from "../amounts/serial-queue";
import { RPC_PER_TINYXCN } from "../amounts/units";
import type { Accounts } from "./accounts";
import type { BlockProducer } from "./block-producer";
import type { Conditions } from "./conditions";
import type { PlantedStandIns } from "./evm-rules/stand-ins";
import type { Impersonation } from "./impersonation";
import { isObject, parseAddress, parseBoolean, parseQuantity, type Rpc, toQuantity } from "./json-rpc";
import { parseRealistic, type Realism } from "./realism";
import { rpcError } from "./relay-errors";
import type { Replays } from "./replays";
import { ledgerTinyxcn } from "./scale";

/** Adds to a balance from outside the EVM: `[address, amount]`, with the amount in RPC units. */
export const CREDIT_METHOD = "goliath_creditAccount";

function refuseParameter(path: string, problem: string): never {
  throw rpcError("invalidParams", `${path} ${problem}`);
}

/** The methods that only a development chain has: Hardhat's, in Goliath's units, and the simulator's own. */
export class DevelopmentMethods {
  constructor(
    private readonly evm: Rpc,
    private readonly conditions: Conditions,
    private readonly accounts: Accounts,
    private readonly blocks: BlockProducer,
    private readonly standIns: PlantedStandIns,
    private readonly replays: Replays,
    private readonly impersonation: Impersonation,
    private readonly writes: SerialQueue,
  ) {}

  /** Answers a method that needs more than passing on to the EVM, or returns `undefined`. */
  handle(method: string, params: unknown[]): Promise<unknown> | undefined {
    const { evm, conditions, replays, standIns, impersonation, writes } = this;
    const [first, second] = params;
    const account = (): string => parseAddress(first, "The account");
    const inTinyxcn = (param: unknown, name: string): bigint => ledgerTinyxcn(parseQuantity(param, name));
    switch (method) {
      case "goliath_setRealistic":
        return this.setRealistic(parseRealistic(first, refuseParameter));
      case CREDIT_METHOD:
        return this.edit(() => this.credit(account(), inTinyxcn(second, "The amount")));
      case "goliath_setRequiresSignature":
        return this.edit(() => this.setRequiresSignature(account(), parseBoolean(second, "The second parameter")));
      case "goliath_setBudgetSpent":
        conditions.spentBudgets[parseBoolean(second, "The second parameter") ? "add" : "delete"](account());
        return Promise.resolve(true);
      case "goliath_setMirrorDown":
        conditions.isMirrorDown = parseBoolean(first, "The parameter");
        return Promise.resolve(true);
      case "goliath_setDropsStateOverrides":
        conditions.dropsStateOverrides = parseBoolean(first, "The parameter");
        return Promise.resolve(true);

      case "hardhat_setBalance":
        return this.edit(() => evm(method, first, toQuantity(inTinyxcn(second, "The balance"))));
      case "hardhat_setNextBlockBaseFeePerGas":
      case "hardhat_setMinGasPrice":
        // Unlike a balance, a price under one tinyxcn (10 gwei) is no sign of a mistaken unit.
        return evm(method, toQuantity(parseQuantity(first, "The price") / RPC_PER_TINYXCN));
      case "hardhat_setCode":
      case "hardhat_setNonce":
      case "hardhat_setStorageAt":
      case "evm_setAutomine":
        return this.edit(() => evm(method, ...params));
      case "evm_mine":
      case "hardhat_mine":
        return writes.run(() => this.blocks.mine(method, params));
      case "hardhat_impersonateAccount":
        return writes.run(() => impersonation.start(account()));
      case "hardhat_stopImpersonatingAccount":
        return writes.run(() => impersonation.stop(account()));
      case "hardhat_dropTransaction":
        return writes.run(() => evm(method, replays.toInner(first)).finally(() => this.accounts.forgetCode()));
      case "evm_snapshot":
        return writes.run(async () => {
          const id = await evm<string>(method, ...params);
          for (const journalled of [replays, standIns]) journalled.snapshot(BigInt(id));
          return id;
        });
      case "evm_revert":
        return this.edit(async () => {
          const isReverted = await evm<boolean>(method, ...params);
          if (isReverted) for (const journalled of [replays, standIns]) journalled.revert(BigInt(first as string));
          return isReverted;
        });
      case "hardhat_reset":
        return this.edit(() => this.reset(params));
      default:
        return undefined;
    }
  }

  setRealistic(figures: Realism | false): Promise<unknown> {
    return this.edit(() => this.blocks.setRealistic(figures).then(() => true));
  }

  /** A write that changes what no transaction could. */
  private edit(action: () => Promise<unknown>): Promise<unknown> {
    return this.writes.run(async () => {
      const result = await action().finally(() => this.accounts.forget());
      await this.blocks.levelMirror();
      return result;
    });
  }

  private async credit(address: string, amountTinyxcn: bigint): Promise<unknown> {
    const balanceTinyxcn = BigInt(await this.evm<string>("eth_getBalance", address, "latest"));
    return this.evm("hardhat_setBalance", address, toQuantity(balanceTinyxcn + amountTinyxcn));
  }

  private async setRequiresSignature(address: string, isRequired: boolean): Promise<unknown> {
    if ((await this.accounts.codeOf(address)) !== "0x" || !(await this.accounts.exists(address, "latest"))) {
      refuseParameter(address, "must be an account that exists and has no code. Give it a balance first.");
    }
    return this.accounts.setRequiresSignature(address, isRequired);
  }

  private async reset(params: unknown[]): Promise<unknown> {
    if (isObject(params[0]) && params[0].forking != null) {
      throw rpcError(
        "unsupported",
        "The simulated Goliath cannot fork: forked balances would be 10^10 times too large",
      );
    }
    const result = await this.evm("hardhat_reset", ...params);
    this.replays.clear();
    this.impersonation.clear();
    // The new EVM mines as the first one was configured to.
    if (this.conditions.realistic !== undefined) await this.evm("evm_setAutomine", false);
    return result;
  }
}
