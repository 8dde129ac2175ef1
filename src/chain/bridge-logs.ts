import { AbiCoder, Interface, keccak256, toBeHex, ZeroAddress } from "ethers";

import { bridgeLockAbi, bridgeMintAbi } from "../sdk/abis.generated";
import { HOLD_REASONS } from "../sdk/bridge-contract";
import { type ChainName, chainNameOf } from "../sdk/chains";
import { nonceOfTransferId } from "../sdk/nonce";
import type { RpcLog } from "./chain";
import type { ChainConfig } from "./chain-config";
import { keyOf } from "./transfer-key";

/** What a destination chain logged about a transfer. */
export interface Outcome {
  chain: ChainName;
  blockNumber: number;
  logIndex: number;
  /** Null until the log is final. */
  blockTime: number | null;
  txHash: string;
  key: string;
  /** The last three are the owner's: a hold is voided, any use of a nonce is freed, and an unused one is retired. */
  kind: "paid" | "held" | "returned" | "forwarded" | "voided" | "freed" | "retired";
  /** What was paid, held, sent back or sent on, and to whom. Null for the owner's corrections. */
  token: string | null;
  amount: bigint | null;
  recipient: string | null;
  holdReason: string | null;
  releaseTime: number | null;
}

const OUTCOME_KINDS: Partial<Record<string, Outcome["kind"]>> = {
  FinTransfer: "paid",
  TransferHeld: "held",
  TransferReturned: "returned",
  TransferForwarded: "forwarded",
  HoldVoided: "voided",
  NonceFreed: "freed",
  NonceRetired: "retired",
};

const EVENTS = new Interface([
  ...bridgeLockAbi.filter(({ type }) => type === "event"),
  ...bridgeMintAbi.filter((item) => item.type === "event" && item.name === "Withdraw"),
]);

const WANTED = new Map(
  ["Deposit", "Withdraw", "FeeCharged", ...Object.keys(OUTCOME_KINDS)].map((name) => {
    const event = EVENTS.getEvent(name);
    if (event === null) throw new Error(`The bridge has no ${name} event`);
    return [event.topicHash, event];
  }),
);

export const TOPICS = [...WANTED.keys()];

/** The node's answer lacks a log, which lies at or after `sinceBlock`. */
export class MissingLog extends Error {
  constructor(
    message: string,
    readonly sinceBlock: number,
  ) {
    super(message);
  }
}

export interface Place {
  blockNumber: number;
  blockHash: string;
  txHash: string;
  logIndex: number;
}

type Position = Pick<Place, "blockNumber" | "logIndex">;

/** Orders logs as their chain does. */
export function byPosition(a: Position, b: Position): number {
  return a.blockNumber - b.blockNumber || a.logIndex - b.logIndex;
}

/** A `Deposit` or a `Withdraw`, with what the logs after it add. */
export interface Departure extends Place {
  transferId: string;
  nonce: bigint;
  token: string;
  sender: string;
  recipient: string;
  gross: bigint;
  fee: bigint;
  blockTime: number;
  /** The key of the transfer that it gives back. */
  returnOf: string | null;
  /** For the second leg of a transfer between two remote chains: the key of the first. */
  forwardOf: string | null;
}

export type Arrival = Omit<Outcome, "blockTime"> & Place;

/** The events' fields. Each event has only some of them. */
interface Fields {
  0: string;
  token: string;
  sender: string;
  destinationAddress: string;
  amount: bigint;
  timestamp: bigint;
  nonce: bigint;
  fee: bigint;
  originChain: bigint;
  originNonce: bigint;
  returnNonce?: bigint;
  onwardNonce?: bigint;
  tokenAddress?: string;
  recipient?: string;
  reason?: bigint;
  releaseAt?: bigint;
}

export function placeOf(log: RpcLog): Place {
  return {
    blockNumber: Number(log.blockNumber),
    blockHash: log.blockHash.toLowerCase(),
    txHash: log.transactionHash.toLowerCase(),
    logIndex: Number(log.logIndex),
  };
}

function departureOf(place: Place, fields: Fields): Departure {
  return {
    ...place,
    transferId: fields[0],
    nonce: nonceOfTransferId(fields[0]),
    token: fields.token.toLowerCase(),
    sender: fields.sender.toLowerCase(),
    recipient: fields.destinationAddress.toLowerCase(),
    gross: fields.amount,
    fee: 0n,
    blockTime: Number(fields.timestamp),
    returnOf: null,
    forwardOf: null,
  };
}

function paymentOf(kind: Outcome["kind"], fields: Fields): Omit<Arrival, keyof Place | "chain" | "key" | "kind"> {
  const isPayout = kind === "paid" || kind === "held";
  return {
    token: isPayout ? (fields.tokenAddress ?? fields.token).toLowerCase() : null,
    amount: isPayout ? fields.amount : null,
    recipient: fields.recipient?.toLowerCase() ?? null,
    holdReason: HOLD_REASONS[Number(fields.reason)] ?? null,
    releaseTime: fields.releaseAt === undefined ? null : Number(fields.releaseAt),
  };
}

/** The id hashes the fee too, so it shows whether `FeeCharged` was left out. What a bridge sends has a log that says why. */
function checkComplete({ chainId, bridge }: ChainConfig, departure: Departure): void {
  const { transferId, nonce, token, sender, recipient, gross, fee, returnOf, forwardOf, blockNumber } = departure;
  const types = ["uint256", "uint160", "uint160", "uint160", "uint160", "uint256", "uint256"];
  const content = AbiCoder.defaultAbiCoder().encode(types, [chainId, bridge, token, sender, recipient, gross, fee]);
  const expectedId = toBeHex(((BigInt(keccak256(content)) >> 64n) << 64n) | nonce, 32);
  if (expectedId !== transferId || (sender === bridge && (returnOf ?? forwardOf) === null)) {
    throw new MissingLog(`A log of transfer ${transferId} is missing from block ${blockNumber}`, blockNumber);
  }
}

/** Sorts a bridge's logs into the transfers that left its chain and those that reached it, each in the chain's order. */
export function decodeLogs(
  chain: ChainConfig,
  logs: readonly RpcLog[],
): { departures: Departure[]; arrivals: Arrival[] } {
  const departures = new Map<bigint, Departure>();
  const arrivals: Arrival[] = [];
  const placed = logs.map((log) => ({ log, place: placeOf(log) }));
  placed.sort((a, b) => byPosition(a.place, b.place));

  for (const { log, place } of placed) {
    const event = WANTED.get(log.topics[0]?.toLowerCase() ?? "");
    if (event === undefined) continue;
    const fields = EVENTS.decodeEventLog(event, log.data, log.topics) as unknown as Fields;
    const kind = OUTCOME_KINDS[event.name];
    if (kind !== undefined) {
      const origin = chainNameOf(Number(fields.originChain));
      // A chain that this release does not know is not served, but a return to it is still a complete transfer.
      const key = origin === undefined ? "" : keyOf(origin, fields.originNonce);
      const arrival = { ...place, ...paymentOf(kind, fields), chain: chain.name, key, kind };
      const startedNonce = fields.returnNonce ?? fields.onwardNonce;
      if (startedNonce !== undefined) {
        const started = departures.get(startedNonce);
        if (!started) {
          throw new MissingLog(
            `The start of a ${kind} transfer is missing from block ${place.blockNumber}`,
            place.blockNumber,
          );
        }
        started[kind === "returned" ? "returnOf" : "forwardOf"] = key;
        Object.assign(arrival, { token: started.token, amount: started.gross, recipient: started.recipient });
      }
      if (key !== "") arrivals.push(arrival);
    } else if (event.name === "FeeCharged") {
      const charged = departures.get(fields.nonce);
      if (charged) charged.fee = fields.fee;
    } else {
      const departure = departureOf(place, fields);
      departures.set(departure.nonce, departure);
    }
  }
  for (const departure of departures.values()) checkComplete(chain, departure);
  return { departures: [...departures.values()], arrivals };
}

export function needsIntent({ recipient }: Departure): boolean {
  return recipient === ZeroAddress;
}
