import { type Signer, Wallet } from "ethers";
import { z } from "zod";

import { privateKeyField } from "../files/fields";
import { tryParse } from "../files/read-text";
import { fieldOf } from "../sdk/errors";
import { CheckedSigner, type KeyHolder, type Probed } from "./checked-signer";
import { type RemoteKey, remoteKeySchema, RemoteSigner } from "./remote-signer";

/** A private key, any ethers `Signer`, or a remote signer. With the last two the key need not be in this process. */
export type KeySource = string | Signer | RemoteKey;

/** A key that is ready to sign. */
export type Key = Signer & Probed;

/**
 * @param label The field's name, by which errors call the key.
 * @param use What a `Signer` will be asked for.
 */
export function signerField(label: string, use: "signTransaction" | "signTypedData"): z.ZodType<Key, KeySource> {
  return z.custom<KeySource>().transform((value, context): Key => {
    if (["getAddress", use].every((method) => typeof fieldOf(value, method) === "function")) {
      return new CheckedSigner(label, value as KeyHolder);
    }
    if (fieldOf(value, "signer") !== undefined) {
      const remote = tryParse(remoteKeySchema, value);
      if (remote.success) return new CheckedSigner(label, new RemoteSigner(remote.data));
      for (const issue of remote.error.issues) context.addIssue({ ...issue });
      return z.NEVER;
    }
    const key = privateKeyField.safeParse(value);
    if (key.success) return new Wallet(key.data);
    const expected = "expected a private key of 64 hex digits, an ethers Signer or a remote signer";
    context.addIssue(value === undefined ? "missing" : expected);
    return z.NEVER;
  });
}
