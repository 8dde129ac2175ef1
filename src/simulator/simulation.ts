import { NEW_ACCOUNT_GAS } from "../amounts/goliath-facts";
import { max, min } from "../amounts/min-max";
import type { Accounts } from "./accounts";
import { TRANSFER_GAS } from "./admission";
import type { Conditions } from "./conditions";
import {
  CREATION_GAS,
  type EvmCall,
  type EvmRules,
  haltStatusOf,
  type Ruling,
  type Trial,
  withFailedPayments,
} from "./evm-rules/rules";
import { type StateOverrides, withStandIns } from "./evm-rules/stand-ins";
import {
  parseAddress,
  parseData,
  parseObject,
  parseOptionalQuantity,
  parseQuantity,
  type Rpc,
  toQuantity,
} from "./json-rpc";
import { revertData, reword, rpcError, simulationError } from "./relay-errors";
import { ledgerTinyxcn, simulatedTinyxcn } from "./scale";
import type { GoliathSettings } from "./settings";

/** Takes the place of a sender that has no account. It is 0.0.1011, an operator of the relay, made rich for the call. */
export const SUBSTITUTE_SENDER = `0x${"3f3".padStart(40, "0")}`;
const SUBSTITUTE_BALANCE = toQuantity(2n ** 63n - 1n);

/** The mirror charges nothing for a new account. Off the realistic network, a contract's payment is charged even so. */
const MIRROR_CREATION_GAS = { outer: 0n, inner: 0n };
const HELPFUL_CREATION_GAS = { outer: 0n, inner: CREATION_GAS.inner };

/** An estimate is within this of the least gas that works. */
const ESTIMATE_PRECISION = 1_000n;

/** The transaction of an `eth_call`, `eth_estimateGas` or `debug_traceCall`, as the EVM must see it. */
export function toEvmCall(param: unknown, { gasCap, gasPriceTinyxcn }: GoliathSettings): EvmCall {
  const { from, to, data, input, gas, value, gasPrice, maxFeePerGas, accessList } = parseObject(param, "The call");
  const askedGas = parseOptionalQuantity(gas, "gas") ?? gasCap;
  // As on any node, a call that offers no price is free, and so sees its sender's whole balance.
  const offerRpc = parseOptionalQuantity(maxFeePerGas ?? gasPrice, "The gas price") ?? 0n;
  return {
    from,
    to: to == null ? undefined : parseAddress(to, "to"),
    data: parseData(input ?? data),
    accessList,
    value: toQuantity(simulatedTinyxcn(parseOptionalQuantity(value, "value") ?? 0n)),
    gas: toQuantity(askedGas < gasCap ? askedGas : gasCap),
    gasPrice: offerRpc === 0n ? "0x0" : toQuantity(gasPriceTinyxcn),
  };
}

/** The state overrides of an `eth_call`, with their balances in tinyxcn. */
function toEvmOverrides(param: unknown): StateOverrides {
  const overrides: StateOverrides = {};
  for (const [address, given] of Object.entries(parseObject(param, "The state overrides"))) {
    const account = parseObject(given, "An account's override");
    const balance = account.balance == null ? undefined : ledgerTinyxcn(parseQuantity(account.balance, "balance"));
    overrides[parseAddress(address, "An overridden account")] =
      balance === undefined ? account : { ...account, balance: toQuantity(balance) };
  }
  return overrides;
}

const isEmpty = (overrides: StateOverrides): boolean => Object.keys(overrides).length === 0;

/** A call that is ready to run. */
interface Simulation extends Trial {
  call: EvmCall;
  isFaithful: boolean;
  /** Absent if no rule can touch the call. */
  ruling?: Ruling;
}

/** `eth_call` and `eth_estimateGas`, which on Goliath the mirror runs. */
export class Simulations {
  constructor(
    private readonly evm: Rpc,
    private readonly settings: GoliathSettings,
    private readonly conditions: Conditions,
    private readonly accounts: Accounts,
    private readonly rules: EvmRules,
  ) {}

  call(param: unknown, block: unknown, givenOverrides: unknown, isFaithful: boolean): Promise<string> {
    const call = toEvmCall(param, this.settings);
    const isOrdinary = givenOverrides == null && !isFaithful && !this.conditions.isMirrorDown;
    if (isOrdinary && (!this.settings.evmRules || this.rules.isKnownToSpare(call)))
      return this.evm("eth_call", call, block);

    const overrides = givenOverrides == null ? {} : toEvmOverrides(givenOverrides);
    if (isFaithful && !isEmpty(overrides) && !this.conditions.dropsStateOverrides) {
      throw rpcError("invalidParams", "Invalid parameter 2: Goliath does not support state overrides");
    }
    return this.prepare(call, block, isFaithful ? {} : overrides, isFaithful).then((simulation) =>
      this.run(simulation),
    );
  }

  /** The least gas that works, raised to the relay's floor for a payment that creates its recipient. */
  async estimateGas(param: unknown, block: unknown, isFaithful: boolean): Promise<string> {
    const simulation = await this.prepare(toEvmCall(param, this.settings), block ?? "pending", {}, isFaithful);
    const { call, ruling, overrides } = simulation;
    // The EVM's own estimate takes no state overrides.
    const isPlain =
      isEmpty(overrides) && (ruling === undefined || (!ruling.chargesCreation && ruling.standIns.size === 0));
    const estimate = isPlain
      ? BigInt(await this.ask(simulation, "eth_estimateGas", call, simulation.block))
      : await this.searchGas(simulation);

    // The relay refuses any send to a new address under the floor, but raises only an estimate that has value.
    const hasFloor = call.value !== "0x0" || (this.settings.servesUnitTests && !isFaithful);
    if (!hasFloor || call.to === undefined || estimate >= NEW_ACCOUNT_GAS) return toQuantity(estimate);
    return toQuantity((await this.accounts.exists(call.to, block ?? "latest")) ? estimate : NEW_ACCOUNT_GAS);
  }

  private async prepare(
    call: EvmCall,
    block: unknown,
    overrides: StateOverrides,
    isFaithful: boolean,
  ): Promise<Simulation> {
    if (this.conditions.isMirrorDown) throw simulationError("Request failed with status code 503");
    const creationGas = this.conditions.realistic === undefined ? HELPFUL_CREATION_GAS : MIRROR_CREATION_GAS;
    const simulation: Simulation = { call, block, overrides, creationGas, isFaithful };
    if (isFaithful) await this.doAsMirror(simulation);

    if (!this.settings.evmRules) return simulation;
    // An override may replace the very code that would be found harmless.
    if (isEmpty(overrides) && !(await this.rules.mayApplyTo(call, block))) return simulation;
    const ruling = await this.rules.judge(call, simulation);
    if (ruling.halt === undefined) return { ...simulation, ruling };
    const error = simulationError(ruling.halt.status, ruling.halt.explanation);
    // Hardhat's matchers know a failed call by its return data.
    throw isFaithful ? error : Object.assign(error, { data: "0x" });
  }

  /** The mirror gives a creation no value, and replaces a sender that has no account. */
  private async doAsMirror({ call, block, overrides }: Simulation): Promise<void> {
    const from = call.from == null ? undefined : parseAddress(call.from, "from");
    if (call.to === undefined && call.value !== "0x0") {
      if (from !== undefined) throw simulationError("to field must not be empty");
      call.value = "0x0";
    }
    const hasAccount = from !== undefined && (await this.accounts.exists(from, block));
    if (hasAccount) return this.checkFunds(from, call.value, block);
    if (from === undefined && call.value === "0x0") return;
    call.from = SUBSTITUTE_SENDER;
    if (call.value !== "0x0" || call.gasPrice !== "0x0") overrides[SUBSTITUTE_SENDER] = { balance: SUBSTITUTE_BALANCE };
  }

  /** Hardhat's EVM lets a call spend what its sender does not have. */
  private async checkFunds(from: string, valueTinyxcn: string, block: unknown): Promise<void> {
    if (valueTinyxcn === "0x0") return;
    const balanceTinyxcn = BigInt(await this.evm<string>("eth_getBalance", from, block));
    if (balanceTinyxcn < BigInt(valueTinyxcn)) throw simulationError("INSUFFICIENT_PAYER_BALANCE");
  }

  private run(simulation: Simulation): Promise<string> {
    const { call, block, overrides, ruling } = simulation;
    const all = ruling === undefined ? overrides : withStandIns(overrides, ruling.standIns);
    return this.ask(simulation, "eth_call", call, block, ...(isEmpty(all) ? [] : [all]));
  }

  private async ask(simulation: Simulation, method: string, ...params: unknown[]): Promise<string> {
    try {
      return await this.evm<string>(method, ...params);
    } catch (error) {
      const { ruling, isFaithful } = simulation;
      const status = isFaithful ? await this.statusOf(error, simulation) : undefined;
      if (status !== undefined) throw simulationError(status);
      throw ruling === undefined ? error : reword(error, (message) => withFailedPayments(message, ruling));
    }
  }

  /** The mirror's name for a failure that is no revert. Hardhat's error does not tell a halt from an empty revert. */
  private async statusOf(error: unknown, simulation: Simulation): Promise<string | undefined> {
    if ((revertData(error) ?? "0x") !== "0x") return undefined;
    const { message } = error as Error;
    if (/requires at least \d+ gas|gas cost .*exceeds the gas limit/.test(message)) return "INSUFFICIENT_GAS";
    return haltStatusOf((simulation.ruling ?? (await this.rules.observe(simulation.call, simulation))).outerFrame);
  }

  /** Bisects for the gas with which the call succeeds, and makes every payment that it makes with all the gas. */
  private async searchGas(simulation: Simulation): Promise<bigint> {
    await this.run(simulation);
    const { call, ruling: best } = simulation;
    const used = best?.outerFrame?.gasUsed ?? 0n;
    let [tooLow, enough] = [max(used, TRANSFER_GAS) - 1n, BigInt(call.gas)];
    while (enough - tooLow > ESTIMATE_PRECISION) {
      // Each try is a traced run, and the answer is seldom far above the gas that was used.
      const gas = min((tooLow + enough) / 2n, tooLow + tooLow / 8n + 2n * (tooLow - used + 1n));
      const attempt = { ...call, gas: toQuantity(gas) };
      const { halt, outerFrame, failedPayments } = await this.rules[best ? "judge" : "observe"](attempt, simulation);
      const losesPayment = failedPayments.length > (best?.failedPayments.length ?? 0);
      if (halt === undefined && outerFrame?.outcome === "success" && !losesPayment) enough = gas;
      else tooLow = gas;
    }
    return enough;
  }
}
