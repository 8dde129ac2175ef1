import { readFileSync } from "node:fs";
import path from "node:path";
import { compileFunction } from "node:vm";

import { expect } from "chai";

import * as amounts from "../../src/amounts";

describe("docs/amounts.md", () => {
  it("shows the true result beside each example", () => {
    const page = readFileSync(path.join(__dirname, "../../docs/amounts.md"), "utf8");
    const results = [];
    for (const [, example] of page.matchAll(/```ts\n(.*?)```/gs)) {
      const code = example
        .replace(/import (\{.*?\}) from "goliath-bridge"/s, "const $1 = amounts")
        .replace(/^(.+); \/\/ (.+)$/gm, "results.push([$1, $2]);");
      compileFunction(code, ["amounts", "results"])(amounts, results);
    }

    expect(results).to.have.length.above(5);
    for (const [actual, shown] of results) expect(actual).to.eql(shown);
  });
});
