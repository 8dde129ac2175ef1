import { type Hex, isSameAddress, toAmount, ValidationError } from "../../amounts";
import { quote } from "../../amounts/errors";
import type { Network } from "../deployment";
import { fieldOf, TransferError } from "../errors";
import { checkedAddress } from "../network";
import { parsePrefixedAddress, type PrefixedAddress, toPrefixedAddress } from "../prefixed-address";
import { laneOf } from "../validation/order";
import type { Departure } from "./goals";
import type { Submission } from "./submission";

const VERSION = 1;

/** All that `resume` needs to follow a transfer. It is plain JSON, and holds no secret. Store it whole. */
export interface TransferTicket extends Submission {
  version: typeof VERSION;
  chainId: number;
  bridge: Hex;
  token: PrefixedAddress;
  /** What is taken from the sender, as decimal text of base units. */
  amount: string;
  sender: PrefixedAddress;
  recipient: PrefixedAddress;
  /** For a withdrawal by intent. `boundTo` is the transaction that the API has been told of. */
  intent?: { id: string; payee: Hex; boundTo?: Hex };
}

export function writeTicket(departure: Departure, submission: Submission, intentId?: string): TransferTicket {
  const { source, dest, token, gross, sender, recipient, payee } = departure;
  return {
    version: VERSION,
    chainId: source.chainId,
    bridge: source.bridge,
    token: toPrefixedAddress(source.kind, token),
    amount: String(gross),
    sender: toPrefixedAddress(source.kind, sender),
    recipient: toPrefixedAddress(dest.kind, recipient),
    ...(intentId !== undefined && payee && { intent: { id: intentId, payee } }),
    ...submission,
  };
}

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isText = (value: unknown): boolean => typeof value === "string";

/** The fields that no other parser checks. */
const FIELDS: Partial<Record<keyof TransferTicket, (value: unknown) => boolean>> = {
  amount: (value) => isText(value) && /^\d+$/.test(value as string),
  afterBlock: isCount,
  afterBlockHash: isText,
  minNonce: isCount,
  nonce: (value) => value === undefined || isCount(value),
  originTxHash: (value) => value === undefined || isText(value),
  twins: (value) => value === undefined || Array.isArray(value),
  intent: (value) => value === undefined || isText(fieldOf(value, "id")),
};

export function invalidTicket(problem: string): ValidationError {
  const advice = "Pass what send() resolved to, or what the sent step gave";
  return new ValidationError(`Invalid ticket: ${problem}. ${advice}`, "INVALID_ARGUMENT");
}

/** Checks a ticket that has been through storage, and gives the transfer that it describes. */
export function readTicket(network: Network, ticket: TransferTicket): Departure {
  const version = fieldOf(ticket, "version");
  if (version !== VERSION) {
    throw invalidTicket(
      isCount(version) ? `its version ${quote(version)} is not this package's` : `got ${quote(ticket)}`,
    );
  }
  for (const [field, isValid] of Object.entries(FIELDS)) {
    if (!isValid(fieldOf(ticket, field))) throw invalidTicket(`its ${field} is ${quote(fieldOf(ticket, field))}`);
  }
  const sender = parsePrefixedAddress(ticket.sender, "ticket.sender");
  const recipient = parsePrefixedAddress(ticket.recipient, "ticket.recipient");
  const lane = laneOf(network, sender.chain, recipient.chain);
  const { name, chainId, bridge } = lane.source;
  if (ticket.chainId !== chainId || !isSameAddress(checkedAddress(ticket.bridge, "ticket.bridge"), bridge)) {
    const message = `The ticket is for ${ticket.bridge} on chain ${quote(ticket.chainId)}, and this network's bridge on ${name} is ${bridge} on chain ${chainId}`;
    throw new TransferError(message, "DEPLOYMENT_MISMATCH");
  }
  return {
    ...lane,
    sender: sender.address,
    token: parsePrefixedAddress(ticket.token, "ticket.token").address,
    gross: toAmount(ticket.amount),
    recipient: recipient.address,
    payee: ticket.intent && checkedAddress(ticket.intent.payee, "ticket.intent.payee"),
  };
}
