import { expect } from "chai";

import { CallAllowance } from "../../../src/relayer/api/call-allowance";
import { BurstSpreader } from "../../../src/relayer/http/clients";

describe("API: fair shares", () => {
  it("starts ten of a client's requests at once and spaces the rest, and makes nobody else wait", () => {
    const spreader = new BurstSpreader({ max: 300, windowSeconds: 60 });
    const waits = Array.from({ length: 295 }, () => spreader.book("flooder", 1_000));
    expect(waits.slice(8, 13)).to.eql([0, 0, 25, 50, 75]);
    expect(spreader.book("other", 1_000)).to.equal(0);
    expect(spreader.book("flooder", 2_000)).to.equal(waits.at(-1) + 25 - 1_000);
    expect(spreader.book("flooder", 60_000)).to.equal(0);
  });

  it("spaces requests less where the rate limit is high", () => {
    const spreader = new BurstSpreader({ max: 7_500, windowSeconds: 60 });
    expect(Array.from({ length: 100 }, () => spreader.book("busy", 0)).at(-1)).to.equal(90);
  });

  it("gives each client half of the node's calls that are left, and gives them back after a minute", () => {
    const allowance = new CallAllowance({ callsPerMinute: 16 });
    const takeAll = (client, nowMs) => Array.from({ length: 99 }).filter(() => allowance.tryTake(client, nowMs)).length;
    expect(["a", "b", "c", "d", "e", "f"].map((client) => takeAll(client, 0))).to.eql([8, 4, 2, 1, 1, 0]);
    expect([takeAll("a", 59_999), takeAll("a", 60_000)]).to.eql([0, 8]);
  });
});
