/** XPath for users' queries. Its node sets are slow to build, so our own lookups do not use it. */
import { ODF } from "@odfsmith/pkg";
import { descendants, type Node, OdfError, shown, type Tree } from "@odfsmith/xml";
import { loadXpath } from "./lazy.cjs";

/** A tree of which some may still be bytes. */
interface Queried {
  readonly tree: Tree;
  /** Makes nodes of what lies below `node`; of rows, only those that have one of `names`. */
  expand(node: Node, names?: ReadonlySet<string>): void;
}

type Namespaces = Readonly<Record<string, string>>;

/** The part of the library that we use. Its own declarations are for a browser's nodes. */
interface Compiled {
  evaluate(options: { node: Node; namespaces: (prefix: string) => string }): {
    nodes?: Node[];
    str?: string;
    num?: number;
    b?: boolean;
  };
}

const ABSOLUTE_PATH = /(^|[|(])\s*\//;
const NAME = "[\\w.-]+:[\\w.-]+";
const PREDICATE = `\\[\\s*(?:\\d+|@${NAME}\\s*(?:!?=\\s*(?:''|\\d+)\\s*)?)\\]`;
const PLAIN_PATH = new RegExp(`^\\.?(?:(?:^|//?)${NAME}(?:${PREDICATE})*)*(?://?@${NAME})?$`);

/**
 * For a path that only walks down by names: the names that a row must have inside it to matter.
 * Undefined for any other expression, where every row may.
 */
function namesNeeded(expression: string, uriOf: (prefix: string) => string): Set<string> | undefined {
  const bare = expression.replace(/"[^"]*"|'[^']*'/g, "''").trim();
  const names = new Set<string>();
  const union = /^count\((.*)\)$/s.exec(bare)?.[1] ?? bare;
  for (const path of union.split("|").map((each) => each.trim())) {
    if (!PLAIN_PATH.test(path)) return undefined;
    const steps = path.replace(/\[.*?\]/g, "").replace(/(?<!\/)\/@.*/, "");
    for (const [, prefix = "", local = ""] of steps.matchAll(/([\w.-]+):([\w.-]+)/g))
      names.add(ODF.name(uriOf(prefix), local));
  }
  return names;
}

/**
 * Gives nodes in document order. It first makes nodes of whatever bytes the expression may reach. A prefix is looked
 * up in `namespaces`, then among ODF's, and then on the root.
 */
export function evaluate(
  part: Queried,
  context: Node,
  expression: string,
  namespaces: Namespaces = {},
): string | number | boolean | readonly Node[] {
  const refuse = (cause: string): OdfError =>
    new OdfError("invalid-argument", `the XPath ${shown(expression)} ${cause}`);
  const uriOf = (prefix: string): string => {
    const given = Object.hasOwn(namespaces, prefix) ? namespaces[prefix] : undefined;
    const uri = given ?? ODF.uris.get(prefix) ?? part.tree.scopeOf(part.tree.root).uriOf(prefix);
    if (uri === undefined) throw refuse(`uses the unknown prefix "${prefix}"`);
    return uri;
  };

  let result: ReturnType<Compiled["evaluate"]>;
  try {
    const compiled = loadXpath().parse(expression) as unknown as Compiled;
    const names = namesNeeded(expression, uriOf);
    const staysBelowContext = names !== undefined && !ABSOLUTE_PATH.test(expression);
    part.expand(staysBelowContext ? context : part.tree.document, names);
    part.tree.refreshChildLists();
    result = compiled.evaluate({ node: context, namespaces: uriOf });
  } catch (error) {
    throw error instanceof OdfError ? error : refuse(`is not valid: ${(error as Error).message}`);
  }

  if (!result.nodes) return result.str ?? result.num ?? result.b ?? "";
  return inDocumentOrder(result.nodes);
}

/** One walk over the tree. The library's own sort walks the siblings for each comparison. */
function inDocumentOrder(nodes: readonly Node[]): readonly Node[] {
  const ownerOf = (node: Node): Node => ("ownerElement" in node && (node.ownerElement as Node)) || node;
  let top = nodes[0] && ownerOf(nodes[0]);
  if (!top || nodes.length === 1) return nodes;
  while (top.parentNode) top = top.parentNode;

  const order = new Map(nodes.map((node) => [ownerOf(node), 0]));
  let position = 0;
  for (const node of descendants(top)) if (order.has(node)) order.set(node, ++position);

  // An attribute comes after its element, and before that element's content.
  const rank = (node: Node): number => (order.get(ownerOf(node)) ?? 0) + (ownerOf(node) === node ? 0 : 0.5);
  return nodes.toSorted((a, b) => rank(a) - rank(b));
}
