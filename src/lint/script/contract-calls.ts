// Which contract and function a call in a script is for, in the words of ethers, viem, web3, Truffle, Waffle,
// hardhat-deploy, Ignition and OpenZeppelin's upgrades.
import type { NodePath } from "@babel/traverse";

import type { ContractUnits, Member } from "../solidity/contract-units";
import type { Bindings } from "./bindings";
import { bare, calledName, child, children, isCall, isMember, nameOf } from "./syntax";

export interface ContractCall extends Member {
  readonly args: readonly NodePath[];
}

/** Calls that are given a contract's name, or something else that stands for the contract, among their first arguments. */
const NAMING_CALL =
  /^(getContract(Factory|At|OrNull)?|deploy(Contract|Proxy|BeaconProxy)?|contract(At)?|require|get|(get|read)Artifact(Sync)?|Contract(Factory)?|Interface|upgradeProxy)$/;
/** Methods and fields that give the same contract in another form. */
const SAME_CONTRACT =
  /^(connect|attach|deploy|deployed|waitForDeployment|new|at|interface|createInterface|abi|bytecode|read|write|simulate|estimateGas|methods|functions|callStatic|populateTransaction|contract)$/;
/** What follows a function's name to send it in another way. */
const WAY_OF_SENDING = /^(staticCall|send|call|estimateGas|populateTransaction|sendTransaction)$/;
/** viem's contract instances take a function's arguments as one array. */
const VIEM_GROUP = /^(read|write|simulate)$/;
const MAX_DEPTH = 8;

export class ContractCalls {
  constructor(
    private readonly bindings: Bindings,
    private readonly contracts: ContractUnits,
  ) {}

  /** The contract that an instance, a factory, an artifact or a name stands for, if it is the project's. */
  contractOf(written: NodePath | undefined, depth = 0): string | undefined {
    if (!written?.node || depth > MAX_DEPTH) return undefined;
    const path = bare(written);
    const found = new Set(this.bindings.rootsOf(path).flatMap((root) => this.contractAtRoot(root, depth + 1) ?? []));
    return found.size > 0 ? [...found].find(() => found.size === 1) : this.contractByName(nameOf(path));
  }

  /** What a call asks of the project's contracts. A proxy's deployment asks two things. */
  of(call: NodePath): ContractCall[] {
    const args = children(call, "arguments");
    const [first, second, third] = args;
    const name = calledName(call);
    const callee = bare(child(call, "callee"));
    const receiver = isMember(callee) ? child(callee, "object") : undefined;
    const to = (
      contract: string | undefined,
      method: string | undefined,
      given?: readonly NodePath[],
    ): ContractCall[] =>
      method !== undefined && given !== undefined ? [{ contract, name: method.replace(/\(.*/s, ""), args: given }] : [];

    const functionName = this.textOf(this.field(first, "functionName"));
    if (functionName !== undefined) {
      return to(
        this.contractOf(this.field(first, "abi")),
        functionName,
        this.elementsOf(this.field(first, "args")) ?? [],
      );
    }
    switch (name) {
      case "deployContract":
      case "sendDeploymentTransaction":
      case "encodeDeployData":
      case "contract": {
        const abi = this.field(first, "abi");
        const contract =
          abi && this.field(first, "args") ? this.contractOf(abi) : (this.contractOf(first) ?? this.contractOf(second));
        const list = [this.field(first, "args"), second, third].map((each) => this.elementsOf(each)).find(Boolean);
        return to(contract, "constructor", list);
      }
      case "deployProxy":
      case "deployBeaconProxy": {
        const [factory, list, options] = name === "deployProxy" ? args : args.slice(1);
        const contract = this.contractOf(factory);
        return [
          ...to(contract, this.textOf(this.field(options, "initializer")) ?? "initialize", this.elementsOf(list)),
          ...to(contract, "constructor", this.elementsOf(this.field(options, "constructorArgs"))),
        ];
      }
      case "encodeFunctionData":
        return to(this.contractOf(receiver), this.textOf(first), this.elementsOf(second));
      case "deploy":
      case "new":
        return this.deployment(receiver, args, to);
    }

    // hardhat-deploy's `execute("Gate", options, "setFee", fee)`.
    if (name === "execute" && this.textOf(third))
      return to(this.contractOf(first), this.textOf(third), this.spread(args.slice(3)));
    // Ignition's `m.call(gate, "setFee", [fee])`, and the many helpers of that shape.
    const at = args.findIndex((each, index) => index > 0 && each.isStringLiteral() && this.elementsOf(args[index + 1]));
    const target = this.contractOf(args[at - 1]);
    if (at > 0 && (target !== undefined || /^(call|staticCall|encodeFunctionCall)$/.test(nameOf(callee)))) {
      return to(target, this.textOf(args[at]), this.elementsOf(args[at + 1]));
    }
    return this.method(call, to);
  }

  /** The function that `gate.setFee(...)`, `gate.write.setFee([...])` or `gate["setFee(uint256)"].send(...)` calls. */
  private method(
    call: NodePath,
    to: (contract?: string, name?: string, args?: readonly NodePath[]) => ContractCall[],
  ): ContractCall[] {
    let callee = bare(child(call, "callee"));
    if (isMember(callee) && WAY_OF_SENDING.test(nameOf(callee)) && isMember(bare(child(callee, "object")))) {
      const inner = bare(child(callee, "object"));
      // `this.gate.send(...)` is the contract's own `send`.
      if (this.contractOf(inner) === undefined && !child(inner, "object").isThisExpression()) callee = inner;
    }
    if (!isMember(callee) || this.bindings.calleesOf(call).length > 0) return [];
    const [receiver, args] = [bare(child(callee, "object")), children(call, "arguments")];
    const given =
      isMember(receiver) && VIEM_GROUP.test(nameOf(receiver)) ? (this.elementsOf(args[0]) ?? []) : this.spread(args);
    return to(this.contractOf(receiver), nameOf(callee), given);
  }

  private deployment(
    receiver: NodePath | undefined,
    args: readonly NodePath[],
    to: (contract?: string, name?: string, args?: readonly NodePath[]) => ContractCall[],
  ): ContractCall[] {
    const [first, options] = args;
    const factory = receiver && this.contractOf(receiver);
    // web3 takes `{ data, arguments }`, and a factory takes the arguments themselves.
    if (factory !== undefined)
      return to(factory, "constructor", this.elementsOf(this.field(first, "arguments")) ?? this.spread(args));
    const contract = this.contractOf(this.field(options, "contract")) ?? this.contractOf(first);
    if (contract === undefined) return [];
    // Truffle's `deployer.deploy(Gate, fee)`.
    if (this.textOf(first) === undefined) return to(contract, "constructor", this.spread(args.slice(1)));

    const proxy = this.field(options, "proxy");
    const execute = this.field(this.field(proxy, "execute"), "init") ?? this.field(proxy, "execute");
    // With a proxy that only names a method, hardhat-deploy gives `args` to that method.
    const method = this.textOf(proxy) ?? this.textOf(this.field(proxy, "methodName"));
    return [
      ...to(
        contract,
        method ?? "constructor",
        this.elementsOf(this.field(options, "args")) ?? this.elementsOf(options),
      ),
      ...to(contract, this.textOf(this.field(execute, "methodName")), this.elementsOf(this.field(execute, "args"))),
    ];
  }

  private contractAtRoot(root: NodePath, depth: number): string | undefined {
    const { node } = root;
    if (node.type === "StringLiteral")
      return this.contracts.contractNamed(node.value.replace(/^.*\/(\w+)\.(sol|json)$/, "$1"));
    if (isMember(root))
      return SAME_CONTRACT.test(nameOf(root))
        ? this.contractOf(child(root, "object"), depth)
        : this.contractByName(nameOf(root));
    if (root.isIdentifier()) return this.contractByName(root.node.name) ?? this.declaredContract(root);
    if (!isCall(root) && node.type !== "NewExpression") return undefined;

    const [callee, [first, second]] = [bare(child(root, "callee")), children(root, "arguments")];
    const ofReceiver =
      isMember(callee) && SAME_CONTRACT.test(nameOf(callee))
        ? this.contractOf(child(callee, "object"), depth)
        : undefined;
    if (ofReceiver !== undefined || !NAMING_CALL.test(calledName(root))) {
      return ofReceiver ?? (node.type === "NewExpression" ? this.contractByName(nameOf(callee)) : undefined);
    }
    const named = [this.field(second, "contract"), this.field(first, "abi"), first, second];
    return named.map((each) => this.contractOf(each, depth)).find(Boolean);
  }

  /** From `let gate: Gate`, or from `import artifact from "./Gate.json"`. */
  private declaredContract(variable: NodePath): string | undefined {
    const binding = variable.scope.getBinding(nameOf(variable));
    const annotation = binding?.identifier.typeAnnotation;
    const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
    if (type?.type === "TSTypeReference" && type.typeName.type === "Identifier")
      return this.contractByName(type.typeName.name);
    const source = binding?.path.parent.type === "ImportDeclaration" ? binding.path.parent.source.value : "";
    return this.contractByName(/(\w+)\.json$/.exec(source)?.[1] ?? "");
  }

  /** `gate`, `Gate__factory`, `gateAbi` or `GateInstance`. */
  private contractByName(name: string): string | undefined {
    const stem = name.replace(/_*(factory|artifact|abi|contract|instance|json)$/i, "");
    return name === "" ? undefined : (this.contracts.contractNamed(name) ?? this.contracts.contractNamed(stem));
  }

  private field(object: NodePath | undefined, key: string): NodePath | undefined {
    return object?.node ? this.bindings.member(object, key)[0] : undefined;
  }

  private textOf(path: NodePath | undefined): string | undefined {
    const [root] = path?.node ? this.bindings.rootsOf(path) : [];
    return root?.isStringLiteral() ? root.node.value : undefined;
  }

  private elementsOf(list: NodePath | undefined): NodePath[] | undefined {
    const [root] = list?.node ? this.bindings.rootsOf(list) : [];
    return root?.isArrayExpression() ? this.spread(children(root, "elements")) : undefined;
  }

  /** The arguments, with each `...list` written out. Those after one that is not known have no known position. */
  private spread(args: readonly NodePath[], depth = 0): NodePath[] {
    const at = args.findIndex((each) => each.isSpreadElement());
    if (at === -1) return [...args];
    const [root] = depth < MAX_DEPTH ? this.bindings.rootsOf(child(args[at] as NodePath, "argument")) : [];
    const rest = root?.isArrayExpression()
      ? this.spread([...children(root, "elements"), ...args.slice(at + 1)], depth + 1)
      : [];
    return [...args.slice(0, at), ...rest];
  }
}
