declare module "solc" {
  const solc: { version(): string };
  export = solc;
}
