import { once } from "node:events";
import { createServer } from "node:http";

import { expect } from "chai";
import pino from "pino";

import { RpcPool } from "../../src/chain/rpc-pool";
import { RemoteAttester } from "../../src/relayer/attesting/remote-attester";
import { Webhook } from "../../src/relayer/guarding/webhook";
import { Metrics } from "../../src/relayer/metrics";
import { newAddress, until } from "./rig";

const ONE_SECOND = { "retry-after": "1" };

describe("a server that answers 429", () => {
  const [address, { signal }] = [newAddress().toLowerCase(), new AbortController()];
  let [server, times] = [];
  afterEach(() => server.close().closeAllConnections());

  /** Refuses the first request with these headers, and returns its URL. `times` are when requests came. */
  async function limitedOnce(headers, answer) {
    times = [];
    server = createServer((_request, response) => {
      if (times.push(Date.now()) > 1) response.end(JSON.stringify(answer));
      else response.writeHead(429, headers).end(JSON.stringify({ message: "slow down" }));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${server.address().port}`;
  }

  const attesterThatSends = async (headers) =>
    new RemoteAttester("one", { url: await limitedOnce(headers, { address }) }, { timeoutMs: 60_000, signal });

  /** Tries again and again, and returns the errors that came before the first success. */
  async function expectSecondsRest(attempt) {
    const errors = new Set();
    await until("an answer", () => attempt().catch(({ message }) => void errors.add(message)));
    expect(times[1] - times[0]).to.be.at.least(1_000);
    return [...errors];
  }

  it("is left alone until its Retry-After is over, if it is an attester, which meanwhile fails in its own words", async () => {
    const attester = await attesterThatSends(ONE_SECOND);
    expect(await expectSecondsRest(() => attester.address())).to.eql(["HTTP 429: slow down"]);
  });

  it("is left alone as long if it is a node", async () => {
    const urls = [await limitedOnce(ONE_SECOND, { result: "0x1" })];
    const options = { name: "ethereum", chainId: 1, timeoutMs: 60_000, failsWhileLimited: true };
    const pool = new RpcPool({ ...options, urls, onCall: () => undefined });
    await expectSecondsRest(() => pool.call("eth_blockNumber", []));
  });

  it("is left alone as long if it is the guard's webhook", async () => {
    const context = { log: pino({ level: "silent" }), metrics: new Metrics(), signal };
    const webhook = new Webhook(context, await limitedOnce(ONE_SECOND, {}), 60_000);
    webhook.announce("alarm", "a test");
    await expectSecondsRest(() => webhook.round().then(() => webhook.failure === undefined));
  });

  it("is asked again at once if it is an attester that names no time", async () => {
    const attester = await attesterThatSends({});
    await expect(attester.address()).to.be.rejectedWith("HTTP 429: slow down");
    expect(await attester.address()).to.equal(address);
  });
});
