import { expect } from "chai";

import { propertyComments, unionComments } from "../../scripts/docs/doc-comments";
import { renderReference } from "../../scripts/docs/reference";
import { read } from "./support";

describe("docs/reference.md", () => {
  it("is what the code generates", async () => {
    expect(read("docs/reference.md"), 'It is stale: run "npm run docs"').to.equal(await renderReference());
  }).timeout(120_000);

  it("cannot be generated from a field with no doc comment, or a type that is gone", () => {
    expect(() => propertyComments("src/relayer/config.ts")("api")).to.throw("api needs a doc comment");
    expect(() => unionComments("src/sdk/validation/validation-types.ts", "NoSuchType")).to.throw("has no union type");
  });
});
