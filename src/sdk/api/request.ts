import { ValidationError } from "../../amounts";
import type { ApiErrorCode } from "../api-types";
import { ApiError, fieldOf, printable } from "../errors";
import { fetchJson, parseEndpoint, TOO_MANY_REQUESTS } from "../http";

export interface RequestOptions {
  signal?: AbortSignal;
}

export interface ApiRequest<Answer> extends RequestOptions {
  /** Relative to the base URL. */
  path: string;
  query?: object;
  body?: object;
  /** A field that every true answer has, which tells it from a proxy's or another service's page. */
  expects: keyof Answer & string;
}

export type Requester = <Answer>(request: ApiRequest<Answer>) => Promise<Answer>;

export function createRequester(baseUrl: string): Requester {
  const base = parseEndpoint(baseUrl);
  if (!base) throw new ValidationError("The API URL is not a valid http:// or https:// URL", "INVALID_ARGUMENT");
  // A bare origin can only mean the API that it serves.
  base.url.pathname = `${base.url.pathname.replace(/\/+$/, "") || "/api/v1"}/`;

  return async <Answer>({ path, query = {}, body: payload, expects, signal }: ApiRequest<Answer>) => {
    const url = new URL(path, base.url);
    url.search = base.url.search;
    for (const [name, value] of Object.entries(query)) if (value != null) url.searchParams.set(name, String(value));

    const { status, body, retryAfterMs } = await fetchJson({ ...base, url }, payload, signal).catch(
      (cause: unknown) => {
        signal?.throwIfAborted();
        throw new ApiError(`The API at ${url.host} did not answer`, "API_UNREACHABLE", {}, { cause });
      },
    );
    // Judged by shape and not by status, because an unhealthy service sends its whole report with 503.
    if (fieldOf(body, expects) !== undefined && (status < 400 || path === "health")) return body as Answer;

    const details = { status, retryAfterMs };
    const [code, message] = [fieldOf(body, "error"), fieldOf(body, "message")];
    if (typeof code === "string" && /^[A-Z_]{1,64}$/.test(code)) {
      throw new ApiError(printable(typeof message === "string" ? message : code), code as ApiErrorCode, details);
    }
    if (status === TOO_MANY_REQUESTS) throw new ApiError("Too many requests", "RATE_LIMIT_EXCEEDED", details);
    const problem = `${url.host} answered HTTP ${status} to ${path}, not as the bridge's API does`;
    throw new ApiError(problem, "INVALID_RESPONSE", details);
  };
}

/** Whether asking again may help: the API was unreachable, busy or failing. */
export function isTransient(error: ApiError): boolean {
  const status = Number(error.details.status);
  return error.code === "API_UNREACHABLE" || status === TOO_MANY_REQUESTS || status >= 500;
}
