import { type IncomingMessage, request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";

import { type Endpoint, toJsonAnswer } from "../sdk/http";
import type { Transport } from "../sdk/rpc";
import { withDeadline } from "../sdk/waiting";

const MAX_ANSWER_BYTES = 64 * 2 ** 20;
const HEADERS = { "content-type": "application/json", "user-agent": "goliath-bridge" };

function send(endpoint: Endpoint, payload: string, signal: AbortSignal): Promise<IncomingMessage> {
  const { url, headers } = endpoint;
  const open = url.protocol === "https:" ? httpsRequest : httpRequest;
  return new Promise((resolve, reject) => {
    let isAnswered = false;
    const request = open(url, { method: "POST", headers: { ...HEADERS, ...headers }, signal }, (response) => {
      isAnswered = true;
      resolve(response);
    });
    request.on("error", (error: NodeJS.ErrnoException) => {
      // The other side closed an idle connection just as it was reused. What a server sends is safe to repeat.
      const wasStale = !isAnswered && request.reusedSocket && error.code === "ECONNRESET";
      if (wasStale) resolve(send(endpoint, payload, signal));
      else reject(error);
    });
    request.end(payload);
  });
}

/** A server's way to post JSON. `fetch` costs several times the CPU and the memory, and a backlog takes many calls. */
export function httpTransport(timeoutMs: number): Transport {
  return (endpoint, payload, signal, maxBytes = MAX_ANSWER_BYTES) =>
    withDeadline({ timeoutMs, signal }, async (deadline) => {
      try {
        const response = await send(endpoint, JSON.stringify(payload), deadline);
        const chunks: Buffer[] = [];
        let length = 0;
        for await (const chunk of response as AsyncIterable<Buffer>) {
          if ((length += chunk.length) > maxBytes) throw new RangeError(`the answer is over ${maxBytes} bytes`);
          chunks.push(chunk);
        }
        return toJsonAnswer(
          response.statusCode ?? 0,
          Buffer.concat(chunks).toString(),
          response.headers["retry-after"],
        );
      } catch (error) {
        deadline.throwIfAborted();
        if (error instanceof RangeError) throw error;
        // Node's own message names the host, which may hold a key.
        const { code = "failed" } = error as NodeJS.ErrnoException;
        throw Object.assign(new Error(`no connection (${code})`), { code });
      }
    });
}
