import { type Signer, Wallet } from "ethers";
import { z } from "zod";

import { privateKeyField } from "../files/fields";
import { fieldOf } from "../sdk/errors";

function isSigner(value: unknown): value is Signer {
  return ["getAddress", "signTransaction"].every((method) => typeof fieldOf(value, method) === "function");
}

/** A private key, or any ethers `Signer`, whose key then need not be in this process. */
export const signerField = z.custom<string | Signer>().transform((value, context): Signer => {
  if (isSigner(value)) return value;
  const key = privateKeyField.safeParse(value);
  if (key.success) return new Wallet(key.data);
  context.addIssue(value === undefined ? "missing" : "expected a private key of 64 hex digits, or an ethers Signer");
  return z.NEVER;
});
