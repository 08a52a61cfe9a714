using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Epident.Cli.Scripts;

/// <summary>A code cell as the kernel's compiler understands it, after the cells before it.</summary>
internal sealed record BoundCell(int Number, CompilationUnitSyntax Root, SemanticModel Model)
{
    /// <summary>Whether it is a file that the cell loads. The kernel shows no last expression of those.</summary>
    public bool IsLoaded { get; init; }

    /// <summary>Whether it is declared at a cell's top level, where the kernel makes it a member of a class for that cell.</summary>
    public static bool IsTopLevel(ISymbol symbol) =>
        symbol.ContainingSymbol is INamedTypeSymbol { IsScriptClass: true } && !symbol.IsImplicitlyDeclared;

    /// <summary>Identifies a symbol of the notebook from any cell, whatever its type arguments.</summary>
    public static Location? Origin(ISymbol? symbol) =>
        symbol?.OriginalDefinition.Locations.FirstOrDefault(location => location.IsInSource);

    /// <summary>Whether the name is looked up in the enclosing scopes, rather than in what stands before it.</summary>
    public static bool StandsAlone(SimpleNameSyntax name) =>
        name.Parent switch
        {
            MemberAccessExpressionSyntax access => access.Name != name,
            QualifiedNameSyntax qualified => qualified.Right != name,
            MemberBindingExpressionSyntax or NameColonSyntax or NameEqualsSyntax or AliasQualifiedNameSyntax => false,
            _ => true,
        };

    public ISymbol? SymbolOf(SimpleNameSyntax name) =>
        Model.GetSymbolInfo(name) switch
        {
            { Symbol: IMethodSymbol { MethodKind: MethodKind.Constructor } constructor } => constructor.ContainingType,
            { Symbol: IMethodSymbol { ReducedFrom: { } extension } } => extension,
            var found => found.Symbol ?? found.CandidateSymbols.FirstOrDefault(),
        };

    public IEnumerable<(SimpleNameSyntax Name, ISymbol Symbol)> NamesIn(SyntaxNode node)
    {
        foreach (var name in node.DescendantNodes().OfType<SimpleNameSyntax>())
        {
            if (SymbolOf(name) is { } symbol)
                yield return (name, symbol);
        }
    }
}
