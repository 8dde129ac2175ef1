import { expect } from "chai";

import { propertyComments, unionComments } from "../../scripts/docs/doc-comments";
import { renderReference } from "../../scripts/docs/reference";
import { read } from "./support";

describe("docs/reference.md", () => {
  it("is what the code generates", async () => {
    expect(read("docs/reference.md"), 'It is stale: run "npm run docs"').to.equal(await renderReference());
  });

  it("cannot be generated while a field or a code has no doc comment", () => {
    expect(() => propertyComments("src/relayer/config.ts")("api")).to.throw("api needs a doc comment");
    expect(() => unionComments("src/sdk/validation/validation-types.ts", "NoSuchType")).to.throw("has no union type");
  });
});
