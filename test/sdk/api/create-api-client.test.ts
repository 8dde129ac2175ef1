import { expect } from "chai";
import { id } from "ethers";

import { ApiError, createApiClient } from "../../../src";
import { failure, stayOnLoopback, useServers } from "../support";

const originTxHash = id("a transfer");
const at = (status, more = {}) => ({
  body: { status, originTxHash, originConfirmations: 12, requiredConfirmations: 12, error: null, ...more },
});
const refusal = (status, error, headers = {}) => ({ status, body: { error, message: `Because of ${error}` }, headers });

describe("the REST client", () => {
  stayOnLoopback();
  const serve = useServers();

  /** A client of a server that gives these replies in turn, and then the last for ever. */
  async function replying(...replies) {
    const server = await serve((_, count) => replies[Math.min(count, replies.length) - 1]);
    return { ...server, api: createApiClient(`${server.url}/api/v1`) };
  }

  it("keeps a caller's text inside its query parameter", async () => {
    const { api, requests } = await replying({ body: { feeAmount: "0" } });
    await api.getFeeQuote({ token: "A&B=#", amount: "1e+3", direction: undefined });
    expect([...requests[0].url.searchParams]).to.eql([
      ["token", "A&B=#"],
      ["amount", "1e+3"],
    ]);
  });

  it("takes a base URL with a slash at its end, behind a prefix, or with no path", async () => {
    const { url, requests } = await replying({ body: { chains: {}, endpoints: {} } });
    for (const path of ["/api/v1/", "", "/bridge/api/v1"]) await createApiClient(url + path).getHealth();
    await createApiClient(`${url}/bridge/api/v1`).getServiceIndex();
    expect(requests.map((request) => request.url.pathname)).to.eql([
      "/api/v1/health",
      "/api/v1/health",
      "/bridge/api/v1/health",
      "/bridge/",
    ]);
    await failure(() => createApiClient("bridge.example"), "INVALID_ARGUMENT", /http/);
  });

  it("throws the API's own code, status and words", async () => {
    const { api } = await replying({ status: 400, body: { error: "BELOW_MINIMUM", message: "Too little\u001b[2J" } });
    const error = await failure(api.getLimits(), "BELOW_MINIMUM", /^Too little\\u001b\[2J$/);
    expect(error).to.be.instanceOf(ApiError);
    expect(error.details.status).to.equal(400);
  });

  it("does not take another service's page for an answer", async () => {
    for (const reply of [
      { body: "<html>" },
      { body: {} },
      { status: 502, body: { status: 502, error: "Bad Gateway" } },
    ]) {
      await failure((await replying(reply)).api.getStatus({ originTxHash }), "INVALID_RESPONSE");
    }
    await failure((await replying(undefined)).api.getLimits(), "API_UNREACHABLE");
  });

  it("returns the report of an unhealthy service", async () => {
    const body = { status: "unhealthy", chains: {} };
    expect(await (await replying({ status: 503, body })).api.getHealth()).to.eql(body);
  });

  describe("waitForCompletion", () => {
    it("waits through 404, 429, an outage and a delay, and reports each change once", async () => {
      const { api } = await replying(
        refusal(404, "OPERATION_NOT_FOUND"),
        { status: 429, body: "Slow down" },
        at("CONFIRMING", { originConfirmations: 3 }),
        undefined,
        at("CONFIRMING", { originConfirmations: 3 }),
        at("DELAYED"),
        { status: 502, body: "Bad Gateway" },
        at("COMPLETED", { destinationTxHash: "1792692633.044636000" }),
      );
      const updates = [];
      const operation = await api.waitForCompletion(
        { originTxHash },
        { onUpdate: ({ status }) => updates.push(status) },
      );
      expect(operation.destinationTxHash).to.equal("1792692633.044636000");
      expect(updates).to.eql(["CONFIRMING", "DELAYED", "COMPLETED"]);
    });

    it("backs off, and waits at least as long as Retry-After asks", async () => {
      const missing = refusal(404, "OPERATION_NOT_FOUND");
      const replies = [refusal(429, "RATE_LIMIT_EXCEEDED", { "retry-after": "1" }), missing, missing, at("COMPLETED")];
      const times = [];
      const { url } = await serve(() => (times.push(performance.now()), replies.shift()));
      await createApiClient(url).waitForCompletion({ originTxHash });
      // Lower bounds only, which a busy machine cannot break.
      for (const [i, leastMs] of [990, 365, 550].entries()) expect(times[i + 1] - times[i]).to.be.above(leastMs);
    });

    it("stops at FAILED and EXPIRED, and at a refusal that will not pass", async () => {
      for (const [reply, code, message] of [
        [at("FAILED"), "OPERATION_FAILED", /no reason/],
        [at("EXPIRED", { error: "Returned to its sender" }), "OPERATION_EXPIRED", /Returned to its sender/],
        [refusal(404, "NOT_FOUND"), "NOT_FOUND", /Because/],
        [refusal(400, "VALIDATION_ERROR"), "VALIDATION_ERROR", /Because/],
      ]) {
        await failure((await replying(reply)).api.waitForCompletion({ originTxHash }), code, message);
      }
    });

    it("times out, also in the middle of a request", async () => {
      const { url } = await serve(() => new Promise(() => {}));
      await failure(createApiClient(url).waitForCompletion({ originTxHash }, { timeoutMs: 50 }), "TIMEOUT", /50 ms/);
    });

    it("stops at an abort, with the last state that it saw", async () => {
      const { api } = await replying(at("DELAYED", { error: "No intent yet" }));
      const controller = new AbortController();
      const options = { signal: controller.signal, timeoutMs: Infinity, onUpdate: () => controller.abort("closed") };
      const error = await failure(
        api.waitForCompletion({ originTxHash }, options),
        "ABORTED",
        /DELAYED \(No intent yet\)/,
      );
      expect(error).to.include({ cause: "closed" });
      expect(error.details.operation.status).to.equal("DELAYED");
    });

    it("asks nothing once aborted, or with a time-out that is none", async () => {
      const { api, requests } = await replying(at("COMPLETED"));
      await failure(api.waitForCompletion({ originTxHash }, { signal: AbortSignal.abort() }), "ABORTED");
      for (const timeoutMs of [0, NaN, "5000"])
        await failure(api.waitForCompletion({ originTxHash }, { timeoutMs }), "INVALID_ARGUMENT");
      expect(requests).to.eql([]);
    });
  });
});
