import { createHash, timingSafeEqual } from "node:crypto";

import { API_PREFIX } from "../api/paths";
import type { Context } from "../context";
import { ApiError } from "../http/api-error";
import { createServer, refuseUnknownRoutes, type Server } from "../http/server";
import type { HealthCheck } from "../watch/health";
import { registerMonitoring } from "../watch/monitoring-routes";
import { attestationRequestSchema, type AttesterClient, toJson } from "./requests";

/** A full batch in which every transfer has an intent with the longest signature. */
const BODY_LIMIT = 4 * 2 ** 20;

function isSameSecret(a: string, b: string): boolean {
  const hash = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(hash(a), hash(b));
}

/** What `goliath-bridge attest` serves to relayers. */
export function createAttesterServer(
  context: Context,
  attester: AttesterClient,
  health: HealthCheck,
  token: string | undefined,
): Server {
  const app = createServer(context, { bodyLimit: BODY_LIMIT });
  refuseUnknownRoutes(app);
  registerMonitoring(app, context, health);
  app.get("/", () => ({ service: "goliath-bridge-attester", health: `${API_PREFIX}/health`, sign: "/v1/sign" }));

  app.addHook("onRequest", ({ method, headers }, _reply, done) => {
    const isAllowed =
      method !== "POST" || token === undefined || isSameSecret(headers.authorization ?? "", `Bearer ${token}`);
    done(isAllowed ? undefined : new ApiError("UNAUTHORIZED", "The bearer token is missing or wrong"));
  });
  app.post("/v1/id", async () => ({ address: await attester.address() }));
  app.post("/v1/sign", { schema: { body: attestationRequestSchema } }, async ({ body }) => {
    const answer = await attester.attest(body);
    const isRefused = "refusal" in answer;
    context.metrics.attestations.inc({ attester: attester.label, result: isRefused ? "refused" : "signed" });
    if (isRefused) context.log.info({ kind: body.kind, reason: answer.refusal }, "refused to sign");
    return toJson(answer);
  });
  return app;
}
