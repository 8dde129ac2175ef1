import { expect } from "chai";

import { pauseAfter } from "../../src/explorer/api";
import { parseQuery } from "../../src/explorer/query";
import { brief, duration, grouped } from "../../src/explorer/words";

const HASH = `0x${"ab".repeat(32)}`;

describe("explorer: what it reads and writes", () => {
  it("finds the hash in what people paste", () => {
    const pasted = [` ${HASH}\n`, HASH.slice(2), HASH.toUpperCase(), `"${HASH}"`, `\u200b${HASH}`, `goliath:${HASH}`];
    for (const q of [...pasted, `https://scan.example/tx/${HASH}#eventlog`, `https://scan.example/tx/${HASH}/?tab=1`]) {
      expect(parseQuery(`?${new URLSearchParams({ q })}`).term, q).to.equal(HASH);
    }
    for (const q of [HASH.slice(0, -1), `${HASH}0`, `${HASH} ${HASH}`, "hello", "%"]) {
      expect(parseQuery(`?q=${q}`).term, q).to.equal(undefined);
    }
  });

  it("takes a page that is no page for the first", () => {
    expect(["2", "0", "-1", "1e9", "x"].map((page) => parseQuery(`?page=${page}`).page)).to.eql([2, 1, 1, 1, 1]);
  });

  it("writes an amount exactly, or cuts it with a mark and never to zero", () => {
    const written = ["1234567.5", "100.0", "0.000000000000000001", "0.999999999999999999", "12345678901.129999"].map(
      grouped,
    );
    expect(written).to.eql([
      "1,234,567.5",
      "100",
      "0.000000000000000001",
      "0.999999999999999999",
      "12,345,678,901.129999",
    ]);
    expect(written.map(brief)).to.eql([
      "1,234,567.5",
      "100",
      "0.000000000000000001",
      "0.99999999…",
      "12,345,678,901.12…",
    ]);
  });

  it("writes a time in one or two units", () => {
    expect([duration(59), duration(3_725), duration(3_725, 2), duration(86_400, 2), duration(-3)]).to.eql([
      "59 seconds",
      "1 hour",
      "1 hour 2 minutes",
      "1 day",
      "0 seconds",
    ]);
  });
});

describe("explorer: its pace", () => {
  /** How many requests a limit refuses in ten minutes, of viewers who share an address and open the page 2 seconds apart. */
  function refusals(viewers, max) {
    const dueAtMs = Array.from({ length: viewers }, (_, index) => 2_000 * index);
    let [windowEndMs, used, refused] = [0, 0, 0];
    for (let nowMs; (nowMs = Math.min(...dueAtMs)) < 600_000;) {
      if (nowMs >= windowEndMs) [windowEndMs, used] = [nowMs + 60_000, 0];
      if ((used += 2) > max) refused++;
      const headers = new Headers({
        "x-ratelimit-limit": `${max}`,
        "x-ratelimit-remaining": `${Math.max(max - used, 0)}`,
        "x-ratelimit-reset": `${Math.ceil((windowEndMs - nowMs) / 1000)}`,
      });
      dueAtMs[dueAtMs.indexOf(nowMs)] += pauseAfter(headers);
    }
    return refused;
  }

  it("keeps one viewer under a tight rate limit, and a whole office under the default one", () => {
    expect([refusals(1, 4), refusals(1, 20), refusals(10, 300), refusals(30, 300)]).to.eql([0, 0, 0, 0]);
  });

  it("is three seconds where there is room, and obeys Retry-After", () => {
    const roomy = { "x-ratelimit-limit": "300", "x-ratelimit-remaining": "297", "x-ratelimit-reset": "60" };
    const headers = [{}, roomy, { "retry-after": "40" }, { "retry-after": "soon" }];
    expect(headers.map((each) => pauseAfter(new Headers(each)))).to.eql([3_000, 3_000, 40_000, 3_000]);
  });
});
