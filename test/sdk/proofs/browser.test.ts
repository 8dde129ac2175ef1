import path from "node:path";
import { runInNewContext } from "node:vm";

import { expect } from "chai";
import { build } from "esbuild";

import { ChainKind } from "../../../src/sdk/chains";
import { answersOf, makeBlock, networkAt, plainReceipts, TOPIC, useLoopbackNodes } from "./support";

describe("proofs in a browser bundle", () => {
  const serve = useLoopbackNodes();

  it("are made and verified with only the web's globals", async () => {
    const { outputFiles } = await build({
      entryPoints: [path.join(__dirname, "../../../src/sdk/proofs/index.ts")],
      bundle: true,
      platform: "browser",
      globalName: "proofs",
      write: false,
    });
    const web = {
      fetch,
      URL,
      URLSearchParams,
      AbortController,
      TextEncoder,
      TextDecoder,
      setTimeout,
      clearTimeout,
      crypto,
      console,
    };
    const { getEvmProof, verifyEvmProof } = runInNewContext(`var self = this; ${outputFiles[0].text}; proofs`, web);
    const made = await makeBlock(plainReceipts(3));
    const { url } = await serve(answersOf(made));

    const proof = await getEvmProof(made.block.transactions[2], TOPIC, ChainKind.Eth, networkAt(url));

    expect([...proof.receipt_data]).to.eql([...made.encoded[2]]);
    expect(await verifyEvmProof(proof, made.block.hash)).to.equal(true);
  });
});
