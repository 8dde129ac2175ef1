import { API_PREFIX } from "../api/paths";
import { errorSchema, healthSchema } from "../api/schemas";
import type { Context } from "../context";
import type { Server } from "../http/server";
import type { HealthCheck } from "./health";

/** Health and metrics, under the API's prefix where apps look, and at the root where monitors do. */
export function registerMonitoring(app: Server, { metrics }: Context, health: HealthCheck): void {
  for (const prefix of [API_PREFIX, ""]) {
    const hide = prefix === "";
    const response = { 200: healthSchema, "4xx": errorSchema, 503: healthSchema };
    app.get(
      `${prefix}/health`,
      { schema: { operationId: "getHealth", summary: "Whether to use the bridge", hide, response } },
      async (_request, reply) => {
        const answer = await health.read();
        return reply.status(answer.status === "healthy" ? 200 : 503).send(answer);
      },
    );
    app.get(
      `${prefix}/metrics`,
      { schema: { operationId: "getMetrics", summary: "Prometheus metrics", hide } },
      async (_request, reply) => {
        await health.read();
        return reply.type(metrics.registry.contentType).send(await metrics.registry.metrics());
      },
    );
  }
}
