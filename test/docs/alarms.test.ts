import { expect } from "chai";

import { filesIn, read } from "./support";

describe("The alarms in docs/incidents.md", () => {
  const firstCells = [...read("docs/incidents.md").matchAll(/^\|([^|]*)\|/gm)].map(([, cell]) => cell);
  const alarms = firstCells.flatMap((cell) => [...cell.matchAll(/`(.*?)`/g)].map(([, alarm]) => alarm));
  const isAlert = (alarm) => /^Bridge\w+$/.test(alarm);

  it("include every alert rule, and no other", () => {
    const rules = [...read("monitoring/alerts.yml").matchAll(/- alert: (\w+)/g)].map(([, name]) => name);
    expect(alarms.filter(isAlert)).to.have.members(rules);
  });

  it("quote only words that a server says", () => {
    const source = filesIn("src/relayer", /\.ts$/).map(read).join("\n");
    const quotes = alarms.filter((alarm) => !isAlert(alarm));
    expect(quotes).to.not.be.empty;
    // A word in capitals stands for a value.
    const pattern = (quote) => new RegExp(quote.replace(/\b[A-Z]+\b/g, "\\$\\{[^}]+\\}"));
    expect(quotes.filter((quote) => !pattern(quote).test(source))).to.eql([]);
  });
});
