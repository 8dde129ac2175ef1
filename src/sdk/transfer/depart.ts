import { ZeroAddress } from "ethers";

import { BridgeError, type Hex } from "../../amounts";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import { createEvmBuilder } from "../builder/create-evm-builder";
import { type Departure, transferGoal } from "../following/goals";
import type { Submission } from "../following/submission";
import { type TransferTicket, writeTicket } from "../following/ticket";
import { PLAIN_TRANSFER_GAS, TOKEN_TRANSFER_GAS } from "../gas-budgets";
import { refusesToBatch, sendBatch } from "../wallets/batch";
import { type Approval, approve, planApprovals } from "./approvals";
import { checkGasMoney, demand, type Outlay, readFunds } from "./funds";
import type { Plan } from "./prepare";
import { estimateLimit, prompt } from "./prompt";
import { afterTwins, findPending, readStanding } from "./sender";
import type { Report } from "./transfer-types";
import { bindIntent, type OpenIntent, openIntent } from "./withdraw-by-intent";

/** The ticket of what has left or may have, which every later error must carry. */
export interface Trail {
  ticket?: TransferTicket;
}

/** Approves or signs as needed, and resolves once the wallet has taken the transfer. */
export async function depart(plan: Plan, trail: Trail, report: Report): Promise<TransferTicket> {
  const { api, sender, order, validated, batching } = plan;
  const { network, isPublic } = sender.connection;
  const builder = createEvmBuilder({ network, chain: order.source.kind });
  const gross = order.amount - validated.dust;
  const { approvals, coinRpc } = await checkFunds(plan, gross, (amount) => builder.buildApproval(order.token, amount));

  if (batching && approvals.length > 0) {
    const calls = [...approvals.map(({ transaction }) => transaction), builder.buildTransfer(validated)];
    const ask = (): Promise<unknown> => sendBatch(sender.wallet, batching, calls);
    try {
      return await submit(plan, { gross, ask, isBatch: true }, trail, report);
    } catch (error) {
      if (!(error instanceof BridgeError) || trail.ticket?.originTxHash || error.details.mayHaveBeenSent) throw error;
      if (!refusesToBatch(error.cause)) throw error;
      trail.ticket = undefined;
    }
  }
  if ((approvals.length > 0 || plan.isByIntent) && !plan.isGasSponsored) {
    await checkGasMoney(sender, coinRpc, await outlayOf(plan, gross, approvals.length));
  }
  for (const approval of approvals) await approve(sender, approval, gross, report);

  if (plan.isByIntent) report({ step: "signing" });
  const intent = plan.isByIntent ? await openIntent(sender, { api, isPublic, order, amountRpc: gross }) : undefined;
  const transaction = intent?.transaction ?? builder.buildTransfer(validated);
  const gas = await estimateLimit(sender, transaction);
  return submit(
    plan,
    { gross, intent, ask: (nonce) => sender.wallet.send(transaction, { gas, nonce }) },
    trail,
    report,
  );
}

/** Refuses a transfer that the sender cannot pay for, before any prompt, and says which approvals it needs. */
async function checkFunds(
  { sender, order, validated, approval }: Plan,
  gross: bigint,
  buildApproval: (amount: bigint) => EvmUnsignedTransaction,
): Promise<{ approvals: Approval[]; coinRpc: bigint }> {
  const { address } = sender;
  const { position, unsettled } = await readStanding(sender);
  const { balance, coinRpc, allowance } = await readFunds(sender, order.token, position);
  const earlier = unsettled.filter(({ token }) => token === validated.params.token);
  const total = (tickets: TransferTicket[]): bigint => tickets.reduce((sum, { amount }) => sum + BigInt(amount), 0n);
  // A proposal may never be executed, so only what is sure to come first is taken off the balance.
  const spent = total(await findPending(sender, earlier, position));
  const purpose = spent === 0n ? "" : ", counting its transfers that are not mined yet";

  if (order.token === ZeroAddress) {
    demand(address, "the chain's coin", coinRpc, spent + gross + order.nativeFee, purpose);
    return { approvals: [], coinRpc };
  }
  demand(address, order.token, balance, spent + gross, purpose);
  demand(address, "the chain's coin", coinRpc, order.nativeFee);
  const state = { needed: gross, allowance, promised: total(earlier), approval };
  return { approvals: await planApprovals(sender, buildApproval, state), coinRpc };
}

/** For a transfer that cannot be built or estimated before its approval or its intent. */
async function outlayOf({ sender, order, isByIntent }: Plan, gross: bigint, approvals: number): Promise<Outlay> {
  if (!isByIntent) return { approvals, gasLimit: TOKEN_TRANSFER_GAS, valueRpc: order.nativeFee };
  const { bridge: to, chainId } = order.source;
  const gasLimit = sender.connection.isPublic
    ? PLAIN_TRANSFER_GAS
    : await estimateLimit(sender, { to, data: "0x", value: gross, chainId });
  return { approvals, gasLimit, valueRpc: gross };
}

interface Request {
  gross: bigint;
  intent?: OpenIntent;
  isBatch?: boolean;
  ask(this: void, nonce: number): Promise<unknown>;
}

async function submit(
  plan: Plan,
  { gross, intent, isBatch, ask }: Request,
  trail: Trail,
  report: Report,
): Promise<TransferTicket> {
  const { api, sender, order } = plan;
  const { isPublic } = sender.connection;
  const departure: Departure = { ...order, gross, payee: intent?.transaction.to };
  const ticketOf = (submission: Submission): TransferTicket => writeTicket(departure, submission, intent?.intentId);

  const { position, unsettled } = await readStanding(sender);
  const equal = unsettled.filter((earlier) => logsAlike(earlier, ticketOf(position)));
  const asked = { ...afterTwins(position, equal), ...(isBatch && { isBatch }) };
  report({ step: "sending", ticket: ticketOf(asked) });
  const sent = await prompt(sender, transferGoal(departure, isPublic), asked, () => {
    trail.ticket = ticketOf(asked);
    return ask(position.minNonce);
  });

  const ticket = (trail.ticket = ticketOf(sent));
  const originTxHash = sent.originTxHash as Hex;
  sender.memory.remember(ticket);
  try {
    report({ step: "sent", originTxHash, ticket: ticketOf(sent) });
  } finally {
    // Even if the caller's handler threw: the public server pays nothing that is not bound. A contract's answer may be
    // a proposal's id, and an intent can be bound only once, so that waits until the transfer is mined.
    if (ticket.intent && (sender.kind !== "contract" || sent.isRelayed)) {
      await bindIntent(
        api,
        { intentId: ticket.intent.id, senderAddress: sender.address, originTxHash },
        isPublic,
        sender.signal,
      );
      ticket.intent.boundTo = originTxHash;
    }
  }
  return ticket;
}

/** Whether the bridge logs the same for both. The log of a withdrawal by intent has no recipient. */
function logsAlike(a: TransferTicket, b: TransferTicket): boolean {
  const keyOf = ({ token, amount, recipient, intent }: TransferTicket): string =>
    `${token} ${amount} ${intent ? "" : recipient}`;
  return keyOf(a) === keyOf(b);
}
