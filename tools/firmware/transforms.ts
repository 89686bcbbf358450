// Changes to tsc's output that keep in flash what XS would otherwise keep in RAM.
import ts from "typescript";

function namesIn(binding: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(binding)) return [binding];
  return binding.elements.flatMap((element) => (ts.isBindingElement(element) ? namesIn(element.name) : []));
}

/** xsl freezes functions and classes itself, but not the prototype that each generator function has. */
function declaredBy(statement: ts.Statement): ts.Identifier[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => namesIn(name));
  const mayHoldGenerator =
    ts.isClassDeclaration(statement) || (ts.isFunctionDeclaration(statement) && statement.asteriskToken);
  return mayHoldGenerator && statement.name ? [statement.name] : [];
}

/**
 * Ends a module with XS's deep `Object.freeze(name, true)` of each of its constants. xsl warns of every preloaded
 * object that is not frozen, and keeps RAM ready in case it is changed.
 */
export function freezeConstants(source: ts.SourceFile): ts.SourceFile {
  const { factory } = ts;
  const freeze = factory.createPropertyAccessExpression(factory.createIdentifier("Object"), "freeze");
  const calls = source.statements
    .flatMap(declaredBy)
    .map(({ text }) =>
      factory.createCallExpression(freeze, [], [factory.createIdentifier(text), factory.createTrue()]),
    );
  return factory.updateSourceFile(source, [...source.statements, ...calls.map(factory.createExpressionStatement)]);
}

function isMethod(node: ts.Node): node is ts.MethodDeclaration | ts.AccessorDeclaration {
  return ts.isMethodDeclaration(node) || ts.isAccessor(node);
}

/**
 * Makes each `#method` an ordinary one, under a name that no other class has. XS gives every instance a slot for each
 * private method, where an ordinary one stays in flash with the prototype.
 */
export function sharePrivateMethods(context: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  function visit(node: ts.Node, outer: ReadonlyMap<string, string>): ts.Node {
    const newName = ts.isPrivateIdentifier(node) && outer.get(node.text);
    if (newName) return ts.factory.createIdentifier(newName);
    let names = outer;
    if (ts.isClassDeclaration(node) && node.name) {
      const owner = node.name.text;
      const methods = node.members.filter(isMethod).map(({ name }) => name);
      names = new Map(methods.filter(ts.isPrivateIdentifier).map(({ text }) => [text, `${owner}$${text.slice(1)}`]));
    }
    return ts.visitEachChild(node, (child) => visit(child, names), context);
  }
  return (source) => ts.visitEachChild(source, (child) => visit(child, new Map()), context);
}
