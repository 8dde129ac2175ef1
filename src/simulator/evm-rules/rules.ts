import { isAccountNumber, isSystemAddress, NEW_ACCOUNT_GAS } from "../../amounts/goliath-facts";
import type { Accounts } from "../accounts";
import type { Evm } from "../evm";
import type { JsonObject } from "../json-rpc";
import { type Execution, type Frame, isKept } from "./frames";
import { mayPayOrCreate } from "./reach";
import { type StandIn, type StandIns, type StateOverrides, withStandIns } from "./stand-ins";

/** What creating an account takes from the payment to it: the transaction's own, or one that a contract makes. */
export interface CreationGas {
  outer: bigint;
  inner: bigint;
}

/**
 * Mainnet takes 645,700 to 800,000. A contract's payment is charged the most, so that a budget that passes here passes
 * there. A plain transfer is charged the least, since the relay tells wallets that 800,000 covers the whole of it.
 */
export const CREATION_GAS: CreationGas = { outer: 645_700n, inner: NEW_ACCOUNT_GAS };

const MAX_CREATIONS = 50;

/** Each run finds at least one more recipient. Only addresses that are made from the gas left would never end. */
const MAX_RUNS = 2 * MAX_CREATIONS;

/** A call or a transaction in the EVM's terms, with its addresses in lower case. */
export interface EvmCall extends JsonObject {
  to: string | undefined;
  data: string;
  value: string;
  gas: string;
}

/** Where and how a call is tried. */
export interface Trial {
  block: unknown;
  overrides: StateOverrides;
  /** Zero lets the payment through for Ethereum's gas. */
  creationGas: CreationGas;
}

/** A rule that a transaction broke. */
export interface Violation {
  /** Consensus's name for it. */
  status: string;
  explanation: string;
}

/** What Goliath would do with a call. */
export interface Ruling {
  /** With these in place, Hardhat's EVM does the same, unless there is a `halt`. */
  standIns: StandIns;
  /** Set if the whole transaction halts. */
  halt: Violation | undefined;
  /** The payments that fail while the transaction goes on. */
  failedPayments: Violation[];
  /** Whether an account's creation is charged for, which Hardhat's own estimate would miss. */
  chargesCreation: boolean;
  createsContract: boolean;
  /** The transaction's own frame. Absent if the EVM refuses to run it. */
  outerFrame: Frame | undefined;
}

type RecipientKind = "system" | "requiresSignature" | "missingNumber" | "new" | "ordinary";

interface Payment {
  frame: Frame;
  address: string;
  kind: RecipientKind;
  /** What creating the recipient takes from this payment, if it is the first. */
  creationGas: bigint;
}

function violationOf({ frame, address, kind, creationGas }: Payment): Violation {
  switch (kind) {
    case "system":
      return {
        status: "INVALID_CONTRACT_ID",
        explanation: `Value was sent to ${address}, a system address (0x0 to 0x2ee). On Goliath that halts the whole transaction, and nothing can catch it.`,
      };
    case "requiresSignature":
      return {
        status: "INVALID_SIGNATURE",
        explanation: `Value was sent to ${address}, which must sign what it receives. On Goliath that halts the call that made the payment.`,
      };
    case "missingNumber":
      return {
        status: "INVALID_ALIAS_KEY",
        explanation: `Value was sent to ${address}. On Goliath an address with 12 leading zero bytes is an account number, and there is no account 0.0.${BigInt(address)}.`,
      };
    default:
      return {
        status: "INSUFFICIENT_GAS",
        explanation: `${address} does not exist yet. On Goliath creating it takes up to ${creationGas} gas from the payment, which forwarded ${frame.gas}. Forward more: transfer() and send() never can.`,
      };
  }
}

/** The rules that Goliath's consensus has inside the EVM, and Ethereum does not. It finds what they do by dry runs. */
export class EvmRules {
  constructor(
    private readonly evm: Evm,
    private readonly accounts: Accounts,
  ) {}

  /** True if what is remembered shows that no rule can touch the call. Most of a test's requests end here. */
  isKnownToSpare({ to, data, value }: EvmCall): boolean {
    if (to === undefined || (value !== "0x0" && !this.accounts.isRememberedAsPayable(to))) return false;
    const code = this.accounts.rememberedCodeOf(to);
    return code !== undefined && !mayPayOrCreate(code, data);
  }

  /** False only if no rule can touch the call. It is quick, where `judge` is not. */
  async mayApplyTo({ to, data, value }: EvmCall, block: unknown): Promise<boolean> {
    if (to === undefined || mayPayOrCreate(await this.accounts.codeOf(to), data)) return true;
    return value !== "0x0" && (await this.kindOf(to, block)) !== "ordinary";
  }

  /** What the call does with no rules. */
  async observe(call: EvmCall, { block, overrides }: Omit<Trial, "creationGas">): Promise<Ruling> {
    return rulingOn(await this.evm.trace(call, block, overrides), [], new Map());
  }

  /** Runs the call again each time that it pays another address that needs a stand-in, since that may change its path. */
  async judge(call: EvmCall, trial: Trial): Promise<Ruling> {
    const standIns = new Map<string, StandIn>();
    /** New addresses whose stand-in the transaction would notice: it looks at their code, or creates a contract there. */
    const watched = new Set<string>();
    for (let run = 1; ; run++) {
      const execution = await this.evm.trace(call, trial.block, withStandIns(trial.overrides, standIns));
      const payments = await this.paymentsIn(execution, trial);
      for (const address of execution.inspected) watched.add(address);
      for (const { createdAddress } of execution.frames) if (createdAddress !== undefined) watched.add(createdAddress);

      let isSettled = true;
      for (const { address, kind, creationGas } of run < MAX_RUNS ? payments : []) {
        const isCharged = kind === "new" && creationGas > 0n && !watched.has(address);
        const needsStandIn = isCharged || kind === "missingNumber" || kind === "requiresSignature";
        if (needsStandIn === standIns.has(address)) continue;
        isSettled = false;
        if (needsStandIn) standIns.set(address, isCharged ? { creationGas } : "fails");
        else standIns.delete(address);
      }
      if (isSettled) {
        const ruling = rulingOn(execution, payments, standIns);
        return { ...ruling, halt: haltOf(execution, payments, standIns, BigInt(call.gas)) };
      }
    }
  }

  private async kindOf(address: string, block: unknown): Promise<RecipientKind> {
    if (isSystemAddress(address)) return "system";
    if (await this.accounts.requiresSignature(address)) return "requiresSignature";
    if (await this.accounts.exists(address, block)) return "ordinary";
    return isAccountNumber(address) ? "missingNumber" : "new";
  }

  /** The payments that some rule is about. */
  private async paymentsIn({ frames }: Execution, { block, overrides, creationGas }: Trial): Promise<Payment[]> {
    const payments: Payment[] = [];
    const existing = new Set(Object.keys(overrides).filter((address) => !isSystemAddress(address)));
    for (const frame of frames) {
      const { paidAddress: address, createdAddress, parent } = frame;
      if (createdAddress !== undefined) existing.add(createdAddress);
      if (address === undefined || existing.has(address)) continue;
      const kind = await this.kindOf(address, block);
      if (kind === "ordinary" || (kind === "new" && isKept(frame))) existing.add(address);
      if (kind !== "ordinary")
        payments.push({ frame, address, kind, creationGas: creationGas[parent ? "inner" : "outer"] });
    }
    return payments;
  }
}

function rulingOn({ frames }: Execution, payments: Payment[], standIns: StandIns): Ruling {
  return {
    standIns,
    halt: undefined,
    failedPayments: payments
      .filter(({ frame, address }) => standIns.has(address) && frame.outcome !== "success")
      .map(violationOf),
    chargesCreation: payments.some(({ kind, creationGas }) => kind === "new" && creationGas > 0n),
    createsContract: frames.some((frame) => frame.createdAddress !== undefined && isKept(frame)),
    outerFrame: frames[0],
  };
}

function haltOf(
  { frames }: Execution,
  payments: Payment[],
  standIns: StandIns,
  gasLimit: bigint,
): Violation | undefined {
  let gasLeft = gasLimit - (frames[0]?.gasUsed ?? 0n);
  for (const payment of payments) {
    const { frame, address, kind, creationGas } = payment;
    if (kind === "system") return violationOf(payment);
    if (standIns.has(address)) {
      if (frame.parent === undefined && frame.outcome !== "success") return violationOf(payment);
      // A stand-in can fail a payment, but cannot halt the payer. One that carries on takes the transaction with it.
      const payer = kind === "requiresSignature" ? frame.parent : undefined;
      if (payer !== undefined && (payer.parent === undefined || payer.outcome === "success"))
        return violationOf(payment);
    } else if (kind === "new") {
      // With no stand-in to take the gas, the payment cannot fail alone.
      const available = frame.gas < gasLeft ? frame.gas : gasLeft;
      if (available < creationGas) return violationOf({ ...payment, frame: { ...frame, gas: available } });
      gasLeft -= creationGas;
    }
  }

  const created = [
    ...frames.filter(({ createdAddress, parent }) => createdAddress !== undefined && parent !== undefined),
    ...payments.filter(({ kind }) => kind === "new").map(({ frame }) => frame),
  ].filter(isKept).length;
  if (created <= MAX_CREATIONS) return undefined;
  return {
    status: "MAX_CHILD_RECORDS_EXCEEDED",
    explanation: `The transaction creates ${created} accounts or contracts. On Goliath more than ${MAX_CREATIONS} halt the whole transaction.`,
  };
}

/** The status name of a call that ended for want of gas or on a bad opcode. */
export function haltStatusOf(frame: Frame | undefined): string | undefined {
  if (frame?.outcome === "outOfGas") return "INSUFFICIENT_GAS";
  return frame?.outcome === "halt" ? "CONTRACT_EXECUTION_EXCEPTION" : undefined;
}

/** Adds to the message of a revert the payments that failed in it, which are its likely cause. */
export function withFailedPayments(message: string, { failedPayments }: Ruling): string {
  return [message, ...new Set(failedPayments.map(({ explanation }) => `A payment failed. ${explanation}`))].join("\n");
}
