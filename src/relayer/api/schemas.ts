// The answers' schemas, for the OpenAPI document. Each is held to the type that the SDK's client returns.
import { z } from "zod";

import { chainNameSchema } from "../../chain/chain-config";
import type * as Api from "../../sdk/api-types";
import { API_ERROR_STATUS, OPERATION_STATUSES } from "../../sdk/api-types";
import { CHAIN_NAMES } from "../../sdk/chains";
import { directionOf, pairsOf } from "./directions";

const units = z.string().regex(/^\d+$/).describe("Base units");
const formatted = z.string().regex(/^\d+\.\d+$/);
const address = z.string().regex(/^0x[\da-fA-F]{40}$/);
const hex = z.string().regex(/^0x[\da-f]*$/);
const time = z.iso.datetime();

export const operationSchema = z.object({
  operationId: z.uuid(),
  direction: z.enum(pairsOf(CHAIN_NAMES).map(directionOf)),
  status: z.enum(OPERATION_STATUSES),
  token: z.string(),
  amount: units,
  amountFormatted: formatted,
  fee: z.object({ amount: units, formatted, bps: z.int() }).nullable(),
  outputAmount: units,
  outputAmountFormatted: formatted,
  sender: address,
  recipient: address.nullable(),
  originChainId: z.int(),
  destinationChainId: z.int(),
  originTxHash: hex,
  destinationTxHash: hex.nullable(),
  originConfirmations: z.int(),
  requiredConfirmations: z.int(),
  timestamps: z.object({
    depositedAt: time.nullable(),
    finalizedAt: time.nullable(),
    destinationSubmittedAt: time.nullable(),
    completedAt: time.nullable(),
  }),
  estimatedCompletionTime: time.nullable(),
  holdUntil: time.nullable(),
  error: z.string().nullable(),
  isSameWallet: z.boolean(),
  settlement: z
    .object({
      chainId: z.int(),
      chainName: chainNameSchema,
      tokenSymbol: z.string(),
      tokenAddress: address.nullable(),
      tokenIsNative: z.boolean(),
      amountAtomic: units,
      amountFormatted: formatted,
      txHash: hex,
      completedAt: time,
    })
    .nullable(),
  transferId: hex.optional(),
  originNonce: z.string().optional(),
  originLogIndex: z.int().optional(),
  releaseAt: time.optional().describe("From when a payout that is held for exceeding a rate limit is paid anyway"),
  via: z.object({ chainId: z.int(), txHash: hex.nullable() }).optional(),
}) satisfies z.ZodType<Api.Operation>;

export const historySchema = z.object({
  operations: z.array(operationSchema),
  pagination: z.object({ total: z.int(), limit: z.int(), offset: z.int(), hasMore: z.boolean() }),
}) satisfies z.ZodType<Api.OperationHistory>;

export const feeQuoteSchema = z.object({
  inputAmount: units,
  inputFormatted: formatted,
  feeAmount: units,
  feeFormatted: formatted,
  dustAmount: units.describe("The part of feeAmount that is too small to cross, and stays with the sender"),
  feeBps: z.int(),
  outputAmount: units,
  outputFormatted: formatted,
  token: z.string(),
  estimatedSeconds: z
    .int()
    .describe("From the transfer's block until it is completed, with any withdrawal delay and any wait for finality"),
}) satisfies z.ZodType<Api.FeeQuote>;

const directionLimits = z.object({
  feeBps: z.int(),
  tokens: z.record(
    z.string(),
    z.object({ minAmount: units, minAmountFormatted: formatted, minFee: units, minFeeFormatted: formatted }),
  ),
});

export const limitsSchema = z.object({
  goliathToEthereum: directionLimits,
  ethereumToGoliath: directionLimits,
}) satisfies z.ZodType<Api.Limits>;

const chainHealth = z.object({
  connected: z.boolean(),
  lastBlock: z.int(),
  lastProcessedBlock: z.int(),
  lag: z.int(),
  chainId: z.int().optional(),
  bridge: address.optional(),
  lastProcessedBlockHash: hex.nullable().optional(),
});

export const healthSchema = z.object({
  status: z.enum(["healthy", "unhealthy"]),
  version: z.string(),
  chains: z.object({ ethereum: chainHealth, goliath: chainHealth }).catchall(chainHealth),
  relayer: z.object({ pendingOperations: z.int(), lastProcessedAt: time.nullable() }),
  problems: z.array(z.string()).optional(),
  warnings: z.array(z.string()).optional(),
}) satisfies z.ZodType<Api.Health>;

const lane = { origin: chainNameSchema, destination: chainNameSchema };

const tokenBacking = z.object({
  symbol: z.string(),
  decimals: z.int().describe("Of every amount here, on whichever chain"),
  address: address.nullable().describe("On Ethereum. Null for ETH"),
  balance: units.nullable().describe("BridgeLock's balance. Null if the token refuses to say"),
  owed: units.describe("The sum of each chain's outstanding, lockedElsewhere, inFlight and heldPayouts"),
  chains: z.array(
    z.object({
      chain: chainNameSchema,
      address: address.nullable().describe("Null for the chain's coin"),
      outstanding: units.describe("Bridged to the chain and still there, with the payouts that are held there"),
      heldPayouts: units,
      reserve: units.nullable().describe("The coin that the bridge has for payouts. Null for a minted token"),
    }),
  ),
  lockedElsewhere: units.describe("Locked for chains that this relayer does not serve"),
  inFlight: units.describe("Sent, less fees, and not yet accepted by the next chain"),
  heldPayouts: units.describe("On Ethereum"),
  limits: z.array(
    z.object({
      ...lane,
      routeId: z.int(),
      isOpen: z.boolean().describe("Whether both ends have the route open"),
      capacity: units,
      available: units.describe("What can be paid at once. It grows back to capacity evenly over windowSeconds"),
      windowSeconds: z.int(),
    }),
  ),
});

export const overviewSchema = z.object({
  health: healthSchema,
  chains: z.array(
    z.object({
      name: chainNameSchema,
      chainId: z.int(),
      bridge: address,
      explorerUrl: z.string().nullable().describe("Has /tx/HASH and /address/ADDRESS. Null for a local chain"),
      isOutboundPaused: z.boolean().describe("No transfer can start on this chain"),
      isInboundPaused: z.boolean().describe("Nothing is paid on this chain"),
    }),
  ),
  halts: z
    .array(z.object({ ...lane, scope: z.enum(["lane", "route"]), token: z.string().nullable(), reason: z.string() }))
    .describe("Transfers that the relayer will not sign until its operator has looked"),
  backing: z
    .object({
      readAt: time,
      blocks: z.partialRecord(chainNameSchema, z.int()).describe("The block of each chain at which the figures hold"),
      isPartial: z.boolean().describe("There were too many unfinished transfers to add them all up"),
      tokens: z.array(tokenBacking),
    })
    .nullable()
    .describe("Null until the relayer has read every chain"),
}) satisfies z.ZodType<Api.Overview>;

export const latestSchema = z.object({
  operations: z.array(operationSchema),
}) satisfies z.ZodType<Api.LatestOperations>;

export const indexSchema = z.object({
  service: z.string(),
  version: z.string(),
  endpoints: z.record(z.string(), z.string()),
}) satisfies z.ZodType<Api.ServiceIndex>;

export const intentReceiptSchema = z.object({
  intentId: z.uuid(),
  relayerWalletAddress: address,
  expiresAt: time,
}) satisfies z.ZodType<Api.IntentReceipt>;

export const intentBindingSchema = z.object({
  intentId: z.uuid(),
  originTxHash: hex,
}) satisfies z.ZodType<Api.IntentBinding>;

const attested = { chainId: z.int(), bridge: address, signatureData: hex };

export const attestationSchema = z.object({
  ...attested,
  payload: z.object({
    destinationNonce: z.string(),
    originChain: z.int(),
    originNonce: z.string(),
    tokenAddress: address,
    amount: units,
    recipient: address,
    feeRecipient: z.string(),
  }),
}) satisfies z.ZodType<Api.Attestation>;

export const tokenAttestationSchema = z.object({
  ...attested,
  metadata: z.object({ token: z.string(), name: z.string(), symbol: z.string(), decimals: z.int() }),
}) satisfies z.ZodType<Api.TokenAttestation>;

export const errorSchema = z
  .object({ error: z.enum(Object.keys(API_ERROR_STATUS)), message: z.string() })
  .describe("A refusal: branch on `error`, since `message` may be reworded");

/** A route's answers: its own, and the error envelope. */
export function answers<Schema extends z.ZodType>(schema: Schema): { 200: Schema; "4xx": z.ZodType; 503: z.ZodType } {
  return { 200: schema, "4xx": errorSchema, 503: errorSchema };
}
