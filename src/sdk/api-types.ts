// The REST API's answers. Amounts are decimal text of base units (XCN always has 18 decimals); times are ISO-8601 UTC.
import type { ChainName } from "./chains";

type Spoke = Uppercase<Exclude<ChainName, "ethereum">>;

/** The public bridge has `ETHEREUM_TO_GOLIATH` and `GOLIATH_TO_ETHEREUM`; a deployment may add other chains. */
export type Direction = `ETHEREUM_TO_${Spoke}` | `${Spoke}_TO_ETHEREUM` | `${Spoke}_TO_${Spoke}`;

export const OPERATION_STATUSES = [
  "CONFIRMING",
  "AWAITING_RELAY",
  "PROCESSING_DESTINATION",
  "COMPLETED",
  "DELAYED",
  "FAILED",
  "EXPIRED",
] as const;

/** `COMPLETED`, `FAILED` and `EXPIRED` are final. A transfer that was returned to its sender is `EXPIRED`. */
export type OperationStatus = (typeof OPERATION_STATUSES)[number];

export interface Settlement {
  chainId: number;
  chainName: ChainName;
  tokenSymbol: string;
  /** Null for the chain's coin. */
  tokenAddress: string | null;
  tokenIsNative: boolean;
  amountAtomic: string;
  amountFormatted: string;
  txHash: string;
  completedAt: string;
}

export interface Operation {
  /** A UUID, which stays the same when the database is rebuilt. */
  operationId: string;
  direction: Direction;
  status: OperationStatus;
  token: string;
  /** Gross, in the origin's decimals. */
  amount: string;
  amountFormatted: string;
  /** `bps` is the route's rate, even where the minimum fee applies. */
  fee: { amount: string; formatted: string; bps: number } | null;
  /** Net, in the destination's decimals. */
  outputAmount: string;
  outputAmountFormatted: string;
  sender: string;
  /** Null for a plain transfer of XCN that no intent has been matched to. */
  recipient: string | null;
  originChainId: number;
  destinationChainId: number;
  originTxHash: string;
  /** Opaque: the public server may answer with a Hedera id. */
  destinationTxHash: string | null;
  /** Stops rising at `requiredConfirmations`. */
  originConfirmations: number;
  requiredConfirmations: number;
  timestamps: {
    depositedAt: string | null;
    finalizedAt: string | null;
    destinationSubmittedAt: string | null;
    completedAt: string | null;
  };
  /** Null once the operation is over, and while it is `DELAYED`. */
  estimatedCompletionTime: string | null;
  /** The end of the withdrawal delay, if the transfer has one. */
  holdUntil: string | null;
  /** Why the operation is `DELAYED`, `FAILED`, `EXPIRED` or overdue. */
  error: string | null;
  isSameWallet: boolean;
  /** What was paid, once the operation is `COMPLETED`. */
  settlement: Settlement | null;
  /** The `depositId` or `withdrawId`. The public server leaves it out. */
  transferId?: string;
  /** The public server leaves it out. */
  originNonce?: string;
  /** The position of the `Deposit` or `Withdraw` log in its block. The public server leaves it out. */
  originLogIndex?: number;
  /** Only for a payout that is held for exceeding a rate limit: from when it is paid whatever room the limit has. */
  releaseAt?: string;
  /** Only for a transfer between two remote chains: Ethereum, and once there is one, the transaction that sent it on. */
  via?: { chainId: number; txHash: string | null };
}

export interface OperationHistory {
  operations: Operation[];
  pagination: { total: number; limit: number; offset: number; hasMore: boolean };
}

export interface FeeQuote {
  inputAmount: string;
  inputFormatted: string;
  /** The input less the output. */
  feeAmount: string;
  feeFormatted: string;
  /** The part of `feeAmount` that is too small to cross, and stays with the sender. The public bridge leaves it out. */
  dustAmount?: string;
  feeBps: number;
  outputAmount: string;
  outputFormatted: string;
  token: string;
  /** From the transfer's block to its payout, withdrawal delay and finality included. The public bridge leaves it out. */
  estimatedSeconds?: number;
}

export interface DirectionLimits {
  feeBps: number;
  tokens: Record<string, { minAmount: string; minAmountFormatted: string; minFee: string; minFeeFormatted: string }>;
}

export interface Limits {
  goliathToEthereum: DirectionLimits;
  ethereumToGoliath: DirectionLimits;
}

export interface ChainHealth {
  connected: boolean;
  lastBlock: number;
  lastProcessedBlock: number;
  lag: number;
  /** With `bridge`, tells a client which deployment it is talking to. The public server leaves both out. */
  chainId?: number;
  bridge?: string;
  /** A recent block that the relayer has read, by which two chains with one id can be told apart. */
  lastProcessedBlockHash?: string | null;
}

export interface Health {
  status: "healthy" | "unhealthy";
  version: string;
  chains: { ethereum: ChainHealth; goliath: ChainHealth } & Partial<Record<ChainName, ChainHealth>>;
  relayer: { pendingOperations: number; lastProcessedAt: string | null };
  /** Why it is unhealthy. The public server leaves it out. */
  problems?: string[];
  /** What keeps transfers waiting, though the service is healthy. The public server leaves it out. */
  warnings?: string[];
}

export interface ChainOverview {
  name: ChainName;
  chainId: number;
  bridge: string;
  /** Has `/tx/HASH` and `/address/ADDRESS`. Null for a local chain, whose transactions no public site has. */
  explorerUrl: string | null;
  /** No transfer can start on this chain. */
  isOutboundPaused: boolean;
  /** Nothing is paid on this chain. */
  isInboundPaused: boolean;
}

/** Transfers that the relayer will not sign until its operator has looked. */
export interface Halt {
  origin: ChainName;
  destination: ChainName;
  /** Every token in that direction, or one route. */
  scope: "lane" | "route";
  /** A route's symbol, if it is known. */
  token: string | null;
  reason: string;
}

/** A token's form on a chain other than Ethereum. */
export interface ChainBacking {
  chain: ChainName;
  /** Null for the chain's coin. */
  address: string | null;
  /** What has been bridged to the chain and has not left, with the payouts that are held there. */
  outstanding: string;
  heldPayouts: string;
  /** The coin that the bridge has for payouts. Null for a token that is minted. */
  reserve: string | null;
}

/** One direction of a token, and the rate limit of its payouts. */
export interface RouteLimit {
  origin: ChainName;
  destination: ChainName;
  routeId: number;
  /** Whether both ends have it open. */
  isOpen: boolean;
  capacity: string;
  /** What can be paid at once. It grows back to `capacity` evenly over `windowSeconds`. */
  available: string;
  windowSeconds: number;
}

/** What Ethereum has of a token, against what is owed of it. Every amount has `decimals`, on whichever chain. */
export interface TokenBacking {
  symbol: string;
  decimals: number;
  /** On Ethereum. Null for ETH. */
  address: string | null;
  /** BridgeLock's balance. Null if the token refuses to say. */
  balance: string | null;
  /** The sum of each chain's `outstanding`, `lockedElsewhere`, `inFlight` and `heldPayouts`. */
  owed: string;
  chains: ChainBacking[];
  /** Locked for chains that this relayer does not serve. */
  lockedElsewhere: string;
  /** Sent, less fees, and not yet accepted by the next chain. */
  inFlight: string;
  /** On Ethereum. */
  heldPayouts: string;
  limits: RouteLimit[];
}

/** Every token's figures, at one block of each chain. */
export interface Backing {
  readAt: string;
  blocks: Partial<Record<ChainName, number>>;
  /** True if there were too many unfinished transfers to add up, so that `inFlight` and `heldPayouts` lack some. */
  isPartial: boolean;
  tokens: TokenBacking[];
}

export interface Overview {
  health: Health;
  chains: ChainOverview[];
  halts: Halt[];
  /** Null until the relayer has read every chain. */
  backing: Backing | null;
}

export interface LatestOperations {
  /** Newest first. */
  operations: Operation[];
}

export interface ServiceIndex {
  service: string;
  version: string;
  endpoints: Record<string, string>;
}

export interface IntentReceipt {
  intentId: string;
  /** Where to send the XCN: BridgeMint itself. */
  relayerWalletAddress: string;
  expiresAt: string;
}

export interface IntentBinding {
  intentId: string;
  originTxHash: string;
}

/** All that a user needs to call `finTransfer` on the destination. */
export interface Attestation {
  chainId: number;
  bridge: string;
  payload: {
    destinationNonce: string;
    originChain: number;
    originNonce: string;
    tokenAddress: string;
    amount: string;
    recipient: string;
    feeRecipient: string;
  };
  signatureData: string;
}

/** All that anyone needs to call `deployToken` on the destination. */
export interface TokenAttestation {
  chainId: number;
  bridge: string;
  metadata: { token: string; name: string; symbol: string; decimals: number };
  signatureData: string;
}

/** The HTTP status of each `error` in the envelope `{ error, message }`. */
export const API_ERROR_STATUS = {
  /** A field is missing, repeated or malformed. The message starts with the field's name. */
  VALIDATION_ERROR: 400,
  /** The amount is under the minimum, which the message gives. */
  BELOW_MINIMUM: 400,
  /** A new intent's deadline has passed. */
  DEADLINE_EXPIRED: 400,
  /** The bytes are not a signature. */
  SIGNATURE_INVALID: 400,
  /** The sender did not sign these fields. */
  SIGNATURE_MISMATCH: 400,
  /** The sender signed for another of the bridge's chains, or named a verifying contract. */
  SIGNATURE_DOMAIN_REJECTED: 400,
  /** Only from an attester: the bearer token is wrong. */
  UNAUTHORIZED: 401,
  /** The intent or the transfer is someone else's. */
  SENDER_MISMATCH: 403,
  /** The API has no such path. */
  NOT_FOUND: 404,
  /** The transfer is not indexed yet: keep polling. */
  OPERATION_NOT_FOUND: 404,
  /** The intent is unknown, or was deleted after it expired. */
  INTENT_NOT_FOUND: 404,
  /** The `Allow` header lists the methods of this path. */
  METHOD_NOT_ALLOWED: 405,
  /** The intent is bound to another transaction. */
  INTENT_ALREADY_BOUND: 409,
  /** The intent has paid another transaction. */
  INTENT_NOT_PENDING: 409,
  /** Another of the sender's intents has that transaction. */
  DUPLICATE_ORIGIN_TX: 409,
  /** The transfer is unconfirmed, in its withdrawal delay, without an intent, or delivered. */
  NOT_ATTESTABLE: 409,
  /** The intent's deadline passed before any transfer. */
  INTENT_EXPIRED: 410,
  /** The body is over 16 KB. */
  PAYLOAD_TOO_LARGE: 413,
  /** The body is not `application/json`. */
  UNSUPPORTED_MEDIA_TYPE: 415,
  /** Too many requests, with `Retry-After`, or too many unpaid intents. */
  RATE_LIMIT_EXCEEDED: 429,
  /** The smart account is not deployed, or Goliath is not answering. */
  SIGNATURE_VERIFICATION_UNAVAILABLE: 503,
  /** The route is closed, paused or halted. */
  SERVICE_PAUSED: 503,
  /** A node, the database or too many attesters are not answering: try again. */
  SERVICE_UNAVAILABLE: 503,
} as const;

export type ApiErrorCode = keyof typeof API_ERROR_STATUS;
