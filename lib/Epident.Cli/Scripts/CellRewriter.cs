using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Epident.Cli.Scripts;

/// <summary>Gives a cell's code its new names, and the page's methods in place of the kernel's. Comments and layout stay.</summary>
internal sealed class CellRewriter(BoundCell cell, ScriptNames names, string endLabel) : CSharpSyntaxRewriter
{
    public const string Show = $"{nameof(ScriptPage)}.{nameof(ScriptPage.Show)}";

    /// <summary>Whether a <c>return</c> has become a jump to the cell's end.</summary>
    public bool Jumps { get; private set; }

    public override SyntaxToken VisitToken(SyntaxToken token)
    {
        if (!token.IsKind(SyntaxKind.IdentifierToken))
            return token;
        var declaration = token.Parent is ConstructorDeclarationSyntax { Parent: TypeDeclarationSyntax type }
            ? type.Identifier
            : token;
        return names.NewName(declaration.GetLocation()) is { } name ? Identifier(name).WithTriviaFrom(token) : token;
    }

    public override SyntaxNode? VisitIdentifierName(IdentifierNameSyntax node) =>
        node.IsVar ? node : Reference(node, node);

    public override SyntaxNode? VisitGenericName(GenericNameSyntax node) =>
        Reference(node, (SimpleNameSyntax)base.VisitGenericName(node)!);

    public override SyntaxNode? VisitInvocationExpression(InvocationExpressionSyntax node)
    {
        if (
            node.Expression is IdentifierNameSyntax { Identifier.Text: "nameof" }
            && cell.Model.GetConstantValue(node).Value is string name
            && base.VisitInvocationExpression(node) != node
        )
            return LiteralExpression(SyntaxKind.StringLiteralExpression, Literal(name)).WithTriviaFrom(node);
        if (
            node
                is {
                    Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "Display" } access,
                    ArgumentList.Arguments: []
                }
            && IsOfKernel(cell.SymbolOf(access.Name))
        )
            return ParseExpression($"{Show}({Visit(access.Expression)})").WithTriviaFrom(node);
        return base.VisitInvocationExpression(node);
    }

    // `new { x }` and `(x, y)` name their members after the variables, and tables show those names.
    public override SyntaxNode? VisitAnonymousObjectMemberDeclarator(AnonymousObjectMemberDeclaratorSyntax node)
    {
        var member = (AnonymousObjectMemberDeclaratorSyntax)base.VisitAnonymousObjectMemberDeclarator(node)!;
        return node is { NameEquals: null, Expression: IdentifierNameSyntax name } && member != node
            ? member
                .WithoutLeadingTrivia()
                .WithNameEquals(
                    NameEquals(
                        IdentifierName(name.Identifier.Text).WithTrailingTrivia(Space),
                        Token(SyntaxKind.EqualsToken).WithTrailingTrivia(Space)
                    )
                )
                .WithTriviaFrom(node)
            : member;
    }

    public override SyntaxNode? VisitArgument(ArgumentSyntax node)
    {
        var argument = (ArgumentSyntax)base.VisitArgument(node)!;
        return
            node is { NameColon: null, Expression: IdentifierNameSyntax name, Parent: TupleExpressionSyntax tuple }
            && argument != node
            && !IsAssignedTo(tuple)
            && cell.Model.GetTypeInfo(tuple).Type is INamedTypeSymbol type
            && type.TupleElements[tuple.Arguments.IndexOf(node)].Name == name.Identifier.ValueText
            ? argument
                .WithoutLeadingTrivia()
                .WithNameColon(NameColon(name.Identifier.Text).WithTrailingTrivia(Space))
                .WithTriviaFrom(node)
            : argument;
    }

    // It ends the cell, and must not end the program.
    public override SyntaxNode? VisitReturnStatement(ReturnStatementSyntax node)
    {
        if (
            node.Ancestors()
                .First(owner =>
                    owner
                        is MemberDeclarationSyntax
                            or AnonymousFunctionExpressionSyntax
                            or LocalFunctionStatementSyntax
                )
            is not GlobalStatementSyntax
        )
            return base.VisitReturnStatement(node);
        Jumps = true;
        return ParseStatement(
                node.Expression is null
                    ? $"goto {endLabel};"
                    : $"{{ {Show}({Visit(node.Expression)}); goto {endLabel}; }}"
            )
            .WithTriviaFrom(node);
    }

    private static bool IsOfKernel(ISymbol? symbol) =>
        symbol?.ContainingAssembly?.Name.StartsWith("Microsoft.DotNet.Interactive", StringComparison.Ordinal) == true;

    private static bool IsAssignedTo(TupleExpressionSyntax tuple) =>
        tuple.Parent switch
        {
            AssignmentExpressionSyntax assignment => assignment.Left == tuple,
            ArgumentSyntax { Parent: TupleExpressionSyntax outer } => IsAssignedTo(outer),
            _ => false,
        };

    private ExpressionSyntax Reference(SimpleNameSyntax original, SimpleNameSyntax name)
    {
        var symbol = cell.SymbolOf(original);
        if (names.NewName(BoundCell.Origin(symbol)) is { } newName)
            name = name.WithIdentifier(Identifier(newName).WithTriviaFrom(name.Identifier));
        if (symbol is null || !BoundCell.StandsAlone(original))
            return name;

        ExpressionSyntax? replacement = symbol switch
        {
            { Name: "display" } when IsOfKernel(symbol) => ParseName(Show),
            { Name: "HTML" } when IsOfKernel(symbol) => ParseName($"{nameof(ScriptPage)}.{nameof(ScriptPage.Html)}"),
            _ when names.IsShared(symbol) => ParseName($"{ScriptNames.SharedClass}.{name}"),
            IPropertySymbol
                when BoundCell.IsTopLevel(symbol)
                    && CellTranslator.Getter((PropertyDeclarationSyntax)symbol.DeclaringSyntaxReferences[0].GetSyntax())
                        is not null => ParseExpression($"{name}()"),
            INamedTypeSymbol type
                when type.Name == name.Identifier.ValueText
                    && BoundCell.Origin(type) is null
                    && names.IsAmbiguous(type) => ParseName($"{type.ContainingNamespace}.{name}"),
            _ => null,
        };
        return replacement?.WithTriviaFrom(original) ?? name;
    }
}
