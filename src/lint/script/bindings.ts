import type { Binding, NodePath } from "@babel/traverse";
import type { Node } from "@babel/types";

import type { Script, Scripts } from "./scripts";
import { bare, calledName, child, children, isCall, isMember, nameOf, stringOf } from "./syntax";

/** Generic code can have a name stand for thousands of expressions. */
const MAX_SOURCES = 32;

/** Follows names back to the expressions that gave them their values. */
export class Bindings {
  private readonly sources = new Map<Node, NodePath[]>();
  private readonly roots = new Map<Node, NodePath[]>();
  private readonly returns = new Map<Node, NodePath[]>();
  private readonly exports = new Map<Node, Map<string, NodePath[]>>();

  constructor(private readonly scripts: Scripts) {}

  /** The expressions that a variable or a member access may stand for, one step back. */
  sourcesOf(written: NodePath): NodePath[] {
    const path = bare(written);
    return once(this.sources, path.node, () => {
      if (isMember(path)) return this.member(child(path, "object"), nameOf(path));
      const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
      return binding === undefined ? [] : this.reaching(binding, path);
    });
  }

  /** The expressions at the end of the chain of names that starts at `path`. */
  rootsOf(written: NodePath): NodePath[] {
    const path = bare(written);
    return once(this.roots, path.node, () => {
      const sources = isCall(path) ? this.resultsOf(path) : this.sourcesOf(path);
      return sources.length === 0 ? [path] : sources.flatMap((source) => this.rootsOf(source));
    });
  }

  /** The functions of the project that a call may run. Hardhat's `loadFixture` runs its argument. */
  calleesOf(call: NodePath): NodePath[] {
    const [first] = children(call, "arguments");
    const callee = calledName(call) === "loadFixture" && first ? first : child(call, "callee");
    return this.rootsOf(callee).filter((root) => root.isFunction());
  }

  /** The expressions that a call may return. */
  resultsOf(call: NodePath): NodePath[] {
    // Ignition's parameters have their default unless a file gives another.
    if (calledName(call) === "getParameter") return children(call, "arguments").slice(1, 2);
    return this.calleesOf(call).flatMap((callee) => this.resultsOfCalling(callee));
  }

  /** The expressions that a function of the project may return. */
  resultsOfCalling(written: NodePath): NodePath[] {
    return this.rootsOf(written)
      .filter((root) => root.isFunction())
      .flatMap((callee) =>
        once(this.returns, callee.node, () => {
          const body = child(callee, "body");
          if (!body.isBlockStatement()) return [body];
          const results: NodePath[] = [];
          body.traverse({
            Function: (inner) => inner.skip(),
            ReturnStatement: (statement) =>
              void (statement.node.argument && results.push(child(statement, "argument"))),
          });
          return results;
        }),
      );
  }

  /** What each call in the same file passes for a parameter that is never reassigned. */
  argumentsFor({ kind, constant, path }: Binding): (NodePath | undefined)[] {
    const owner = path.parentPath;
    if (kind !== "param" || !constant || !path.isIdentifier() || owner === null) return [];
    const declaration = owner.isFunctionDeclaration() ? owner : owner.parentPath;
    if (declaration === null || !("id" in declaration.node)) return [];
    const uses = declaration.parentPath?.scope.getBinding(nameOf(child(declaration, "id")))?.referencePaths ?? [];
    return uses.flatMap(({ key, parentPath }) =>
      key === "callee" && parentPath ? [children(parentPath, "arguments")[Number(path.key)]] : [],
    );
  }

  /** What a variable holds at `use`: the last plain assignment before it in a block around it, or else any of them. */
  private reaching(binding: Binding, use: NodePath): NodePath[] {
    const assignments = binding.constantViolations.filter((write) => write.isAssignmentExpression());
    const isBefore = (write: NodePath): boolean => (write.node.end ?? 0) <= (use.node.start ?? 0);
    const last = assignments.findLast((write) => {
      const block = write.parentPath?.isExpressionStatement() ? write.parentPath.parentPath : undefined;
      return isBefore(write) && block && use.isDescendant(block) && (block.isBlockStatement() || block.isProgram());
    });
    const runsApart = (write: NodePath): boolean => write.getFunctionParent() !== use.getFunctionParent();
    const writes = assignments.filter((write) =>
      last ? isBefore(write) && (write.node.start ?? 0) >= (last.node.start ?? 0) : isBefore(write) || runsApart(write),
    );
    const { name } = binding.identifier;
    const assigned = writes.flatMap((write) =>
      write.node.type === "AssignmentExpression" && write.node.operator !== "="
        ? [write]
        : this.destructure(child(write, "left"), [child(write, "right")], name),
    );
    return last ? assigned : [...this.declared(binding.path, name), ...assigned];
  }

  private declared(declaration: NodePath, name: string): NodePath[] {
    const { node, parent } = declaration;
    if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") return [declaration];
    if (node.type === "AssignmentPattern") return [child(declaration, "right")];
    if (node.type === "VariableDeclarator") {
      const loop = declaration.parentPath?.parentPath;
      if (loop?.isForOfStatement() && node.id.type === "Identifier") return this.elementsOf(child(loop, "right"));
      return node.init ? this.destructure(child(declaration, "id"), [child(declaration, "init")], name) : [];
    }
    if (parent.type !== "ImportDeclaration") return [];
    const script = this.scripts.imported(declaration, parent.source.value);
    if (script === undefined) return [];
    return node.type === "ImportSpecifier"
      ? this.exported(script, nameOf(child(declaration, "imported")))
      : [script.program];
  }

  /** The elements of an array literal. Any other list stands for its elements, since its name may give their unit. */
  private elementsOf(list: NodePath): NodePath[] {
    const literals = this.rootsOf(list).filter((root) => root.isArrayExpression());
    return literals.length === 0
      ? [list]
      : literals.flatMap((array) => children(array, "elements").filter(({ node }) => node));
  }

  /** The part of `values` that a pattern gives to the variable `name`. */
  private destructure(pattern: NodePath, values: NodePath[], name: string): NodePath[] {
    if (pattern.isIdentifier()) return pattern.node.name === name ? values : [];
    if (pattern.isAssignmentPattern()) return this.destructure(child(pattern, "left"), values, name);
    const step = (inner: NodePath, key: string): NodePath[] =>
      name in inner.getBindingIdentifiers()
        ? this.destructure(
            inner,
            values.flatMap((value) => this.member(value, key)),
            name,
          )
        : [];
    if (pattern.isArrayPattern()) {
      return children(pattern, "elements").flatMap((element, index) =>
        element.node ? step(element, String(index)) : [],
      );
    }
    if (!pattern.isObjectPattern()) return [];
    return children(pattern, "properties").flatMap((property) =>
      property.isObjectProperty() ? step(child(property, "value"), nameOf(property)) : [],
    );
  }

  /** The expressions that `owner.key` may stand for. */
  member(owner: NodePath, key: string): NodePath[] {
    if (key === "") return [];
    return this.rootsOf(owner).flatMap((root): NodePath[] => {
      const [first] = isCall(root) ? children(root, "arguments") : [];
      if (first && ["all", "freeze"].includes(calledName(root))) return this.member(first, key);
      const required = first && calledName(root) === "require" ? stringOf(first) : undefined;
      const script = required === undefined ? undefined : this.scripts.imported(root, required);
      if (script) return this.exported(script, key);

      switch (root.node.type) {
        case "Program":
          return this.exportedBy(root, key);
        case "ThisExpression":
          return assignedTo(
            root.findParent((ancestor) => ancestor.isClassBody()) ?? root.scope.getProgramParent().path,
            "this",
            key,
          );
        case "ClassDeclaration":
        case "ClassExpression":
          return assignedTo(child(root, "body"), "this", key);
        case "NewExpression":
          return this.member(child(root, "callee"), key);
        case "ArrayExpression":
          return children(root, "elements").filter((element, index) => element.node && String(index) === key);
        case "ObjectExpression":
          return children(root, "properties")
            .filter((property) => nameOf(property) === key)
            .map((property) => (property.isObjectProperty() ? child(property, "value") : property));
        default:
          return [];
      }
    });
  }

  private exported(script: Script, name: string): NodePath[] {
    return this.exportedBy(script.program, name);
  }

  /** A module's top-level variable, which is how both ES and CommonJS modules usually export, or what it passes on. */
  private exportedBy(program: NodePath, name: string): NodePath[] {
    const binding = program.scope.getBinding(name);
    const byName = this.exports.get(program.node) ?? new Map<string, NodePath[]>();
    this.exports.set(program.node, byName);
    return once(byName, name, () => {
      if (binding) return this.declared(binding.path, name);
      const passedOn = children(program, "body").flatMap((statement) => {
        const { node } = statement;
        const isExport = node.type === "ExportAllDeclaration" || node.type === "ExportNamedDeclaration";
        const script = isExport && node.source ? this.scripts.imported(statement, node.source.value) : undefined;
        return script ? this.exported(script, name) : [];
      });
      const objects = assignedTo(program, "module", "exports").flatMap((object) => this.member(object, name));
      return [...passedOn, ...objects, ...assignedTo(program, "exports", name)];
    });
  }
}

/** Searches once for each key. A search that leads back to itself finds nothing there, and so ends. */
function once<Key>(found: Map<Key, NodePath[]>, key: Key, search: () => NodePath[]): NodePath[] {
  let paths = found.get(key);
  if (paths === undefined) {
    found.set(key, []);
    paths = [...new Set(search())].slice(0, MAX_SOURCES);
    found.set(key, paths);
  }
  return paths;
}

const memberAssignments = new WeakMap<Node, NodePath[]>();

/** Every plain assignment to a member inside `scope`. */
function memberAssignmentsIn(scope: NodePath): NodePath[] {
  const known = memberAssignments.get(scope.node);
  if (known) return known;
  const assignments: NodePath[] = [];
  scope.traverse({
    AssignmentExpression(assignment) {
      if (assignment.node.operator === "=" && isMember(child(assignment, "left"))) assignments.push(assignment);
    },
  });
  memberAssignments.set(scope.node, assignments);
  return assignments;
}

/** Every value given to `owner.key` inside `scope`, and for a class the member's own definition. */
function assignedTo(scope: NodePath, owner: string, key: string): NodePath[] {
  const members = scope.isClassBody() ? children(scope, "body").filter((member) => nameOf(member) === key) : [];
  const defined = members.map((member) =>
    member.isClassProperty() || member.isClassPrivateProperty() ? child(member, "value") : member,
  );
  const assigned = memberAssignmentsIn(scope).flatMap((assignment) => {
    const target = child(assignment, "left");
    const object = child(target, "object");
    const isMatch = nameOf(target) === key && (object.isThisExpression() ? "this" : nameOf(object)) === owner;
    return isMatch ? [child(assignment, "right")] : [];
  });
  return [...defined, ...assigned].filter(({ node }) => node);
}
