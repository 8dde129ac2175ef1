import { randomUUID } from "node:crypto";

import {
  concat,
  dataSlice,
  getBytes,
  Interface,
  keccak256,
  Signature,
  toQuantity,
  type TypedDataDomain,
  TypedDataEncoder,
  zeroPadBytes,
} from "ethers";
import { ecdsaRecover } from "secp256k1";
import { z } from "zod";

import { MAX_UINT128, rpcAmountToTinyxcn, tinyxcnToRpcAmount } from "../../amounts";
import { isSystemAddress } from "../../amounts/goliath-facts";
import type { Chain } from "../../chain/chain";
import { PUBLIC_MAINNET, PUBLIC_TESTNET } from "../../sdk/deployment";
import { intentDomain, XCN_WITHDRAW_INTENT_TYPES } from "../../sdk/intent";
import { isExecutionFailure } from "../../sdk/node-faults";
import { addressText, unitsText } from "../http/fields";
import type { Intent } from "../store/schema";

const ERC1271 = new Interface(["function isValidSignature(bytes32 hash, bytes signature) view returns (bytes4)"]);

/** The whole word, because it starts with the function's selector: a contract that echoes its calldata must not pass. */
const ERC1271_APPROVAL = zeroPadBytes("0x1626ba7e", 32);

/** Enough for a passkey wallet, and a bound on what a stranger's contract can make the node do. */
const ERC1271_GAS = 1_000_000;
const ECDSA_HEX_LENGTH = 2 + 65 * 2;

// PostgreSQL cannot store a NUL, and neither database a lone surrogate.
const shortText = z.string().regex(/^[^\p{Cc}\p{Cs}]{1,128}$/u, "expected 1 to 128 printable characters");

/** An intent as an app posts it, and as the relayer passes it on to an attester. */
export const signedIntentSchema = z.object({
  senderAddress: addressText,
  recipientAddress: addressText,
  amountAtomic: unitsText(MAX_UINT128),
  idempotencyKey: shortText,
  deadline: z.int().nonnegative(),
  nonce: shortText,
  signature: z.string().regex(/^0x([\da-fA-F]{2}){0,4096}$/, "expected hex of up to 4,096 bytes"),
});

export type SignedIntent = z.output<typeof signedIntentSchema>;

export type SignatureVerdict = "valid" | "malformed" | "mismatch" | "wrongDomain" | "undeployed";

// Strangers post intents, and ethers would take ten milliseconds to turn a wrong one down. So each domain is hashed once,
// and keys are recovered by the native library.
const ENCODER = TypedDataEncoder.from(XCN_WITHDRAW_INTENT_TYPES);
const domainHashes = new Map<string, string>();

function digestOf(structHash: string, domain: TypedDataDomain): string {
  const key = JSON.stringify(domain);
  const domainHash = domainHashes.get(key) ?? TypedDataEncoder.hashDomain(domain);
  domainHashes.set(key, domainHash);
  return keccak256(concat(["0x1901", domainHash, structHash]));
}

function signerOf(digest: string, signature: string): string | undefined {
  try {
    const { r, s, yParity } = Signature.from(signature);
    const publicKey = ecdsaRecover(getBytes(concat([r, s])), yParity, getBytes(digest), false);
    return dataSlice(keccak256(publicKey.subarray(1)), 12);
  } catch {
    return undefined;
  }
}

/** The domains that a wallet on the wrong network, or an app that names the contract, would sign in. */
function mistakenDomains({ config }: Chain): TypedDataDomain[] {
  const chainIds = [PUBLIC_MAINNET, PUBLIC_TESTNET].flatMap(({ ethereum, goliath }) => [
    ethereum.chainId,
    goliath.chainId,
  ]);
  return [...chainIds.map(intentDomain), { ...intentDomain(config.chainId), verifyingContract: config.bridge }];
}

async function isApprovedByContract(goliath: Chain, signed: SignedIntent, digest: string): Promise<boolean> {
  const data = ERC1271.encodeFunctionData("isValidSignature", [digest, signed.signature]);
  try {
    const call = { to: signed.senderAddress, data, gas: toQuantity(ERC1271_GAS) };
    return (await goliath.rpc.call<string>("eth_call", [call, "latest"])).toLowerCase().startsWith(ERC1271_APPROVAL);
  } catch (error) {
    // A revert is the account's "no". Anything else is the node's failure.
    if (isExecutionFailure(error)) return false;
    throw error;
  }
}

/** What the sender's own key settles, with no call to the chain. Undefined if that key did not sign. */
function checkKeySignature(goliath: Chain, signed: SignedIntent): "valid" | "wrongDomain" | undefined {
  const structHash = ENCODER.hash(signed);
  const isSignedIn = (domain: TypedDataDomain): boolean =>
    signerOf(digestOf(structHash, domain), signed.signature) === signed.senderAddress;
  if (isSignedIn(intentDomain(goliath.config.chainId))) return "valid";
  return mistakenDomains(goliath).some(isSignedIn) ? "wrongDomain" : undefined;
}

/**
 * Whether the sender signed this, with its key or through ERC-1271. It throws if the chain cannot be asked.
 *
 * @param beforeAsking Hears of each call to the chain, and may throw to prevent it.
 */
export async function checkSignature(
  goliath: Chain,
  signed: SignedIntent,
  beforeAsking?: (method: "eth_getCode" | "eth_call") => void,
): Promise<SignatureVerdict> {
  const byKey = checkKeySignature(goliath, signed);
  if (byKey !== undefined) return byKey;
  const { senderAddress, signature } = signed;
  const digest = digestOf(ENCODER.hash(signed), intentDomain(goliath.config.chainId));
  beforeAsking?.("eth_getCode");
  if (await goliath.hasCode(senderAddress)) {
    beforeAsking?.("eth_call");
    return (await isApprovedByContract(goliath, signed, digest)) ? "valid" : "mismatch";
  }
  if (signature.length > ECDSA_HEX_LENGTH) return "undeployed";
  return signerOf(digest, signature) === undefined ? "malformed" : "mismatch";
}

/** Whether funds sent to an address would be lost. The first release's contracts do not know system addresses. */
async function isReservedRecipient(goliath: Chain, recipient: string): Promise<boolean> {
  return isSystemAddress(recipient) || goliath.bridge.isReserved(recipient);
}

/** Why an intent may not be paid as things are now, if there is a reason. It throws if the chain cannot be asked. */
export async function objectionTo(goliath: Chain, signed: SignedIntent): Promise<string | undefined> {
  if ((await checkSignature(goliath, signed)) !== "valid") return "its sender did not sign the intent";
  const isReserved = await isReservedRecipient(goliath, signed.recipientAddress);
  return isReserved ? "the intent names a system address, a bridge or a token as recipient" : undefined;
}

export function toIntent(signed: SignedIntent, goliathChainId: number): Intent {
  const { senderAddress: sender, recipientAddress: recipient, ...same } = signed;
  return {
    ...same,
    id: randomUUID(),
    digest: digestOf(ENCODER.hash(signed), intentDomain(goliathChainId)),
    sender,
    recipient,
    valueRpc: tinyxcnToRpcAmount(rpcAmountToTinyxcn(BigInt(signed.amountAtomic))),
    createdAtMs: Date.now(),
    boundTxHash: null,
    operationKey: null,
  };
}

export function toSignedIntent(intent: Intent): SignedIntent {
  const { sender, recipient, amountAtomic, idempotencyKey, deadline, nonce, signature } = intent;
  return {
    senderAddress: sender,
    recipientAddress: recipient,
    amountAtomic,
    idempotencyKey,
    deadline,
    nonce,
    signature,
  };
}
