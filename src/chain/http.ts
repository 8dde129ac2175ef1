import { type IncomingMessage, request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import { unescape } from "node:querystring";

/** The answer was longer than its caller is willing to hold in memory. */
export class OversizedAnswer extends Error {}

export interface HttpOptions {
  timeoutMs: number;
  maxBytes: number;
  signal?: AbortSignal;
}

/** Every part of a URL that a provider may use as a key, as it is sent and as it reads decoded. */
function partsOf({ username, password, hostname, pathname, search }: URL): string[] {
  const subdomains = hostname.split(".").slice(0, -2);
  const parts = [username, password, ...subdomains, ...pathname.split("/"), ...search.split(/[?&=]/)];
  return parts.flatMap((part) => [part, unescape(part), unescape(part.replaceAll("+", " "))]);
}

/** A JSON service at a URL that may hold a secret, which nothing that leaves this class repeats. */
export class JsonEndpoint {
  private readonly url: URL;
  private readonly headers: Record<string, string> = {
    "content-type": "application/json",
    "user-agent": "goliath-bridge",
  };
  private readonly secrets: string[];

  constructor(url: string, bearerToken?: string) {
    this.url = new URL(url);
    const { username, password } = this.url;
    const parts = [...partsOf(this.url), bearerToken ?? ""];
    if (username || password) {
      const credentials = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString("base64");
      this.headers.authorization = `Basic ${credentials}`;
      parts.push(credentials);
      this.url.username = this.url.password = "";
    }
    if (bearerToken !== undefined) this.headers.authorization = `Bearer ${bearerToken}`;
    // The longest first, since one may contain another.
    this.secrets = parts.filter((part) => part.length >= 6).sort((a, b) => b.length - a.length);
  }

  /** Makes what the other side said fit for a log: a service may quote the key that it was called with. */
  redact(text: unknown): string {
    return this.secrets.reduce((clean, secret) => clean.replaceAll(secret, "***"), String(text)).slice(0, 300);
  }

  /** Resolves with any JSON answer, whatever its status. */
  async post(body: unknown, { timeoutMs, maxBytes, signal }: HttpOptions): Promise<{ status: number; json: unknown }> {
    signal?.throwIfAborted();
    // `AbortSignal.any` would keep every request alive for as long as the service's own signal.
    const request = new AbortController();
    const abort = (): void => request.abort();
    const timer = setTimeout(abort, timeoutMs);
    signal?.addEventListener("abort", abort);
    let status: number | undefined;
    try {
      const response = await this.send(JSON.stringify(body), request.signal);
      status = response.statusCode ?? 0;
      const chunks: Buffer[] = [];
      let length = 0;
      for await (const chunk of response as AsyncIterable<Buffer>) {
        if ((length += chunk.length) > maxBytes) throw new OversizedAnswer(`the answer is over ${maxBytes} bytes`);
        chunks.push(chunk);
      }
      return { status, json: JSON.parse(Buffer.concat(chunks).toString()) };
    } catch (error) {
      if (error instanceof OversizedAnswer) throw error;
      if (request.signal.aborted) throw new Error(`no answer in ${timeoutMs} ms`);
      const { code } = error as NodeJS.ErrnoException;
      throw new Error(status === undefined ? `no connection (${code ?? "failed"})` : `HTTP ${status}, and no JSON`);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }

  /** Not `fetch`, which costs several times the CPU and the memory, and a backlog takes thousands of calls. */
  private send(payload: string, signal: AbortSignal): Promise<IncomingMessage> {
    const open = this.url.protocol === "https:" ? httpsRequest : httpRequest;
    return new Promise((resolve, reject) => {
      let isAnswered = false;
      const request = open(this.url, { method: "POST", headers: this.headers, signal }, (response) => {
        isAnswered = true;
        resolve(response);
      });
      request.on("error", (error: NodeJS.ErrnoException) => {
        // The other side closed an idle connection just as it was reused. Every call is safe to repeat.
        const wasStale = !isAnswered && request.reusedSocket && error.code === "ECONNRESET";
        if (wasStale) resolve(this.send(payload, signal));
        else reject(error);
      });
      request.end(payload);
    });
  }
}
