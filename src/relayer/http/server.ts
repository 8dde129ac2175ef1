import type { Socket } from "node:net";

import fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { z } from "zod";

import { API_ERROR_STATUS } from "../../sdk/api-types";
import { type Context, messageOf } from "../context";
import { ConfigError, describeIssues } from "../files/read-text";
import { ApiError } from "./api-error";

const REQUEST_TIMEOUT_MS = 15_000;

export type Server = ReturnType<typeof withZod>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Fastify's type is named from this
function withZod(app: FastifyInstance) {
  return app.withTypeProvider<ZodTypeProvider>();
}

function toApiError(error: FastifyError | ApiError, bodyLimit: number): ApiError | undefined {
  if (error instanceof ApiError) return error;
  const { statusCode = 500 } = error;
  if (statusCode === 413) return new ApiError("PAYLOAD_TOO_LARGE", `body: over ${bodyLimit} bytes`);
  if (statusCode === 415) return new ApiError("UNSUPPORTED_MEDIA_TYPE", "body: send it as application/json");
  if (error.code === "FST_ERR_BAD_URL") return new ApiError("VALIDATION_ERROR", "url: it has a malformed escape");
  return statusCode < 500 ? new ApiError("VALIDATION_ERROR", `body: ${error.message}`) : undefined;
}

function refuse(reply: FastifyReply, { code, message }: ApiError): FastifyReply {
  return reply.status(API_ERROR_STATUS[code]).send({ error: code, message });
}

/** For a request so broken that Node gives up before any route sees it. */
function refuseOnSocket(error: NodeJS.ErrnoException, socket: Socket): void {
  if (!socket.writable || error.code === "ECONNRESET") return void socket.destroy();
  const message =
    error.code === "HPE_HEADER_OVERFLOW" ? "the URL or the headers are too long" : "malformed or too slow";
  const body = JSON.stringify({ error: "VALIDATION_ERROR", message: `request: ${message}` });
  const headers = `Content-Type: application/json\r\nContent-Length: ${body.length}\r\nConnection: close`;
  socket.end(`HTTP/1.1 400 Bad Request\r\n${headers}\r\n\r\n${body}`, () => socket.destroy());
}

/** A Fastify server that validates with zod, and answers every failure with `{ error, message }`. */
export function createServer({ log }: Context, options: { bodyLimit: number; trustedProxies?: string[] }): Server {
  const { bodyLimit, trustedProxies = [] } = options;
  const handle = (error: FastifyError | ApiError, route: string | undefined, reply: FastifyReply): FastifyReply => {
    const refusal = toApiError(error, bodyLimit);
    if (refusal) return refuse(reply, refusal);
    // Input has been validated by now, so what is left is a node or the database failing.
    log.warn({ route, error: messageOf(error) }, "request failed");
    return refuse(reply, new ApiError("SERVICE_UNAVAILABLE", "A node or the database is not answering: try again"));
  };

  const app = fastify({
    bodyLimit,
    trustProxy: trustedProxies.length > 0 && trustedProxies,
    requestTimeout: REQUEST_TIMEOUT_MS,
    forceCloseConnections: true,
    return503OnClosing: false,
    clientErrorHandler: refuseOnSocket,
    frameworkErrors: (error, _request, reply) => void handle(error, undefined, reply),
  });
  app.removeContentTypeParser("text/plain");
  app.setValidatorCompiler<z.ZodType>(({ schema, httpPart }) => (input: unknown) => {
    const result = schema.safeParse(input);
    if (result.success) return { value: result.data };
    const problems = describeIssues(result.error).replace(
      /Invalid input: expected string, received array/g,
      "expected one value",
    );
    const isWhole = result.error.issues.some(({ path }) => path.length === 0);
    return { error: new ApiError("VALIDATION_ERROR", isWhole ? `${httpPart}: ${problems}` : problems) };
  });
  // Answers are typed by their schemas when they are compiled. Checking each again would only cost time.
  app.setSerializerCompiler(() => (answer) => JSON.stringify(answer));
  app.setErrorHandler<FastifyError>((error, request, reply) => handle(error, request.routeOptions.url, reply));
  return withZod(app);
}

/** Call after the rate limiter is registered, so that unknown paths count too. */
export function refuseUnknownPaths(app: Server, isLimited = false): void {
  app.setNotFoundHandler(isLimited ? { preHandler: app.rateLimit() } : {}, (_request, reply) =>
    refuse(reply, new ApiError("NOT_FOUND", "No such route: GET / lists them")),
  );
}

/** Resolves with the server's URL. */
export async function listen(
  app: Server,
  name: string,
  { host, port }: { host: string; port: number },
): Promise<string> {
  try {
    return await app.listen({ host, port });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE")
      throw new ConfigError(`Port ${port}, for the ${name}, is taken: free it or choose another`);
    throw new ConfigError(`The ${name} cannot listen on ${host}:${port}: ${code ?? messageOf(error)}`);
  }
}
