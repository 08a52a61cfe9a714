using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Epident.Cli.Scripts;

/// <summary>Sorts a cell's members into the parts of a program: fields become variables, methods local functions, and types go last.</summary>
internal sealed class CellTranslator
{
    private static readonly SymbolDisplayFormat TypeFormat = SymbolDisplayFormat.CSharpErrorMessageFormat;

    private readonly BoundCell cell;
    private readonly ScriptNames names;
    private readonly CellRewriter rewriter;
    private readonly StringBuilder first = new(),
        body = new(),
        last = new();

    public CellTranslator(BoundCell cell, ScriptNames names, string endLabel)
    {
        this.cell = cell;
        this.names = names;
        rewriter = new CellRewriter(cell, names, endLabel);

        // The using lines move to the top of the program, and the comments above them stay here.
        foreach (var line in cell.Root.Usings)
            first.Append(line.GetLeadingTrivia().ToFullString());
        foreach (var member in cell.Root.Members)
            Add(member);
        Statements =
            $"{first}{body}{cell.Root.EndOfFileToken.ToFullString()}{last}{(rewriter.Jumps ? $"{endLabel}:;" : "")}".Trim();
    }

    public string Statements { get; }

    public List<string> Types { get; } = [];

    public List<string> SharedMembers { get; } = [];

    /// <summary>The body of a property that only computes a value. It becomes a function.</summary>
    public static SyntaxNode? Getter(PropertyDeclarationSyntax property) =>
        property.ExpressionBody
        ?? (
            property.AccessorList?.Accessors is [var getter] ? (SyntaxNode?)getter.Body ?? getter.ExpressionBody : null
        );

    private static string WithoutClassModifiers(MemberDeclarationSyntax member, bool keepStatic, string prefix = "")
    {
        var bare = member.WithoutLeadingTrivia();
        var modifiers = bare.Modifiers.Where(word =>
            !SyntaxFacts.IsAccessibilityModifier(word.Kind())
            && word.Text switch
            {
                "static" => keepStatic,
                "readonly" => member is TypeDeclarationSyntax,
                _ => word.Text is not ("new" or "volatile"),
            }
        );
        return member.GetLeadingTrivia().ToFullString()
            + bare.WithModifiers([.. SyntaxFactory.ParseTokens(prefix).SkipLast(1), .. modifiers]).ToFullString();
    }

    private T Rewritten<T>(T node)
        where T : SyntaxNode => (T)rewriter.Visit(node);

    private void Add(MemberDeclarationSyntax member)
    {
        var symbol = cell.Model.GetDeclaredSymbol(
            member is FieldDeclarationSyntax declared ? declared.Declaration.Variables[0] : member
        );
        if (member is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax)
            Types.Add(WithoutClassModifiers(Rewritten(member), keepStatic: true).Trim());
        else if (member is FieldDeclarationSyntax field && symbol is IFieldSymbol { IsConst: false })
            AddVariables(field, names.IsShared(symbol));
        else if (names.IsShared(symbol))
            SharedMembers.Add(WithoutClassModifiers(Rewritten(member), keepStatic: true, "internal ").Trim());
        else if (
            member is GlobalStatementSyntax
            {
                Statement: ExpressionStatementSyntax { SemicolonToken.IsMissing: true } result
            }
        )
            AddResult(result.Expression);
        else if (member is PropertyDeclarationSyntax property)
            AddProperty(property);
        else
            PlaceOf(member).Append(WithoutClassModifiers(Rewritten(member), keepStatic: false));
    }

    // A local function can be called from anywhere, but sees only the variables above it.
    private StringBuilder PlaceOf(MemberDeclarationSyntax member) =>
        member is MethodDeclarationSyntax or PropertyDeclarationSyntax
        && cell.NamesIn(member)
            .Any(use =>
                use.Symbol is IFieldSymbol or IPropertySymbol
                && BoundCell.IsTopLevel(use.Symbol)
                && BoundCell.Origin(use.Symbol) is { } origin
                && origin.SourceTree == member.SyntaxTree
                && origin.SourceSpan.Start > member.Span.End
            )
            ? last
            : body;

    private void AddResult(ExpressionSyntax expression)
    {
        bool silent =
            cell.Model.GetTypeInfo(expression).Type
            is { SpecialType: SpecialType.System_Void }
                or { Name: "DisplayedValue" };
        string code = Rewritten(expression).ToString();
        string use = cell.IsLoaded ? $"_ = {code};" : $"{CellRewriter.Show}({code});";
        body.Append(expression.GetLeadingTrivia().ToFullString())
            .Append(silent ? $"{code};" : use)
            .Append(expression.GetTrailingTrivia().ToFullString());
    }

    private void AddProperty(PropertyDeclarationSyntax original)
    {
        var property = Rewritten(original);
        string head = $"{property.GetLeadingTrivia().ToFullString()}{property.Type} {property.Identifier}";
        if (Getter(property) is { } getter)
            PlaceOf(original).Append(head).Append("() ").Append(getter).Append(getter is BlockSyntax ? "\n" : ";\n");
        else if (property.AccessorList!.Accessors.All(accessor => accessor is { Body: null, ExpressionBody: null }))
            body.Append(head).Append(" = ").Append(property.Initializer?.Value.ToString() ?? "default").Append(";\n");
        else
            throw new NotSupportedException(
                $"The property {original.Identifier} of cell {cell.Number} has a setter, which only a type or a kernel allows. Make it two methods."
            );
    }

    private void AddVariables(FieldDeclarationSyntax original, bool shared)
    {
        var field = Rewritten(original);
        var variables = field.Declaration.Variables;
        if (!shared && !original.Declaration.Variables.Any(IsUsedEarly))
        {
            // A field starts at its default, and a variable does not.
            var start = SyntaxFactory
                .EqualsValueClause(SyntaxFactory.ParseExpression(" default"))
                .WithLeadingTrivia(SyntaxFactory.Space);
            body.Append(
                WithoutClassModifiers(
                    field.ReplaceNodes(variables.Where(variable => variable.Initializer is null), (variable, _) =>
                        variable.WithInitializer(start)
                    ),
                    keepStatic: false
                )
            );
            return;
        }

        string type = field.Declaration.Type.IsVar
            ? Spelled(cell.Model.GetTypeInfo(original.Declaration.Type).Type!)
            : field.Declaration.Type.ToString();
        body.Append(field.GetLeadingTrivia().ToFullString());
        foreach (var variable in variables)
        {
            if (shared)
                SharedMembers.Add($"internal static {type} {variable.Identifier};");
            else
                first.Append(CultureInfo.InvariantCulture, $"{type} {variable.Identifier} = default;\n");
            if (variable.Initializer?.Value is { } value)
                body.Append(
                    CultureInfo.InvariantCulture,
                    $"{(shared ? $"{ScriptNames.SharedClass}." : "")}{variable.Identifier} = {(value is InitializerExpressionSyntax ? $"new {type} " : "")}{value};\n"
                );
        }
    }

    // As by a lambda that calls itself.
    private bool IsUsedEarly(VariableDeclaratorSyntax variable) =>
        cell
            .Root.Members.Where(member =>
                member is GlobalStatementSyntax or FieldDeclarationSyntax && member.SpanStart < variable.Span.End
            )
            .SelectMany(cell.NamesIn)
            .Any(use =>
                use.Name.SpanStart < variable.Span.End
                && BoundCell.Origin(use.Symbol) == variable.Identifier.GetLocation()
            );

    private string Spelled(ITypeSymbol type) =>
        string.Concat(
            type.ToDisplayParts(TypeFormat)
                .Select(part => names.NewName(BoundCell.Origin(part.Symbol as ITypeSymbol)) ?? part.ToString())
        );
}
