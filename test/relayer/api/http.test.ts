import { connect } from "node:net";
import { text } from "node:stream/consumers";

import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020";
import { expect } from "chai";
import { id, parseEther } from "ethers";
import fc from "fast-check";

import { version } from "../../../package.json";
import { newAddress } from "../rig";
import { createApiRig, expectRefusal } from "./support";

const INTENT = "/api/v1/bridge/xcn-withdraw-intent";
const JSON_TYPE = { "content-type": "application/json" };
const ODD_TEXT = ["", " ", "\0", "\ud800", "__proto__", "' or 1=1 --", "%", "-1", "1e400", "9".repeat(400), "١٢"];

describe("API: HTTP", () => {
  let rig, intent, document;
  before(async () => {
    rig = await createApiRig({ pollIntervalMs: 60_000 });
    intent = await rig.signIntent({ recipientAddress: newAddress(), amountAtomic: parseEther("5000") });
    document = (await request("/api/v1/openapi.json")).body;
  });
  after(() => rig.close());

  /** A request as a page on another origin makes it, which fails unless the page may read the answer. */
  async function request(path, { headers = JSON_TYPE, ...options } = {}) {
    const response = await fetch(rig.relayer.url + path, {
      ...options,
      headers: { origin: "https://app.example", ...headers },
    });
    expect(response.headers.get("access-control-allow-origin"), path).to.equal("*");
    const isJson = response.headers.get("content-type")?.startsWith("application/json");
    return {
      status: response.status,
      headers: response.headers,
      body: await (isJson ? response.json() : response.text()),
    };
  }
  const post = (body, headers = JSON_TYPE, path = INTENT) => request(path, { method: "POST", body, headers });
  const routes = () => Object.entries(document.paths).map(([path, item]) => [path, ...Object.entries(item)[0]]);

  describe("discovery", () => {
    it("lists its routes at the root, under the names that apps look for", async () => {
      const { body } = await request("/");
      expect(body).to.include({ service: "goliath-bridge-backend", version });
      expect(body.endpoints).to.include({
        status: "/api/v1/bridge/status",
        history: "/api/v1/bridge/history",
        health: "/api/v1/health",
        metrics: "/api/v1/metrics",
        xcnWithdrawIntent: INTENT,
        xcnWithdrawBindOrigin: `${INTENT}/bind-origin`,
      });
      expect(document.paths).to.have.all.keys("/", ...Object.values(body.endpoints));
    });

    it("publishes a valid OpenAPI document", async () => {
      expect(await new Validator().validate(structuredClone(document))).to.deep.equal({ valid: true });
      expect(new Set(routes().map(([, , { operationId }]) => operationId)).size).to.equal(routes().length);
    });

    it("documents the rules by which it validates", async () => {
      const { schema } = document.paths[INTENT].post.requestBody.content["application/json"];
      const isDocumented = new Ajv().compile(schema);
      expect(isDocumented(intent)).to.equal(true);
      for (const field of Object.keys(intent)) {
        for (const value of [undefined, "", true, "\0"]) {
          const body = JSON.stringify({ ...intent, [field]: value });
          expect(isDocumented(JSON.parse(body)), body).to.equal(false);
          expectRefusal(await post(body), 400, "VALIDATION_ERROR", `${field}: `);
        }
      }
      const { parameters } = document.paths["/api/v1/bridge/fee-quote"].get;
      expect(parameters.find(({ name }) => name === "direction")).to.deep.include({
        required: true,
        schema: { type: "string", enum: ["ETHEREUM_TO_GOLIATH", "GOLIATH_TO_ETHEREUM"] },
      });
    });

    it("forgives a stray slash from joining URLs, and lets nothing be cached", async () => {
      for (const path of ["/api/v1//bridge/limits", "/api/v1/bridge/limits/"]) {
        const { status, headers } = await request(path);
        expect([status, headers.get("cache-control")]).to.deep.equal([200, "no-store"]);
      }
    });
  });

  it("passes a browser's preflight on every route", async () => {
    for (const [path, method] of routes()) {
      const headers = {
        "access-control-request-method": method.toUpperCase(),
        "access-control-request-headers": "content-type",
      };
      const answer = await request(path, { method: "OPTIONS", headers });
      expect(answer.status).to.equal(204);
      expect(answer.headers.get("access-control-allow-methods")).to.include(method.toUpperCase());
      expect(answer.headers.get("access-control-allow-headers")).to.equal("content-type");
    }
  });

  describe("bad input", () => {
    it("takes a body of 16 KB, and refuses one byte more, also in chunks", async () => {
      expectRefusal(await post("{}".padEnd(16_384)), 400, "VALIDATION_ERROR", "senderAddress: missing");
      expectRefusal(await post("{}".padEnd(16_385)), 413, "PAYLOAD_TOO_LARGE", "16384 bytes");
      const body = new Blob([" ".repeat(20_000)]).stream();
      expectRefusal(await request(INTENT, { method: "POST", body, duplex: "half" }), 413, "PAYLOAD_TOO_LARGE");
    });

    it("refuses a huge body without waiting for it, and malformed HTTP, in the envelope", async () => {
      const exchange = (head) => text(connect(new URL(rig.relayer.url).port, "127.0.0.1").end(`${head}\r\n\r\n`));
      const huge = `POST ${INTENT} HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9999999999`;
      expect(await exchange(huge)).to.match(/^HTTP\/1.1 413 .*"error":"PAYLOAD_TOO_LARGE"/s);
      expect(await exchange("HELLO")).to.match(/^HTTP\/1.1 400 .*"error":"VALIDATION_ERROR"/s);
      expectRefusal(await request(`/?a=${"a".repeat(20_000)}`), 400, "VALIDATION_ERROR", "too long");
      expectRefusal(await request("/api/v1/%E0%A4%A"), 400, "VALIDATION_ERROR", "url: ");
    });

    it("refuses a body that is no JSON object", async () => {
      const deep = "[".repeat(8_000) + "]".repeat(8_000);
      for (const body of [
        "",
        "{",
        "{'a':1}",
        "null",
        "[]",
        "7",
        '"text"',
        '{"__proto__":{"a":1}}',
        deep,
        Buffer.from([0xff, 0xfe]),
      ]) {
        expectRefusal(await post(body), 400, "VALIDATION_ERROR", "body: ");
      }
      expectRefusal(await post(undefined, {}), 400, "VALIDATION_ERROR", "body: ");
    });

    it("refuses a body of another type, and takes a charset", async () => {
      for (const type of ["text/plain", "application/x-www-form-urlencoded", "application/xml", "nonsense"]) {
        expectRefusal(await post(JSON.stringify(intent), { "content-type": type }), 415, "UNSUPPORTED_MEDIA_TYPE");
      }
      const answer = await post("{}", { "content-type": "Application/JSON; charset=UTF-8" });
      expectRefusal(answer, 400, "VALIDATION_ERROR", "senderAddress: missing");
    });

    it("names each parameter of each route when it is repeated or holds odd text", async () => {
      const fine = {
        address: newAddress(),
        originTxHash: id(""),
        txHash: id(""),
        q: id(""),
        amount: "1",
        direction: "ETHEREUM_TO_GOLIATH",
      };
      for (const [path, , { parameters = [] }] of routes()) {
        const base = path.endsWith("fee-quote") ? { ...fine, token: "ETH" } : fine;
        for (const { name } of parameters) {
          const twice = `${new URLSearchParams(base)}&${name}=1&${name}=1`;
          expectRefusal(await request(`${path}?${twice}`), 400, "VALIDATION_ERROR", `${name}: given more than once`);
          for (const value of ODD_TEXT) {
            const query = new URLSearchParams({ ...base, [name]: value });
            expectRefusal(await request(`${path}?${query}`), 400, "VALIDATION_ERROR", `${name}: `);
          }
        }
      }
    });

    it("keeps limit and offset in range, and ignores parameters that it does not know", async () => {
      const history = `/api/v1/bridge/history?address=${newAddress()}`;
      for (const query of ["limit=0", "limit=101", "limit=1.5", "offset=1000001"]) {
        expectRefusal(await request(`${history}&${query}`), 400, "VALIDATION_ERROR", "expected a whole number from");
      }
      expect((await request(`${history}&_=1&_=2&__proto__=x&constructor=%FF`)).status).to.equal(200);
    });

    it("refuses text that a database could not store, and numbers that lose digits", async () => {
      const cases = {
        idempotencyKey: ['"a\\u0000"', '"\\ud800"', `"${"k".repeat(129)}"`],
        deadline: ["1e400", "9007199254740993", "1.5", "-1", '"1800000000"'],
        amountAtomic: ["5e21", '"5e21"', '"-5"', `"${"9".repeat(78)}"`],
      };
      for (const [field, values] of Object.entries(cases)) {
        for (const value of values) {
          const body = JSON.stringify({ ...intent, [field]: "?" }).replace('"?"', value);
          expectRefusal(await post(body), 400, "VALIDATION_ERROR", `${field}: `);
        }
      }
    });

    it("answers 4xx whatever JSON a field holds", async () => {
      const bind = { intentId: "a", senderAddress: newAddress(), originTxHash: id("") };
      const places = Object.entries({ [INTENT]: intent, [`${INTENT}/bind-origin`]: bind }).flatMap(([path, body]) =>
        Object.keys(body).map((field) => ({ path, body, field })),
      );
      const values = fc.oneof(
        fc.jsonValue({ maxDepth: 2 }),
        fc.string({ unit: "binary" }),
        fc.constantFrom(...ODD_TEXT),
      );
      const isRefused = async ({ path, body, field }, value) => {
        const answer = await post(JSON.stringify({ ...body, [field]: value }), JSON_TYPE, path);
        expect(answer.status, answer.body.message).to.be.oneOf([400, 404]);
        expect(answer.body).to.have.all.keys("error", "message");
      };
      await fc.assert(fc.asyncProperty(fc.constantFrom(...places), values, isRefused), {
        seed: 327,
        numRuns: 150,
        includeErrorInReport: true,
      });
    });

    it("tells a wrong method from an unknown path", async () => {
      const wrong = await request(INTENT);
      expectRefusal(wrong, 405, "METHOD_NOT_ALLOWED", "POST");
      expect(wrong.headers.get("allow")).to.equal("POST");
      for (const method of ["POST", "PUT", "DELETE", "PATCH"]) {
        expectRefusal(
          await request("/api/v1/bridge/status?a=1", { method, body: "{" }),
          405,
          "METHOD_NOT_ALLOWED",
          "GET",
        );
      }
      expectRefusal(await request("/api/v2/health"), 404, "NOT_FOUND");
    });
  });

  describe("rate limits", () => {
    const limitTo = (max, trustedProxies = []) =>
      rig.start({ pollIntervalMs: 60_000, api: { port: 0, rateLimit: { max, windowSeconds: 3_600 }, trustedProxies } });
    async function statusesFrom(...forwardedFor) {
      const statuses = [];
      for (const client of forwardedFor)
        statuses.push((await request("/", { headers: { "x-forwarded-for": client } })).status);
      return statuses;
    }

    it("counts all routes together, unknown ones too, but no preflight", async () => {
      await limitTo(3);
      const preflight = () => request(INTENT, { method: "OPTIONS" });
      await preflight();
      expect([(await request("/")).status, (await request("/nothing")).status, (await post("{")).status]).to.deep.equal(
        [200, 404, 400],
      );

      const limited = await request("/api/v1/bridge/limits");
      expectRefusal(limited, 429, "RATE_LIMIT_EXCEEDED");
      expect(Number(limited.headers.get("retry-after"))).to.be.within(3_000, 3_600);
      expect(limited.headers.get("access-control-expose-headers")).to.equal("Retry-After");
      expect((await preflight()).status).to.equal(204);
    });

    it("ignores X-Forwarded-For from a peer that is no trusted proxy", async () => {
      await limitTo(1, ["192.0.2.1"]);
      expect(await statusesFrom("203.0.113.1", "203.0.113.2")).to.deep.equal([200, 429]);
    });

    it("counts each client of a trusted proxy apart, by the address that the proxy saw", async () => {
      await limitTo(1, ["127.0.0.0/8"]);
      expect(await statusesFrom("203.0.113.1", "203.0.113.2", "203.0.113.1")).to.deep.equal([200, 200, 429]);
      expect(await statusesFrom("198.51.100.7, 203.0.113.1")).to.deep.equal([429]);
      expect(await statusesFrom("2001:db8::1", "2001:db8::2", "2001:db8:1::1")).to.deep.equal([200, 429, 200]);
    });
  });
});
