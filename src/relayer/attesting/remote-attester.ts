import { z } from "zod";

import { httpTransport } from "../../chain/http-transport";
import { fieldOf } from "../../sdk/errors";
import { type Endpoint, parseEndpoint } from "../../sdk/http";
import { addressText } from "../http/fields";
import {
  type AttestationAnswer,
  attestationAnswerSchema,
  type AttestationRequest,
  type AttesterClient,
  toJson,
} from "./requests";

const MAX_ANSWER_BYTES = 64 * 1024;

/** So that one wrong header cannot take an attester out of the quorum for long. */
const MAX_RETRY_AFTER_MS = 120_000;

const identitySchema = z.object({ address: addressText });

/** A `goliath-bridge attest` somewhere else. */
export class RemoteAttester implements AttesterClient {
  private readonly endpoints: Record<"address" | "attest", Endpoint>;
  /** Its last failure, if that came with a `Retry-After`. Until then it is not asked, and fails the same way. */
  private rest: { error: Error; untilMs: number } | undefined;

  constructor(
    readonly label: string,
    { url, token }: { url: string; token?: string },
    private readonly options: { timeoutMs: number; signal: AbortSignal },
  ) {
    const endpoint = (path: string): Endpoint => {
      const target = new URL(url);
      target.pathname = `${target.pathname.replace(/\/$/, "")}/v1/${path}`;
      // The config has checked the URL.
      return parseEndpoint(target.href, token) as Endpoint;
    };
    this.endpoints = { address: endpoint("id"), attest: endpoint("sign") };
  }

  async address(): Promise<string> {
    return (await this.post(this.endpoints.address, {}, identitySchema)).address;
  }

  async attest(request: AttestationRequest): Promise<AttestationAnswer> {
    const answer = await this.post(this.endpoints.attest, toJson(request), attestationAnswerSchema);
    return "refusal" in answer ? { ...answer, refusal: this.endpoints.attest.redact(answer.refusal) } : answer;
  }

  private async post<Answer>(endpoint: Endpoint, body: unknown, schema: z.ZodType<Answer>): Promise<Answer> {
    const { timeoutMs, signal } = this.options;
    if (this.rest && Date.now() < this.rest.untilMs) throw this.rest.error;
    const {
      status,
      body: json,
      retryAfterMs,
    } = await httpTransport(timeoutMs)(endpoint, body, signal, MAX_ANSWER_BYTES);
    const answer = schema.safeParse(json);
    if (answer.success) return answer.data;
    const error = new Error(`HTTP ${status}: ${endpoint.redact(fieldOf(json, "message") ?? "no answer")}`);
    if (retryAfterMs !== undefined)
      this.rest = { error, untilMs: Date.now() + Math.min(retryAfterMs, MAX_RETRY_AFTER_MS) };
    throw error;
  }
}
