import type { Socket } from "node:net";

import fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { z } from "zod";

import { messageOf } from "../../amounts/errors";
import { SignerError } from "../../chain/checked-signer";
import { ConfigError, describeIssues, tryParse } from "../../files/read-text";
import { API_ERROR_STATUS } from "../../sdk/api-types";
import type { Context } from "../context";
import { ApiError, TooManyRequests } from "./api-error";

const REQUEST_TIMEOUT_MS = 15_000;
const METHODS = ["GET", "HEAD", "POST"] as const;

type Headers = Record<string, string>;

interface ServerOptions {
  bodyLimit: number;
  trustedProxies?: string[];
  /** For every answer, even to a request that reaches no route. */
  headers?: Headers;
}

export type Server = ReturnType<typeof withZod>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Fastify's type is named from this
function withZod(app: FastifyInstance) {
  return app.withTypeProvider<ZodTypeProvider>();
}

function toApiError(error: FastifyError | ApiError, bodyLimit: number): ApiError | undefined {
  if (error instanceof ApiError) return error;
  const { statusCode = 500 } = error;
  if (error instanceof SignerError) return new ApiError("SERVICE_UNAVAILABLE", error.message);
  if (statusCode === 413) return new ApiError("PAYLOAD_TOO_LARGE", `body: over ${bodyLimit} bytes`);
  if (statusCode === 415) return new ApiError("UNSUPPORTED_MEDIA_TYPE", "body: send it as application/json");
  if (error.code === "FST_ERR_BAD_URL") return new ApiError("VALIDATION_ERROR", "url: it has a malformed escape");
  if (/^FST_ERR_CTP_(EMPTY|INVALID)_JSON_BODY$/.test(error.code)) {
    return new ApiError("VALIDATION_ERROR", "body: expected a JSON object, with no field called __proto__");
  }
  return statusCode < 500 ? new ApiError("VALIDATION_ERROR", `body: ${error.message}`) : undefined;
}

/** The query parser makes an array of a parameter that comes twice. */
function repeatedParameter(query: object, { issues }: z.ZodError): string | undefined {
  const isRefused = (name: string): boolean => issues.some(({ path }) => path[0] === name);
  return Object.entries(query).find(([name, value]) => Array.isArray(value) && isRefused(name))?.[0];
}

function refuse(reply: FastifyReply, error: ApiError): FastifyReply {
  const { code, message } = error;
  if (error instanceof TooManyRequests) reply.header("retry-after", error.retryAfterSeconds);
  return reply.status(API_ERROR_STATUS[code]).send({ error: code, message });
}

/** For a request so broken that Node gives up before any route sees it. */
function refuseOnSocket(error: NodeJS.ErrnoException, socket: Socket, headers: Headers): void {
  if (!socket.writable || error.code === "ECONNRESET") return void socket.destroy();
  const message =
    error.code === "HPE_HEADER_OVERFLOW" ? "the URL or the headers are too long" : "malformed or too slow";
  const body = JSON.stringify({ error: "VALIDATION_ERROR", message: `request: ${message}` });
  const lines = Object.entries({
    ...headers,
    "content-type": "application/json",
    "content-length": body.length,
    connection: "close",
  }).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.end(`HTTP/1.1 400 Bad Request\r\n${lines.join("")}\r\n${body}`, () => socket.destroy());
}

/** A Fastify server that validates with zod, and answers every failure with `{ error, message }`. */
export function createServer({ log, metrics }: Context, options: ServerOptions): Server {
  const { bodyLimit, trustedProxies = [] } = options;
  // A cache in between would keep answering 404 for a transfer that has since been indexed.
  const headers = { "cache-control": "no-store", "x-content-type-options": "nosniff", ...options.headers };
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
    routerOptions: { ignoreTrailingSlash: true, ignoreDuplicateSlashes: true },
    clientErrorHandler: (error, socket) => refuseOnSocket(error, socket, headers),
    frameworkErrors: (error, _request, reply) => void handle(error, undefined, reply.headers(headers)),
  });
  app.addHook("onRequest", (_request, reply, done) => {
    reply.headers(headers);
    done();
  });
  app.addHook("onResponse", ({ routeOptions }, { statusCode }, done) => {
    // By route, since a label made from the URL would let strangers grow the metrics without bound.
    metrics.httpRequests.inc({ route: routeOptions.url ?? "unknown", status: statusCode });
    done();
  });
  app.removeContentTypeParser("text/plain");
  app.setValidatorCompiler<z.ZodType>(({ schema, httpPart }) => (input: unknown) => {
    const result = tryParse(schema, input);
    if (result.success) return { value: result.data };
    const repeated = httpPart === "querystring" && repeatedParameter(input as object, result.error);
    const problems = repeated ? `${repeated}: given more than once` : describeIssues(result.error);
    const isWhole = result.error.issues.some(({ path }) => path.length === 0);
    return { error: new ApiError("VALIDATION_ERROR", isWhole ? `${httpPart}: ${problems}` : problems) };
  });
  // Answers are typed by their schemas when they are compiled. Checking each again would only cost time.
  app.setSerializerCompiler(() => (answer) => JSON.stringify(answer));
  app.setErrorHandler<FastifyError>((error, request, reply) => handle(error, request.routeOptions.url, reply));
  return withZod(app);
}

/** Refuses before any body is read. Call it after adding the rate limiter, so that these requests count too. */
export function refuseUnknownRoutes(app: Server): void {
  app.addHook("onRequest", ({ is404, url }, reply, done) => {
    if (!is404) return done();
    const allowed = METHODS.filter((method) => app.findRoute({ method, url })).join(", ");
    if (allowed === "") return done(new ApiError("NOT_FOUND", "No such route: GET / lists them"));
    reply.header("allow", allowed);
    done(new ApiError("METHOD_NOT_ALLOWED", `This route takes ${allowed}`));
  });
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
