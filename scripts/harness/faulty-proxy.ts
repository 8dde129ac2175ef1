import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";

import { httpTransport } from "../../src/chain/http-transport";
import { type Endpoint, parseEndpoint } from "../../src/sdk/http";

const post = httpTransport(Infinity);

export interface RpcCall {
  method: string;
  params: unknown[];
}

export interface RpcAnswer {
  result?: unknown;
  error?: { code: number; message: string };
}

/** Besides answering, a node can say nothing, close the connection, or have its gateway send an error page. */
export type Reaction = RpcAnswer | "silence" | "hang up" | "bad gateway";

/** Decides what becomes of a call. `forward` asks the real node, by default the same thing. */
export type Fault = (call: RpcCall, forward: (call?: RpcCall) => Promise<RpcAnswer>) => Reaction | Promise<Reaction>;

/** A JSON-RPC endpoint on loopback that stands before a local node, and misbehaves as it is told to. */
export class FaultyProxy {
  fault: Fault | undefined;
  private readonly counts = new Map<string, number>();
  private readonly server = createServer((request, response) => {
    this.serve(request, response).catch(() => response.destroy());
  });

  private constructor(private readonly node: Endpoint) {}

  static async before(nodeUrl: string): Promise<FaultyProxy> {
    const proxy = new FaultyProxy(parseEndpoint(nodeUrl) as Endpoint);
    await once(proxy.server.listen(0, "127.0.0.1"), "listening");
    return proxy;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  /** How often a method has been called. */
  count(method: string): number {
    return this.counts.get(method) ?? 0;
  }

  async close(): Promise<void> {
    const closed = once(this.server.close(), "close");
    this.server.closeAllConnections();
    await closed;
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { id, method, params } = (await json(request)) as RpcCall & { id: unknown };
    this.counts.set(method, this.count(method) + 1);
    const forward = (call: RpcCall = { method, params }): Promise<RpcAnswer> => this.forward(call);
    const reaction = await (this.fault ? this.fault({ method, params }, forward) : forward());

    if (reaction === "hang up") response.destroy();
    else if (reaction === "bad gateway") response.writeHead(502).end("<h1>Bad Gateway</h1>");
    else if (reaction !== "silence") response.end(JSON.stringify({ ...reaction, jsonrpc: "2.0", id }));
  }

  private async forward(call: RpcCall): Promise<RpcAnswer> {
    return (await post(this.node, { jsonrpc: "2.0", id: 1, ...call })).body as RpcAnswer;
  }
}
