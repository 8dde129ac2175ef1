import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { transformSync } from "esbuild";

import { CHOSEN_MUTANTS } from "../../scripts/mutants/chosen";
import { apply, isSolidity } from "../../scripts/mutants/mutant";
import { ROOT } from "../../scripts/mutants/sandbox";
import { withSwitches } from "../../scripts/mutants/solidity-switch";
import { verdictOn } from "../../scripts/mutants/verdict";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const wordsOf = (code) => code.match(/\b[a-z_]\w*/gi) ?? [];

describe("the chosen mutants", () => {
  it("each still apply to the source: aim one anew in scripts/mutants/chosen if its code has moved", () => {
    expect(new Set(CHOSEN_MUTANTS.map(({ name }) => name)).size)
      .to.equal(CHOSEN_MUTANTS.length)
      .and.be.at.least(80);
    for (const mutant of CHOSEN_MUTANTS) {
      const source = read(mutant.file);
      const changed = apply(mutant, source);
      expect(changed, mutant.name).to.not.equal(source);
      expect(existsSync(join(ROOT, mutant.testFile)), mutant.testFile).to.equal(true);
      if (isSolidity(mutant)) continue;
      // Code that cannot run fails any test, and shows nothing.
      transformSync(changed, { loader: "ts" });
      expect([...wordsOf(source), "true", "false", "undefined"], mutant.name).to.include.members(
        wordsOf(mutant.replacement),
      );
    }
  });

  it("of a contract do not overlap, so that all can be compiled at once", () => {
    const mutants = CHOSEN_MUTANTS.filter(isSolidity);
    const switched = [...new Set(mutants.map(({ file }) => file))].map((file) =>
      withSwitches(file, read(file), mutants),
    );
    expect(switched.join().match(/isMutant\(\d+\)/g)).to.have.length(mutants.length);
  });

  it("count as killed only by their own test, which passes without them, and never by a time-out", () => {
    const passed = { passed: 1 };
    const failed = (isOwn, message = "expected 1 to equal 2") => ({ passed: 0, failure: { isOwn, message } });
    const outcomes = [
      [failed(true), passed],
      [passed, passed],
      [failed(true), failed(true)],
      [{ passed: 0 }, { passed: 0 }],
      [failed(false), passed],
      [failed(true, "amount is not defined"), passed],
      [failed(true, "Timeout of 120000ms exceeded."), passed],
      [failed(true, "Timed out waiting for COMPLETED"), passed],
    ].map(([withMutant, without]) => verdictOn(withMutant, without).outcome);
    expect(outcomes).to.eql(["killed", "survived", ...Array(6).fill("broken")]);
  });
});
