import type { Accounts } from "./accounts";
import type { Conditions } from "./conditions";
import {
  CREATION_GAS,
  type EvmCall,
  type EvmRules,
  haltStatusOf,
  type Ruling,
  withFailedPayments,
} from "./evm-rules/rules";
import type { PlantedStandIns } from "./evm-rules/stand-ins";
import type { Rpc } from "./json-rpc";
import { minedTransactionHash, revertData, reword } from "./relay-errors";
import type { Original, Replays } from "./replays";
import type { GoliathSettings } from "./settings";

/** BLAKE2's precompile. Called with no input, it fails and takes all the gas, as a halt does. */
const ALWAYS_HALTS = `0x${"09".padStart(40, "0")}`;

const textToHex = (text: string): string => `0x${Buffer.from(text).toString("hex")}`;

function revertReasonOf({ halt, outerFrame }: Ruling): string | undefined {
  const status = halt?.status ?? haltStatusOf(outerFrame);
  return status === undefined ? outerFrame?.revertData : textToHex(status);
}

function explain(error: unknown, ruling: Ruling): unknown {
  const { halt } = ruling;
  if (halt === undefined) return reword(error, (message) => withFailedPayments(message, ruling));
  return reword(error, () => `Transaction halted with ${halt.status}. ${halt.explanation}`);
}

/** Runs transactions under the rules that Goliath has inside the EVM. Calls must not overlap. */
export class Consensus {
  constructor(
    private readonly evm: Rpc,
    private readonly settings: GoliathSettings,
    private readonly conditions: Conditions,
    private readonly accounts: Accounts,
    private readonly rules: EvmRules,
    private readonly standIns: PlantedStandIns,
    private readonly replays: Replays,
  ) {}

  /** Answers with the hash that the client knows. Like Hardhat, it throws if the transaction is mined and fails. */
  async execute(transaction: EvmCall, signed?: Original): Promise<string> {
    if (!this.standIns.isEmpty) await this.standIns.sweep();
    const isSpared = this.conditions.realistic === undefined && this.rules.isKnownToSpare(transaction);
    const ruling = isSpared ? undefined : await this.rulingOn(transaction);
    const isHalted = ruling?.halt !== undefined;

    const record = (innerHash: string, revertReason: string | undefined): string => {
      const hash = signed?.hash ?? innerHash;
      const createsContract = !isHalted && ruling?.createsContract === true;
      const fields = isHalted
        ? { ...signed?.fields, to: transaction.to ?? null, input: transaction.data }
        : signed?.fields;
      const isOrdinary = fields === undefined && !createsContract && revertReason === undefined;
      this.replays.record(innerHash, isOrdinary ? undefined : { hash, fields, createsContract, revertReason });
      return hash;
    };

    try {
      if (ruling !== undefined && !isHalted) await this.standIns.plant(ruling.standIns);
      const sent = isHalted ? { ...transaction, to: ALWAYS_HALTS, data: "0x" } : transaction;
      return record(await this.evm<string>("eth_sendTransaction", sent), ruling && revertReasonOf(ruling));
    } catch (error) {
      const innerHash = minedTransactionHash(error);
      if (innerHash === undefined) throw error;
      const transactionHash = record(innerHash, ruling === undefined ? revertData(error) : revertReasonOf(ruling));
      Object.assign(error as Error, { transactionHash });
      throw ruling === undefined ? error : explain(error, ruling);
    } finally {
      if (ruling?.createsContract === true || !this.settings.evmRules) this.accounts.forgetCode();
      if (!this.standIns.isEmpty) await this.standIns.sweep();
    }
  }

  private async rulingOn(transaction: EvmCall): Promise<Ruling | undefined> {
    const trial = { block: "pending", overrides: {}, creationGas: CREATION_GAS };
    // The realistic network needs to know what any transaction does, for its receipt.
    const isRealistic = this.conditions.realistic !== undefined;
    if (!this.settings.evmRules) return isRealistic ? this.rules.observe(transaction, trial) : undefined;
    const needsTrial = isRealistic || (await this.rules.mayApplyTo(transaction, trial.block));
    return needsTrial ? this.rules.judge(transaction, trial) : undefined;
  }
}
