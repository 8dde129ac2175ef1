import cors from "@fastify/cors";
import rateLimit from "@fastify/rate-limit";
import swagger from "@fastify/swagger";
import { jsonSchemaTransform } from "fastify-type-provider-zod";

import type { Quorum } from "../attesting/quorum";
import { CallBudget } from "../call-budget";
import type { RelayerConfig } from "../config";
import type { Context } from "../context";
import { ApiError } from "../http/api-error";
import { BurstSpreader, clientOf } from "../http/clients";
import { createServer, refuseUnknownRoutes, type Server } from "../http/server";
import { HealthCheck, VERSION } from "../watch/health";
import { registerMonitoring } from "../watch/monitoring-routes";
import type { OverdueWatch } from "../watch/overdue";
import { CallAllowance } from "./call-allowance";
import { IntentRegistry } from "./intent-registry";
import { EXPLORER_PATHS, PATHS } from "./paths";
import { registerAttestationRoutes } from "./routes/attestations";
import { registerExplorerRoutes } from "./routes/explorer";
import { registerExplorerPage } from "./routes/explorer-page";
import { registerFeeRoutes } from "./routes/fees";
import { registerIntentRoutes } from "./routes/intents";
import { registerOperationRoutes } from "./routes/operations";
import { answers, indexSchema } from "./schemas";
import { Terms } from "./terms";

const BODY_LIMIT = 16 * 1024;
const PREFLIGHT_CACHE_SECONDS = 7_200;

/** The public REST API. Every replica serves all of it. */
export async function createApiServer(
  context: Context,
  config: RelayerConfig,
  quorum: Quorum,
  overdue: OverdueWatch,
): Promise<Server> {
  const { rateLimit: limit, trustedProxies, maxUnusedIntents, explorer } = config.api;
  const app = createServer(context, {
    bodyLimit: BODY_LIMIT,
    trustedProxies,
    headers: { "access-control-allow-origin": "*" },
  });

  // Before the limiter, so that a browser can read a 429 and a preflight is not counted.
  await app.register(cors, {
    origin: "*",
    methods: ["GET", "HEAD", "POST"],
    exposedHeaders: ["Retry-After"],
    maxAge: PREFLIGHT_CACHE_SECONDS,
    strictPreflight: false,
  });
  if (limit) {
    await app.register(rateLimit, {
      global: false,
      max: limit.max,
      timeWindow: limit.windowSeconds * 1000,
      errorResponseBuilder: (_request, { after }) =>
        new ApiError("RATE_LIMIT_EXCEEDED", `Too many requests: wait ${after}`),
    });
    app.addHook("onRequest", app.rateLimit());
    const spreader = new BurstSpreader(limit);
    app.addHook("onRequest", (request) => spreader.wait(clientOf(request)));
  }
  await app.register(swagger, {
    openapi: { openapi: "3.1.0", info: { title: "goliath-bridge", version: VERSION } },
    transform: jsonSchemaTransform,
  });
  refuseUnknownRoutes(app);

  app.get(
    "/",
    { schema: { operationId: "getIndex", summary: "The service and its routes", response: answers(indexSchema) } },
    () => ({
      service: "goliath-bridge-backend",
      version: VERSION,
      endpoints: { ...PATHS, ...(explorer && EXPLORER_PATHS) },
    }),
  );
  app.get(PATHS.openapi, { schema: { operationId: "getOpenApi", summary: "This document" } }, () => app.swagger());

  const terms = new Terms(context);
  const allowance = new CallAllowance(new CallBudget(context, "requests"));
  registerOperationRoutes(app, context, overdue);
  registerFeeRoutes(app, context, terms);
  registerIntentRoutes(app, context, new IntentRegistry(context, terms, allowance, maxUnusedIntents));
  registerAttestationRoutes(app, context, quorum, allowance);
  const health = new HealthCheck(context, config, overdue);
  registerMonitoring(app, context, health);
  if (explorer) {
    registerExplorerRoutes(app, context, config, health, overdue);
    registerExplorerPage(app);
  }
  return app;
}
