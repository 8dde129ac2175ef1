import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";

import { files } from "../../package.json";
import { Metrics } from "../../src/relayer/metrics";

const RULES = readFileSync(join(__dirname, "../../monitoring/alerts.yml"), "utf8");
const CASES = readFileSync(join(__dirname, "alert-cases.yml"), "utf8");

/** Prometheus adds these to every series. */
const TARGET_LABELS = ["job", "instance"];

const matchesOf = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

// `npm run test:alerts` has promtool run the rules themselves.
describe("the alert rules", () => {
  const rules = RULES.split("- alert: ").slice(1);

  it("name only metrics that the services have, and only those metrics' labels", () => {
    const labelsOf = new Map(new Metrics().registry.getMetricsAsArray().map((each) => [each.name, each["labelNames"]]));
    expect(rules).to.not.be.empty;
    for (const rule of rules) {
      const metrics = matchesOf(rule, /\b(goliath_bridge_\w+)/g);
      expect([...labelsOf.keys()], rule).to.include.members(metrics);
      const labels = [
        ...matchesOf(rule, /[{,](\w+)(?:=~|!=|=)"/g),
        ...matchesOf(rule, /\$labels\.(\w+)/g),
        ...matchesOf(rule, /\b(?:by|on) \(([^)]*)\)/g).flatMap((list) => list.split(", ")),
      ];
      expect([...TARGET_LABELS, ...metrics.flatMap((name) => labelsOf.get(name))], rule).to.include.members(labels);
    }
  });

  it("each have a case for promtool, and ship in the package", () => {
    expect(matchesOf(CASES, /alertname="(\w+)"/g)).to.have.members(matchesOf(RULES, /- alert: (\w+)/g));
    expect(files).to.include("monitoring");
  });
});
