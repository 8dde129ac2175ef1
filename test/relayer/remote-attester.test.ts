import { once } from "node:events";
import { createServer } from "node:http";

import { expect } from "chai";

import { RemoteAttester } from "../../src/relayer/attesting/remote-attester";
import { newAddress, until } from "./rig";

describe("an attester that limits its requests", () => {
  const address = newAddress().toLowerCase();
  let server;
  afterEach(() => server.close().closeAllConnections());

  /** Refuses the first request with these headers. `times` are when requests came. */
  async function limitedOnce(headers) {
    const times = [];
    server = createServer((_request, response) => {
      if (times.push(Date.now()) > 1) response.end(JSON.stringify({ address }));
      else response.writeHead(429, headers).end(JSON.stringify({ message: "slow down" }));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const options = { timeoutMs: 60_000, signal: new AbortController().signal };
    return {
      times,
      attester: new RemoteAttester("one", { url: `http://127.0.0.1:${server.address().port}` }, options),
    };
  }

  it("is not asked again before its Retry-After is over, and meanwhile fails in its own words", async () => {
    const { times, attester } = await limitedOnce({ "retry-after": "1" });
    const errors = new Set();
    expect(
      await until("an answer", () => attester.address().catch(({ message }) => void errors.add(message))),
    ).to.equal(address);
    expect([...errors]).to.eql(["HTTP 429: slow down"]);
    expect(times).to.have.length(2);
    expect(times[1] - times[0]).to.be.at.least(1_000);
  });

  it("is asked again at once if it names no time", async () => {
    const { attester } = await limitedOnce({});
    await expect(attester.address()).to.be.rejectedWith("HTTP 429: slow down");
    expect(await attester.address()).to.equal(address);
  });
});
