declare module "solc" {
  const solc: {
    version(): string;
    compile(input: string, callbacks?: { smtSolver?: (query: string) => { contents: string } }): string;
  };
  export = solc;
}
