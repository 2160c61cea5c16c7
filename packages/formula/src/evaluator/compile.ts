/** Turns the tree of a formula into closures. They are relative, so one compilation serves every copy of the formula. */
import { parseStored, type SyntaxFault } from "../syntax/parser.js";
import type { SharedFormula } from "../syntax/shared.js";
import type { CallNode, Expression, InfixNode, NameNode } from "../syntax/tree.js";
import { type Format, Formats } from "../values/format.js";
import { Matrix } from "../values/matrix.js";
import type { Cells } from "../values/range.js";
import { Errors, errorNamed, FormulaError, Unsure } from "../values/scalar.js";
import type { Value } from "../values/value.js";
import { compileCall } from "./call.js";
import type { Book, Evaluate } from "./context.js";
import type { Compiler, FunctionDefinition } from "./definition.js";
import { compileLabel, compileLabelCrossing, compileLabelReading, type Label } from "./labels.js";
import { elementOf, type Operand, toOperand } from "./operands.js";
import { compileInfix, compileNegation, compilePercent, isValueOperator } from "./operators.js";
import {
  compileCellReading,
  compileReference,
  compileReferenceOperators,
  type Frame,
  frameOfName,
} from "./references.js";

/** The most nodes in a formula, and the most inside one another, with all its names written out. */
const MAX_SIZE = 100_000;
const MAX_DEPTH = 400;
/** Other prefixes stand for languages that we do not know. */
const KNOWN_PREFIXES = new Set(["", "of", "oooc", "msoxl"]);
/** These have nothing to test if their first argument is left out. */
const NEED_FIRST_OPERAND = new Set(["IFERROR", "IFNA"]);

/** Finds a function by the name that a file stores. */
export type FunctionTable = ReadonlyMap<string, FunctionDefinition>;

/** A compiled formula. */
export interface Program {
  readonly evaluate: Evaluate<Operand>;
  /** How deep its closures call one another. */
  readonly depth: number;
}

/** What the compilers of one formula count together. */
interface Tally {
  size: number;
  depth: number;
  deepest: number;
  variables: number;
}

/** The compiler that every form gets. Few of them need more than a `Compiler`. */
export interface FormulaCompiler extends Compiler {
  readonly functions: FunctionTable;
  /** The tree of the formula, or of the name, that is being compiled. */
  readonly root: Expression;
}

interface Scope {
  readonly functions: FunctionTable;
  readonly root: Expression;
  readonly frame: Frame;
  readonly isArray: boolean;
  /** The slots of the variables of LET, by upper-case name. */
  readonly variables: ReadonlyMap<string, number>;
  /** The names that are being written out, innermost last. */
  readonly names: readonly string[];
  readonly tally: Tally;
}

/** An expression that always gives one value. */
export function constant<Constant extends Value>(
  value: Constant,
  format: Format = Formats.general,
): Evaluate<Constant> {
  return (context) => {
    context.format = format;
    return value;
  };
}

/** It throws only if it is reached, so a branch of IF that is not taken does no harm. */
function unsure(reason: string): Evaluate<never> {
  const thrown = new Unsure(reason);
  return () => {
    throw thrown;
  };
}

/** What stands for a text that could not be parsed, or undefined if it could. */
function unreadable(fault: SyntaxFault | undefined, prefix: string, subject = ""): Evaluate<Operand> | undefined {
  if (!KNOWN_PREFIXES.has(prefix))
    return unsure(`${subject}is in the formula language "${prefix}", which is not known`);
  if (fault?.isTooDeep) return constant(Errors.formulaTooLarge);
  if (fault?.errorCode && prefix === "of") return constant(errorNamed(`Err:${fault.errorCode}`));
  return fault && unsure(`${subject}${fault.cause.replace(/;.*null.*/, "")} (at character ${fault.at + 1})`);
}

class TreeCompiler implements FormulaCompiler {
  readonly functions: FunctionTable;
  readonly root: Expression;
  readonly isArray: boolean;
  readonly frame: Frame;
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.functions = scope.functions;
    this.root = scope.root;
    this.isArray = scope.isArray;
    this.frame = scope.frame;
    this.#scope = scope;
  }

  forced(): Compiler {
    return this.isArray ? this : new TreeCompiler({ ...this.#scope, isArray: true });
  }

  withVariable(name: string): { compiler: Compiler; slot: number } {
    const slot = this.#scope.tally.variables++;
    const variables = new Map(this.#scope.variables).set(name.toUpperCase(), slot);
    return { compiler: new TreeCompiler({ ...this.#scope, variables }), slot };
  }

  operand(node: Expression): Evaluate<Operand> {
    const reading = node.kind === "reference" && compileCellReading(node.reference, this.frame);
    if (reading) return reading;
    const label = this.isArray ? undefined : this.#labelOf(node);
    if (label) return compileLabelReading(label);
    const evaluate = this.value(node);
    const mayBeReference =
      node.kind === "infix"
        ? !node.operators.every(isValueOperator)
        : ["reference", "name", "label", "call"].includes(node.kind);
    if (!mayBeReference) return evaluate as Evaluate<Operand>;
    const { isArray } = this;
    return (context) => {
      const value = evaluate(context);
      return typeof value === "object" ? toOperand(value, context, isArray) : value;
    };
  }

  value(node: Expression): Evaluate {
    const { tally } = this.#scope;
    tally.deepest = Math.max(tally.deepest, ++tally.depth);
    if (++tally.size > MAX_SIZE || tally.depth > MAX_DEPTH) throw Errors.formulaTooLarge;
    const evaluate = this.#compile(node);
    tally.depth--;
    return evaluate;
  }

  #compile(node: Expression): Evaluate {
    switch (node.kind) {
      case "number":
        return constant(Number.isFinite(node.value) ? node.value : Errors.number);
      case "logical":
        return constant(Number(node.value), Formats.logical);
      case "text":
        return constant(node.value);
      case "error":
        return constant(errorNamed(node.value));
      case "missing":
        return constant(null);
      case "external":
        return unsure("refers to another file");
      case "unparsed":
        return unsure("cannot be read");
      case "label":
        return compileLabel({ text: node.value, isQuoted: true });
      case "reference":
        return compileReference(node.reference, this.frame);
      case "name":
        return this.#name(node);
      case "call":
        return this.#call(node);
      case "infix":
        return this.#infix(node);
      case "negation":
        return compileNegation(this.operand(node.operands[0]));
      case "percent":
        return compilePercent(this.operand(node.operands[0]));
      case "array":
        return this.#array(node.operands, node.columnCount);
    }
  }

  /** A word that is neither a variable nor a name can only be a label. */
  #labelOf(node: Expression): Label | undefined {
    if (node.kind === "label") return { text: node.value, isQuoted: true };
    if (node.kind !== "name" || node.sheet !== undefined) return undefined;
    const key = node.name.toUpperCase();
    const isKnown = this.#scope.variables.has(key) || this.frame.book.host.definition(key, this.frame.sheet.index);
    return isKnown ? undefined : { text: node.name, isQuoted: false };
  }

  #infix({ operators, operands }: InfixNode): Evaluate {
    if (operands.length === 2 && operators[0]?.startsWith("!")) {
      const [first, second] = operands.map((operand) => this.#labelOf(operand));
      if (first && second) return compileLabelCrossing(first, second);
    }
    if (!operators.every(isValueOperator)) {
      const references = operands.map((operand) => this.value(operand));
      return compileReferenceOperators(operators, references);
    }
    const operandAt = (index: number): Evaluate<Operand> => this.operand(operands[index] as Expression);
    const steps = operators.map((operator, index) => ({ operator, operand: operandAt(index + 1) }));
    return compileInfix(operandAt(0), steps);
  }

  #array(nodes: readonly Expression[], columnCount: number): Evaluate {
    const elements = nodes.map((node) => this.operand(node));
    const isConstant = nodes.every(({ kind }) => ["number", "logical", "text", "error", "missing"].includes(kind));
    let matrix: Matrix | undefined;
    return (context) => {
      if (!matrix || !isConstant) {
        const values = elements.map((element) => elementOf(element(context), 0, 0));
        matrix = new Matrix(nodes.length / columnCount, columnCount, values);
      }
      context.format = Formats.general;
      return matrix;
    };
  }

  #call({ name, operands }: CallNode): Evaluate {
    const definition = this.#scope.functions.get(name);
    if (!definition) return unsure(`calls ${name}, which is not a known function`);
    if (operands[0]?.kind === "missing" && NEED_FIRST_OPERAND.has(name)) return constant(errorNamed("Err:518"));
    if ("compile" in definition) {
      if (operands.length < definition.least) return constant(Errors.missingArgument);
      return operands.length > definition.most ? constant(Errors.parameterList) : definition.compile(operands, this);
    }
    const call = compileCall(definition, operands, this);
    return call instanceof FormulaError ? constant(call) : call;
  }

  #name(node: NameNode): Evaluate {
    const label = this.#labelOf(node);
    if (label) return compileLabel(label);

    const { name, sheet: sheetName } = node;
    const key = name.toUpperCase();
    const slot = sheetName === undefined ? this.#scope.variables.get(key) : undefined;
    if (slot !== undefined) return compileVariable(slot);

    const { book, sheet } = this.frame;
    const owner = sheetName === undefined ? sheet : book.sheetNamed(sheetName);
    const definition = owner && book.host.definition(key, owner.index);
    if (!definition) return constant(Errors.name);
    const identity = `${owner.index} ${key}`;
    if (this.#scope.names.includes(identity)) return constant(Errors.circular);

    const { root, fault, prefix } = parseStored(definition.formula);
    const inner = new TreeCompiler({
      ...this.#scope,
      root,
      frame: frameOfName(definition, book, sheet),
      variables: new Map(),
      names: [...this.#scope.names, identity],
    });
    return unreadable(fault, prefix, `uses the name ${name}, whose formula `) ?? inner.value(root);
  }
}

function compileVariable(slot: number): Evaluate {
  return (context) => {
    const variable = context.variables?.[slot];
    context.format = variable?.format ?? Formats.general;
    return variable?.value ?? null;
  };
}

/** Where a formula stands, and whether it is a matrix formula. */
export interface Setting {
  readonly book: Book;
  readonly sheet: Cells;
  readonly functions: FunctionTable;
  readonly isArray: boolean;
}

/** Never throws. What is wrong with a formula shows when its program runs. */
export function compile(
  { root, origin, fault, prefix }: SharedFormula,
  { book, sheet, functions, isArray }: Setting,
): Program {
  const tally = { size: 0, depth: 0, deepest: 1, variables: 0 };
  const frame = { book, sheet, origin, sheetShift: 0 };
  const compiler = new TreeCompiler({ functions, root, frame, isArray, variables: new Map(), names: [], tally });
  try {
    return { evaluate: unreadable(fault, prefix) ?? compiler.operand(root), depth: tally.deepest };
  } catch (thrown) {
    if (thrown instanceof FormulaError) return { evaluate: constant(thrown), depth: 1 };
    throw thrown;
  }
}
