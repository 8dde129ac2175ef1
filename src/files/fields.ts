import { SigningKey } from "ethers";
import { z } from "zod";

import { toChecksumAddress } from "../amounts";

/** An address, returned with its checksum. One case throughout is fine; a mixed case must be the checksum. */
export const addressField = z.string().transform((text, context): string => {
  try {
    return toChecksumAddress(text);
  } catch (error) {
    // A key pasted into the wrong field must not come back in the error.
    const isKeyLike = /[\da-f]{64}/i.test(text);
    context.addIssue(
      isKeyLike ? "expected an address, but this is as long as a private key" : (error as Error).message,
    );
    return z.NEVER;
  }
});

/** A private key, with or without `0x`. An error never repeats it. */
export const privateKeyField = z.string().transform((text, context): string => {
  const key = `0x${text.trim().replace(/^0x/i, "").toLowerCase()}`;
  try {
    if (key.length === 66 && SigningKey.computePublicKey(key)) return key;
  } catch {
    // Reported below.
  }
  context.addIssue("expected a private key of 64 hex digits");
  return z.NEVER;
});

function problemWithUrl(text: string): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined || !/^https?:$/.test(url.protocol)) return "expected an http:// or https:// URL";
  // Several would parse as one, whose path takes the others' API keys to the first host.
  if (/\s|[,;]https?:\/\//i.test(text)) return "expected one URL, with no spaces";
  try {
    decodeURIComponent(url.username + url.password);
    return undefined;
  } catch {
    return "write a % in the URL's password as %25";
  }
}

/** An HTTP or HTTPS URL. An error never repeats it, since RPC URLs often hold an API key. */
export const httpUrlField = z
  .string()
  .trim()
  .superRefine((text, context) => {
    const problem = problemWithUrl(text);
    if (problem !== undefined) context.addIssue(problem);
  });

/** What follows `Bearer` in a header. */
export const bearerTokenField = z
  .string()
  .trim()
  .regex(/^[!-~]+$/, "expected ASCII letters, digits and punctuation, with no spaces");
