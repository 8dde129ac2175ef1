import { id, toBeHex } from "ethers";

import { keyOf } from "../../../src/chain/transfer-key";
import { nonceOf } from "../../../src/sdk/nonce";

export const [ALICE, BOB, TOKEN, BRIDGED] = [0xa1, 0xb0, 0x70, 0x71].map((byte) => toBeHex(byte, 20));
export const LANE = { origin: "ethereum", destination: "goliath" };

/** The largest amount that the contracts carry. A float would lose its last 23 digits. */
export const HUGE = 2n ** 128n - 1n;

export function transfer(sequence, { routeId = 1, ...fields } = {}) {
  const nonce = nonceOf(routeId, sequence);
  return {
    ...LANE,
    key: keyOf(fields.origin ?? LANE.origin, nonce),
    nonce,
    transferId: id(`transfer ${nonce}`),
    txHash: id(`transaction ${nonce}`),
    logIndex: 0,
    blockNumber: 100 + sequence,
    blockTime: 1_000 + sequence,
    isFinal: true,
    symbol: "USDC",
    token: TOKEN,
    decimals: 6,
    destinationToken: BRIDGED,
    destinationDecimals: 6,
    gross: HUGE,
    fee: 1n,
    feeBps: 25,
    output: HUGE - 1n,
    sender: ALICE,
    recipient: BOB,
    needsIntent: false,
    holdEndTime: null,
    awaitsFinality: false,
    returnOf: null,
    finalChain: null,
    finalToken: null,
    finalDecimals: null,
    forwardOf: null,
    ...fields,
  };
}

export function outcome({ key, destination, destinationToken, output, recipient, blockNumber }, fields = {}) {
  return {
    chain: destination,
    blockNumber: blockNumber + 100,
    logIndex: 0,
    blockTime: 2_000,
    txHash: id(`payout ${key}`),
    key,
    kind: "paid",
    token: destinationToken,
    amount: output,
    recipient,
    holdReason: null,
    releaseTime: null,
    ...fields,
  };
}

export function intent(name, fields = {}) {
  return {
    id: name,
    digest: id(name),
    sender: ALICE,
    recipient: BOB,
    amountAtomic: `${HUGE}`,
    valueRpc: HUGE,
    idempotencyKey: `'; drop table intents; -- ключ ${name}`,
    deadline: 5_000,
    nonce: "7",
    signature: "0x1234",
    createdAtMs: 1_800_000_000_000,
    boundTxHash: null,
    operationKey: null,
    ...fields,
  };
}

export const CURSOR = {
  chain: "ethereum",
  chainId: 11_155_111,
  bridge: toBeHex(0xbb, 20),
  peers: "goliath",
  nextBlock: 2 ** 33,
  verifiedBlock: 2 ** 33 - 1,
  anchorBlock: 2 ** 33 - 1,
  anchorHash: id("anchor"),
  anchorTime: 1_800_000_000,
  finalizedBlock: -1,
  ledger: null,
  indexedBlock: 2 ** 33 + 10,
  indexedHash: null,
  headBlock: 2 ** 33 + 10,
  headTime: 1_800_000_132,
  polledAtMs: 1_800_000_133_000,
};

export const SUBMISSION = {
  chain: "goliath",
  origin: "ethereum",
  account: ALICE,
  nonce: 9,
  data: "0xabcd",
  gasLimit: 15_000_000n,
  maxFeePerGas: 2n ** 70n + 1n,
  maxPriorityFeePerGas: null,
  txHashes: JSON.stringify([id("sent")]),
  operationKeys: JSON.stringify([transfer(1).key]),
  signedAtMs: 1_800_000_134_000,
};
