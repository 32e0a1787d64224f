/** Follows names from a task's declaration to all the code that can bear on its product. */
import { shortHash } from "../hash.ts";
import { remembered } from "../records.ts";
import { isCallable, meaningOf, type Meaning } from "./meaning.ts";
import { stem, type Binding, type Program, type Unit } from "./program.ts";

import { engineFunctionOf } from "./task-calls.ts";

export interface Reach {
  readonly hash: string;
  readonly meanings: ReadonlyMap<Unit, Meaning>;
}

export class CodeGraph {
  readonly #program: Program;
  /** Other tasks count by their products, so their code is not followed. */
  readonly #tasks: ReadonlySet<Binding>;
  readonly #meanings = new Map<Unit, Meaning>();
  readonly #unitsByFile = new Map<string, Unit[]>();
  readonly #effectsByModule = new Map<string, Unit[]>();
  /** Units that change a binding while the modules load, and so decide what it holds. */
  readonly #changers = new Map<Binding, Unit[]>();
  /** Statements that are there for their effect, whoever imports their file. */
  readonly #effects = new Set<Unit>();

  /** `lists` are exported lists of tasks. Those are followed, since code may ask for their length. */
  constructor(program: Program, tasks: ReadonlySet<Binding>, lists: ReadonlySet<Binding>) {
    this.#program = program;
    this.#tasks = tasks;
    const changers: [Binding, Unit][] = [];
    for (const unit of program.units.filter(({ isOpaque }) => !isOpaque)) {
      remembered(this.#unitsByFile, unit.file, () => []).push(unit);
      const namespace = this.#namespaceFilledBy(unit);
      if (namespace) changers.push([namespace, unit]);
      else if (unit.declares.length === 0) this.#effects.add(unit);
      else if (this.#runsOnLoad(unit) && !lists.has(unit.declares[0])) {
        for (const { changes } of this.#follow([unit], false).meanings.values()) {
          for (const binding of changes) changers.push([binding, unit]);
        }
      }
    }
    for (const [binding, unit] of changers)
      remembered(this.#changers, binding, () => []).push(unit);
  }

  /** The code behind bindings that `module` exports. `partsOnly` leaves out a task's own `run`. */
  reach(bindings: readonly Binding[], module: string, partsOnly: boolean): Reach {
    const roots = bindings.flatMap((binding) => this.#program.unitOf.get(binding) ?? []);
    return this.#follow([...roots, ...this.#effectsOf(module)], partsOnly && roots.length === 1);
  }

  /** Units are numbered as they are met, so the hash knows neither their names nor their files. */
  #follow(roots: readonly Unit[], partsOnly: boolean): Reach {
    const numbers = new Map([...new Set(roots)].map((unit, i) => [unit, i]));
    const number = (unit: Unit): number => remembered(numbers, unit, () => numbers.size);
    const link = (binding: Binding): string => {
      const unit = this.#program.unitOf.get(binding);
      if (!unit || unit.isOpaque) return stem(binding);
      if (this.#tasks.has(binding) && !roots.includes(unit)) return "another task";
      const changers = this.#changers.get(binding) ?? [];
      return [unit.declares.indexOf(binding), ...[unit, ...changers].map(number)].join(".");
    };
    const meanings = new Map<Unit, Meaning>();
    const lines: string[] = [];
    for (const unit of numbers.keys()) {
      const meaning =
        partsOnly && unit === roots[0]
          ? meaningOf(unit, this.#program, true)
          : remembered(this.#meanings, unit, () => meaningOf(unit, this.#program));
      meanings.set(unit, meaning);
      const exposed = meaning.exposesModule ? (this.#unitsByFile.get(unit.file) ?? []) : [];
      const links = [...meaning.uses, ...exposed.flatMap(({ declares }) => declares)].map(link);
      lines.push([meaning.hash, ...links].join(" "));
    }
    return { hash: shortHash(lines.join("\n")), meanings };
  }

  /** The effects of a module and of all that it imports, in the order of their imports. */
  #effectsOf(module: string): Unit[] {
    return remembered(this.#effectsByModule, module, () => {
      const files = new Set([module]);
      for (const file of files)
        this.#program.imports.get(file)?.forEach((other) => files.add(other));
      const units = [...files].flatMap((file) => this.#unitsByFile.get(file) ?? []);
      return units.filter((unit) => this.#effects.has(unit));
    });
  }

  /** esbuild fills the object of `import * as x` with a statement of its own. */
  #namespaceFilledBy({ node }: Unit): Binding | undefined {
    if (node.type !== "ExpressionStatement" || node.expression.type !== "CallExpression")
      return undefined;
    const [first] = node.expression.arguments;
    const isFilling = engineFunctionOf(node.expression, this.#program) === "__export";
    return isFilling && first.type === "Identifier" ? first.name : undefined;
  }

  /** A value that is worked out as its module loads. Declaring a task runs none of its code. */
  #runsOnLoad(unit: Unit): boolean {
    const { node, declares } = unit;
    if (node.type !== "VariableDeclarator" || !node.init || isCallable(node)) return false;
    if (declares.some((binding) => this.#tasks.has(binding))) return false;
    return node.init.type !== "CallExpression" || !engineFunctionOf(node.init, this.#program);
  }
}
