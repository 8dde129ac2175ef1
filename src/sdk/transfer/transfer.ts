import { BridgeError, type Hex } from "../../amounts";
import type { ApiClient } from "../api/create-api-client";
import { type BridgeConfig, connect } from "../connection";
import { amend, fieldOf, printable, TransferError } from "../errors";
import { invalidTicket, readTicket, type TransferTicket } from "../following/ticket";
import { withDeadline } from "../waiting";
import { isHash } from "../wallets/answers";
import { rpcOfSigner } from "../wallets/open-wallet";
import { depart, type Trail } from "./depart";
import { follow, type Follower, followHash } from "./follow";
import { type Plan, prepare } from "./prepare";
import type { Report, Resumable, ResumeOptions, ResumeResult, SendOptions, TransferResult } from "./transfer-types";

/** The details of an error after which there is nothing to resume, unless it says that the transfer may yet be sent. */
const NEVER_LEFT = ["revertedTxHash", "replacementTxHash", "droppedBatchId"];

export interface Client {
  config: BridgeConfig;
  api: ApiClient;
}

/** One call of `send`, `resume` or `transfer`. */
interface Run extends Client {
  trail: Trail & { minedIn?: Hex };
  report: Report;
  signal: AbortSignal;
}

export function send(client: Client, options: SendOptions): Promise<TransferTicket> {
  return run(client, options, async (each) => (await leave(each, options)).ticket);
}

export function resume(client: Client, given: Resumable, options: ResumeOptions = {}): Promise<ResumeResult> {
  return run(client, options, async (each) => {
    const ticket = unwrap(given);
    if (isHash(ticket)) return followHash(followerOf(each, options), (each.trail.minedIn = ticket));
    readTicket(each.config.network, ticket);
    return follow(followerOf(each, options), (each.trail.ticket = ticket));
  });
}

export function transfer(client: Client, options: SendOptions): Promise<TransferResult> {
  return run(client, options, async (each) => {
    const { plan, ticket } = await leave(each, options);
    return { validated: plan.validated, ...(await follow(followerOf(each, options), ticket)) };
  });
}

async function leave(
  { config, api, trail, report, signal }: Run,
  options: SendOptions,
): Promise<{ plan: Plan; ticket: TransferTicket }> {
  const plan = await prepare(config, api, options, signal);
  report({ step: "validated", validated: plan.validated });
  try {
    return { plan, ticket: await plan.sender.memory.inTurn(signal, () => depart(plan, trail, report)) };
  } catch (error) {
    if (trail.ticket?.originTxHash) throw error;
    // The wallet gave no answer. Unless it refused, the transfer may turn up, and must not be taken for a later one.
    if (trail.ticket && fieldOf(fieldOf(error, "details"), "mayHaveBeenSent"))
      plan.sender.memory.remember(trail.ticket);
    else trail.ticket = undefined;
    throw error;
  }
}

function followerOf({ config, api, report, signal }: Run, { signer }: ResumeOptions): Follower {
  return { connection: connect(config, signal), api, walletRpc: signer && rpcOfSigner(signer), report, signal };
}

function unwrap(given: Resumable): TransferTicket | Hex {
  if (isHash(given)) return given;
  let value: unknown = given;
  try {
    if (typeof given === "string") value = JSON.parse(given);
  } catch {
    throw invalidTicket("it is neither JSON nor a transaction's hash");
  }
  const ticket = fieldOf(value, "ticket") ?? value;
  const hash = fieldOf(ticket, "originTxHash");
  return fieldOf(ticket, "version") === undefined && isHash(hash) ? hash : (ticket as TransferTicket);
}

async function run<Result>(
  client: Client,
  options: ResumeOptions,
  work: (run: Run) => Promise<Result>,
): Promise<Result> {
  const trail: Run["trail"] = {};
  const report: Report = (progress) => {
    if (progress.step === "mined") trail.minedIn = progress.originTxHash;
    options.onProgress?.(progress);
  };
  try {
    return await withDeadline(options ?? {}, (signal) => work({ ...client, trail, report, signal }));
  } catch (error) {
    throw withTrail(error, trail);
  }
}

/** Marks an error that came after the funds left, so that nobody takes it for a reason to send again. */
function withTrail(cause: unknown, { ticket, minedIn }: Run["trail"]): unknown {
  if (!ticket && !minedIn) return cause;
  // Anything else was thrown by the caller's `onProgress`.
  const error =
    cause instanceof BridgeError
      ? (cause as BridgeError)
      : new TransferError(`Stopped by ${printable(String(cause))}`, "ABORTED", {}, { cause });
  const hasFailed = NEVER_LEFT.some((detail) => detail in error.details);
  if ("strayTxHash" in error.details || (hasFailed && !error.details.mayHaveBeenSent)) return error;

  const originTxHash = hasFailed ? undefined : (minedIn ?? ticket?.originTxHash);
  const details = { ...(ticket && { ticket }), ...(ticket?.intent && { intentId: ticket.intent.id }) };
  if (!originTxHash) return amend(error, details);
  return amend(error, { ...details, originTxHash }, `It was sent in transaction ${printable(originTxHash)}`);
}
