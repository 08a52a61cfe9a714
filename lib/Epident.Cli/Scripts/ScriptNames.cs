using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Epident.Cli.Scripts;

/// <summary>
/// What each name becomes when all cells share one scope. A notebook may declare a name again, overload a method, or use
/// a name both in a loop and at the top level; a program may not, so the later or inner one gets a number.
/// </summary>
internal sealed class ScriptNames
{
    /// <summary>The class for the extension methods, and for the static members that the notebook's types use.</summary>
    public const string SharedClass = "Shared";

    private readonly Dictionary<Location, string> renamed = [];
    private readonly HashSet<Location> shared = [];
    private readonly HashSet<string> spelled;
    private readonly List<INamespaceSymbol> imported;

    public ScriptNames(IReadOnlyList<BoundCell> cells)
    {
        spelled = [.. cells.SelectMany(cell => cell.Root.DescendantTokens()).Select(token => token.ValueText)];
        imported =
        [
            .. cells
                .SelectMany(
                    cell => cell.Root.Usings.Where(line => line.Alias is null),
                    (cell, line) => cell.Model.GetSymbolInfo(line.NamespaceOrType).Symbol
                )
                .OfType<INamespaceSymbol>(),
        ];

        HashSet<string> taken = ["args", "Program", SharedClass, nameof(ScriptPage)];
        foreach (var cell in cells)
        {
            foreach (
                var symbol in Declared(cell, cell.Root)
                    .Where(BoundCell.IsTopLevel)
                    .Where(symbol => !taken.Add(symbol.Name))
            )
                Rename(symbol);

            // A variable of a later cell would hide these.
            taken.UnionWith(
                cell.NamesIn(cell.Root)
                    .Where(use => BoundCell.StandsAlone(use.Name) && BoundCell.Origin(use.Symbol) is null)
                    .Select(use => use.Name.Identifier.ValueText)
            );
        }

        foreach (var cell in cells)
        {
            var inner = cell
                .Root.Members.Where(member => member is GlobalStatementSyntax or FieldDeclarationSyntax)
                .SelectMany(member => Declared(cell, member));
            foreach (
                var symbol in inner.Where(symbol =>
                    symbol is ILocalSymbol or IRangeVariableSymbol or ILabelSymbol or IMethodSymbol
                    && taken.Contains(symbol.Name)
                )
            )
                Rename(symbol);
        }

        FindShared(cells);
    }

    /// <summary>The new name of what is declared there, if it has one.</summary>
    public string? NewName(Location? declaration) =>
        declaration is null ? null : renamed.GetValueOrDefault(declaration);

    public bool IsShared(ISymbol? symbol) => BoundCell.Origin(symbol) is { } origin && shared.Contains(origin);

    /// <summary>Whether a later cell's <c>using</c>, now at the top of the file, offers another type of this name.</summary>
    public bool IsAmbiguous(INamedTypeSymbol type) =>
        type.ContainingType is null
        && imported.Exists(space =>
            space.ToDisplayString() != type.ContainingNamespace.ToDisplayString()
            && space
                .GetTypeMembers(type.Name, type.Arity)
                .Any(other => other.DeclaredAccessibility == Accessibility.Public)
        );

    // Names inside a function or a type may hide those outside, as they did in the notebook.
    private static IEnumerable<ISymbol> Declared(BoundCell cell, SyntaxNode scope) =>
        scope
            .DescendantNodes(node =>
                node
                    is not (
                        AnonymousFunctionExpressionSyntax
                        or LocalFunctionStatementSyntax
                        or BaseMethodDeclarationSyntax
                        or BasePropertyDeclarationSyntax
                        or BaseTypeDeclarationSyntax
                    )
            )
            .Select(node => cell.Model.GetDeclaredSymbol(node))
            .OfType<ISymbol>()
            .Distinct(SymbolEqualityComparer.Default);

    private void Rename(ISymbol symbol)
    {
        string name = Enumerable
            .Range(2, int.MaxValue - 2)
            .Select(number => $"{symbol.Name}_{number}")
            .First(spelled.Add);
        foreach (var location in symbol.Locations)
            renamed[location] = name;
    }

    // A type cannot see a program's variables and functions, so the static ones that it uses must leave the program's body.
    private void FindShared(IReadOnlyList<BoundCell> cells)
    {
        var waiting = new Stack<SyntaxNode>();
        void Share(ISymbol symbol)
        {
            var member = symbol
                .DeclaringSyntaxReferences[0]
                .GetSyntax()
                .FirstAncestorOrSelf<MemberDeclarationSyntax>()!;
            IEnumerable<Location> origins = member is FieldDeclarationSyntax field
                ? field.Declaration.Variables.Select(variable => variable.Identifier.GetLocation())
                : [BoundCell.Origin(symbol)!];
            shared.UnionWith(origins);

            // A variable gets its value in its cell, where everything is in sight.
            if (symbol is not IFieldSymbol { IsConst: false })
                waiting.Push(member);
        }

        foreach (var (cell, member) in cells.SelectMany(cell => cell.Root.Members, (cell, member) => (cell, member)))
        {
            if (member is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax)
                waiting.Push(member);
            else if (
                member is MethodDeclarationSyntax method
                && cell.Model.GetDeclaredSymbol(method) is { IsExtensionMethod: true } extension
            )
                Share(extension);
        }

        while (waiting.TryPop(out var member))
        {
            var used = cells
                .First(cell => cell.Root.SyntaxTree == member.SyntaxTree)
                .NamesIn(member)
                .Select(use => use.Symbol);
            foreach (
                var symbol in used.Where(symbol =>
                    BoundCell.IsTopLevel(symbol)
                    && symbol is { IsStatic: true } and not ITypeSymbol
                    && !IsShared(symbol)
                )
            )
                Share(symbol);
        }
    }
}
