using System.Collections;
using System.Runtime.CompilerServices;

namespace Epident;

/// <summary>One column or several: write <c>"beta"</c> or <c>["beta", "gamma"]</c>.</summary>
[CollectionBuilder(typeof(ColumnNames), nameof(Create))]
public sealed class ColumnNames : IEnumerable<string>
{
    private readonly string[] names;

    private ColumnNames(string[] names) => this.names = names;

    /// <summary>One column.</summary>
    public static implicit operator ColumnNames(string name) => new(name is null ? [] : [name]);

    /// <summary>Several columns.</summary>
    public static implicit operator ColumnNames(string[] names) => Create(names);

    /// <summary>Several columns.</summary>
    public static ColumnNames Create(ReadOnlySpan<string> names) => new([.. names]);

    /// <inheritdoc/>
    public IEnumerator<string> GetEnumerator() => names.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal static string[] Of(ColumnNames? columns) => columns?.names ?? [];
}
