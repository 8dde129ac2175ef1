import { randomUUID } from "node:crypto";

import { Interface, recoverAddress, toQuantity, type TypedDataDomain, TypedDataEncoder, zeroPadBytes } from "ethers";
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

function digestOf(signed: SignedIntent, domain: TypedDataDomain): string {
  return TypedDataEncoder.hash(domain, XCN_WITHDRAW_INTENT_TYPES, signed);
}

function signerOf(digest: string, signature: string): string | undefined {
  try {
    return recoverAddress(digest, signature).toLowerCase();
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

/** Whether the sender signed this, with its key or through ERC-1271. It throws if the chain cannot be asked. */
export async function checkSignature(goliath: Chain, signed: SignedIntent): Promise<SignatureVerdict> {
  const { senderAddress, signature } = signed;
  const digest = digestOf(signed, intentDomain(goliath.config.chainId));
  const signer = signerOf(digest, signature);
  if (signer === senderAddress) return "valid";
  if (
    signer &&
    mistakenDomains(goliath).some((domain) => signerOf(digestOf(signed, domain), signature) === senderAddress)
  ) {
    return "wrongDomain";
  }
  if (await goliath.hasCode(senderAddress)) {
    return (await isApprovedByContract(goliath, signed, digest)) ? "valid" : "mismatch";
  }
  if (signature.length > ECDSA_HEX_LENGTH) return "undeployed";
  return signer === undefined ? "malformed" : "mismatch";
}

/** Whether funds sent to an address would be lost. The first release's contracts do not know system addresses. */
export async function isReservedRecipient(goliath: Chain, recipient: string): Promise<boolean> {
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
    digest: digestOf(signed, intentDomain(goliathChainId)),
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
