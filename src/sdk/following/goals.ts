import { ZeroAddress } from "ethers";

import { type Hex, isSameAddress } from "../../amounts";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import { ChainKind } from "../chains";
import { type DepositEvent, type LogEntry, parseDepositEvent, parseWithdrawEvent, type WithdrawEvent } from "../events";
import { topicOf } from "../lean-interface";
import type { Lane } from "../validation/order";
import type { LogFilter } from "./log-scan";
import { topicOfAddress } from "./outcomes";
import type { RpcTransaction } from "./submission";

/** What a request to a wallet is meant to bring about on chain. */
export interface Goal {
  name: "transfer" | "approval";
  sender: Hex;
  /** What the wallet was asked to call. */
  target: Hex;
  /** The log that shows it. Only a plain transfer of XCN to the public bridge's wallet has none. */
  log?: { filter: LogFilter; matches(log: LogEntry): boolean };
  /** For a transfer: whose funds left, if the log is that of any transfer through the same bridge. */
  payerIn?(log: LogEntry): Hex | undefined;
  /** Whether a transaction of the sender that succeeded has done it, even with no such log. */
  isDoneBy?(transaction: RpcTransaction): boolean;
}

/** A transfer as its bridge will log it. */
export interface Departure extends Lane {
  sender: Hex;
  token: Hex;
  /** What is taken: the fee included, and the dust left out. */
  gross: bigint;
  recipient: Hex;
  /** For a withdrawal by intent: where its plain transfer goes. */
  payee?: Hex;
}

export function transferGoal(
  { source, dest, sender, token, gross, recipient, payee }: Departure,
  isPublic: boolean,
): Goal {
  if (payee && isPublic) {
    const isDoneBy: Goal["isDoneBy"] = ({ to, value }) => isSameAddress(to, payee) && BigInt(value) === gross;
    return { name: "transfer", sender, target: payee, isDoneBy };
  }
  const event = topicOf(source.kind === ChainKind.Eth ? "Deposit" : "Withdraw");
  const filter = { address: source.bridge, topics: [event, null, topicOfAddress(token), topicOfAddress(sender)] };
  const matches = (log: LogEntry): boolean => {
    if (!fits(log, filter)) return false;
    const logged = departureIn(source.kind, log);
    const isToDest = !("destinationChainId" in logged) || logged.destinationChainId === BigInt(dest.chainId);
    return isToDest && logged.amount === gross && logged.destinationAddress === (payee ? ZeroAddress : recipient);
  };
  const payerIn: Goal["payerIn"] = (log) =>
    fits(log, { ...filter, topics: [event] }) ? departureIn(source.kind, log).sender : undefined;
  return { name: "transfer", sender, target: source.bridge, log: { filter, matches }, payerIn };
}

function departureIn(chain: ChainKind, log: LogEntry): DepositEvent | WithdrawEvent {
  return chain === ChainKind.Eth ? parseDepositEvent([log]) : parseWithdrawEvent([log]);
}

/** An allowance of at least `amount`, or of zero. A user can edit the figure in their wallet. */
export function approvalGoal(sender: Hex, spender: Hex, { to: token }: EvmUnsignedTransaction, amount: bigint): Goal {
  const filter = { address: token, topics: [topicOf("Approval"), topicOfAddress(sender), topicOfAddress(spender)] };
  const isEnough = (value: bigint): boolean => (amount === 0n ? value === 0n : value >= amount);
  const matches = (log: LogEntry): boolean => fits(log, filter) && log.data.length === 66 && isEnough(BigInt(log.data));
  return {
    name: "approval",
    sender,
    target: token,
    log: { filter, matches },
    isDoneBy: ({ to }) => isSameAddress(to, token),
  };
}

function fits(log: LogEntry, { address, topics }: LogFilter): boolean {
  return isSameAddress(log.address, address) && topics.every((topic, i) => topic === null || topic === log.topics[i]);
}
