import { readFileSync } from "node:fs";
import { join } from "node:path";

import solc from "solc";

import { runTool } from "./run-tool";
import type { Check, Verdict } from "./verdict";

const ROOT = join(__dirname, "..", "..");
const CLAIMS = "Claims.sol";
const XCN = "contracts/xcn/Xcn.sol";
const FEE = "contracts/bridge/libraries/Fee.sol";

/** `addRoute` allows no larger power of ten as a route's step. */
const MAX_DUST_DECIMALS = 38;
const QUERY_SECONDS = 60;

/** solc's codes for the bounded model checker's answers. */
const PROVED = "2961";
const VIOLATED = "4661";

interface Mutation {
  path: string;
  from: string;
  to: string;
}

interface Diagnostic {
  errorCode?: string;
  formattedMessage: string;
  sourceLocation?: { file: string; start: number; end: number };
}

/** The solver cannot tell that a figure is a multiple of an unknown step, so that claim is made of each step in turn. */
function stepClaims(): string {
  const claims = Array.from(
    { length: MAX_DUST_DECIMALS + 1 },
    (_, power) => `function step${power}(uint256 amount, uint128 gross, uint16 feeBps, uint128 minFee) external pure {
      assert(Fee.roundDown(amount, 1e${power}) % 1e${power} == 0 && Fee.charge(gross, feeBps, minFee, 1e${power}) % 1e${power} == 0);
    }`,
  );
  return `// SPDX-License-Identifier: MIT\npragma solidity ^0.8.28; import {Fee} from "${FEE}"; contract StepClaims { ${claims.join("\n")} }`;
}

function readSource(path: string, mutation?: Mutation): string {
  const source = readFileSync(join(ROOT, path), "utf8");
  if (mutation?.path !== path) return source;
  if (!source.includes(mutation.from)) throw new Error(`${path} no longer has "${mutation.from}" to plant a bug in`);
  return source.replace(mutation.from, mutation.to);
}

function check(claims: string, mutation?: Mutation): Verdict {
  const modelChecker = {
    engine: "bmc",
    solvers: ["smtlib2"],
    targets: ["assert"],
    showProvedSafe: true,
    showUnproved: true,
  };
  const sources = {
    [CLAIMS]: { content: claims },
    [XCN]: { content: readSource(XCN, mutation) },
    [FEE]: { content: readSource(FEE, mutation) },
  };
  const smtSolver = (input: string): { contents: string } => ({ contents: solve(input) });
  const input = {
    language: "Solidity",
    sources,
    settings: { modelChecker, outputSelection: { "*": { "*": ["abi"] } } },
  };
  const { errors = [] } = JSON.parse(solc.compile(JSON.stringify(input), { smtSolver })) as { errors?: Diagnostic[] };

  const violation = errors.find(({ errorCode }) => errorCode === VIOLATED)?.sourceLocation;
  if (violation) return { outcome: "refuted", detail: `breaks ${claims.slice(violation.start, violation.end)}` };
  // Silence is no proof: each assertion must be reported safe.
  const count = claims.match(/\bassert\(/g)?.length;
  const others = errors.filter(({ errorCode }) => errorCode !== PROVED);
  // solc repeats its findings for each source file.
  const proved = new Set(
    errors.filter(({ errorCode }) => errorCode === PROVED).map((each) => each.sourceLocation?.start),
  );
  const isClean = others.every(({ formattedMessage }) => !formattedMessage.includes("BMC:"));
  return proved.size === count && isClean
    ? { outcome: "holds", detail: `in all ${count} assertions` }
    : { outcome: "unknown", detail: others.map(({ formattedMessage }) => formattedMessage).join("") };
}

/** A query ends by asking for its counterexample, which z3 takes for an error when there is none. */
function solve(query: string): string {
  const z3 = (input: string): string => runTool("z3", ["-in", `-t:${QUERY_SECONDS * 1000}`], { input });
  const answer = z3(query.replace(/^\(get-value .*$/gm, ""));
  return answer.startsWith("sat") ? z3(query) : answer;
}

/** The SMTChecker on the real libraries, as they are and with a bug planted in each. */
export function arithmeticChecks(): Check[] {
  const [xcn, fee] = [
    readSource("scripts/prove/models/XcnClaims.sol"),
    readSource("scripts/prove/models/FeeClaims.sol"),
  ];
  const planted = (title: string, claims: string, mutation: Mutation): Check => ({
    title: `SMTChecker: ${title}`,
    expected: "refuted",
    run: () => check(claims, mutation),
  });
  return [
    { title: "SMTChecker: Xcn", expected: "holds", run: () => check(xcn) },
    { title: "SMTChecker: Fee", expected: "holds", run: () => check(fee) },
    { title: "SMTChecker: Fee, at each step", expected: "holds", run: () => check(stepClaims()) },
    planted("Xcn rounds a whole amount up", xcn, { path: XCN, from: "== 0 ? 0 : 1", to: "== 0 ? 1 : 1" }),
    planted("Fee takes the smaller of its two figures", fee, {
      path: FEE,
      from: "fee < minFee",
      to: "fee > minFee",
    }),
    planted("Fee rounds up", fee, {
      path: FEE,
      from: "amount - (amount % step)",
      to: "amount - (amount % step) + step",
    }),
  ];
}
