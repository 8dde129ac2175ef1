import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

import type { WebSocket, WebSocketServer } from "ws";

import type { EvmProvider } from "./engine";
import { conditionsOf, type Notification, type RelayRequest } from "./goliath-provider";
import { answer, type Connection } from "./wire";

export interface ServerOptions {
  provider: EvmProvider;
  hostname: string;
  port: number;
}

const CORS_HEADERS = {
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Allow-Methods": "POST, OPTIONS",
  "Access-Control-Allow-Headers": "*",
};

/** JSON-RPC over HTTP and WebSocket on one port. Hardhat's own server always says 200, and crashes on a taken port. */
export class RpcServer {
  private readonly http = createServer((request, response) => {
    // It fails only when the client has gone, and then there is nobody to tell.
    this.serveHttp(request, response).catch(() => response.destroy());
  });
  private readonly closed = new Promise<void>((resolve) => this.http.once("close", resolve));
  private readonly subscribers = new Map<string, WebSocket>();
  private sockets: WebSocketServer | undefined;

  constructor(private readonly options: ServerOptions) {}

  /** Rejects with Node's error, whose code is `EADDRINUSE` for a taken port. */
  async listen(): Promise<{ address: string; port: number }> {
    const { WebSocketServer } = await import("ws");
    const sockets = (this.sockets = new WebSocketServer({ noServer: true }));
    this.http.on("upgrade", (request, socket, head) => {
      sockets.handleUpgrade(request, socket, head, (client) => this.serveSocket(client, this.connectionOf(request)));
    });
    // Node would drop an idle connection after five seconds, just as a busy client reuses it.
    this.http.keepAliveTimeout = 0;
    await once(this.http.listen(this.options.port, this.options.hostname), "listening");
    this.options.provider.on("notification", this.notify);
    return this.http.address() as AddressInfo;
  }

  waitUntilClosed(): Promise<void> {
    return this.closed;
  }

  /** Drops every client and frees the port. */
  close(): Promise<void> {
    this.options.provider.off("notification", this.notify);
    for (const client of this.sockets?.clients ?? []) client.terminate();
    this.http.close();
    this.http.closeAllConnections();
    return this.closed;
  }

  private readonly notify = (params: Notification): void => {
    this.subscribers
      .get(params.subscription)
      ?.send(JSON.stringify({ jsonrpc: "2.0", method: "eth_subscription", params }));
  };

  private async serveHttp(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (request.method === "OPTIONS") {
      response.writeHead(204, CORS_HEADERS).end();
      return;
    }
    const { status, body } = await answer(await text(request), this.connectionOf(request));
    response.writeHead(status, { ...CORS_HEADERS, "Content-Type": "application/json" }).end(JSON.stringify(body));
  }

  private connectionOf({ socket }: IncomingMessage): Connection {
    const { provider } = this.options;
    return {
      execute: (args) => provider.request(args),
      client: socket.remoteAddress ?? "",
      conditions: conditionsOf(provider),
    };
  }

  private serveSocket(client: WebSocket, connection: Connection): void {
    const { provider } = this.options;
    const execute = async (args: RelayRequest): Promise<unknown> => {
      const result = await provider.request(args);
      if (args.method === "eth_subscribe") this.subscribers.set(result as string, client);
      return result;
    };
    client.on("message", (message: Buffer) => {
      answer(message.toString(), { ...connection, execute })
        .then(({ body }) => client.send(JSON.stringify(body)))
        .catch(() => client.terminate());
    });
    client.on("error", () => client.terminate());
    client.on("close", () => {
      for (const [id, subscriber] of this.subscribers) {
        if (subscriber !== client) continue;
        this.subscribers.delete(id);
        provider.request({ method: "eth_unsubscribe", params: [id] }).catch(() => undefined);
      }
    });
  }
}
