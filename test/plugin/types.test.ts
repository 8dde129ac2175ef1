import { join } from "node:path";

import { expect } from "chai";
import ts from "typescript";

describe("The plugin's types", () => {
  it("accept the config and the matchers, and refuse an amount with no unit", () => {
    const root = join(__dirname, "../..");
    const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
    const file = join(__dirname, "plugin.types.ts");
    const program = ts.createProgram([file], options);
    const problems = program.getSemanticDiagnostics(program.getSourceFile(file));
    expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).to.deep.equal([]);
  });
});
