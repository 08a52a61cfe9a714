using System.Globalization;
using Microsoft.Data.Analysis;

namespace Epident.Identifiability;

/// <summary>Puts the tables of many cases under one another, beside their factors.</summary>
internal static class Stacking
{
    public static List<DataFrameColumn> WithFactors(
        IReadOnlyList<string> factors,
        IReadOnlyList<(StudyCase Case, DataFrame Table)> tables
    )
    {
        var columns = FactorColumns(factors, [.. tables.Select(one => (one.Case, one.Table.Rows.Count))]);
        foreach (var column in StackColumns([.. tables.Select(one => one.Table)]))
        {
            // A study that varies the true beta also estimates beta.
            if (factors.Contains(column.Name))
                column.SetName($"{column.Name} (result)");
            columns.Add(column);
        }

        return columns;
    }

    public static List<DataFrameColumn> FactorColumns(
        IReadOnlyList<string> factors,
        IReadOnlyList<(StudyCase Case, long Rows)> cases
    )
    {
        IEnumerable<T> Repeated<T>(Func<StudyCase, T> level) =>
            cases.SelectMany(one => Enumerable.Repeat(level(one.Case), (int)one.Rows));

        DataFrameColumn Column(string factor) =>
            cases.All(one => one.Case[factor] is double)
                ? Columns.Of(factor, Repeated(one => (double)one[factor]))
                : Columns.Of(factor, Repeated(one => FactorLevels.Text(one[factor])));
        return [.. factors.Select(Column)];
    }

    /// <summary>The rows of all the tables. Where one lacks a column, its cells are missing.</summary>
    public static DataFrame Stack(IReadOnlyList<DataFrame> tables) => new(StackColumns(tables));

    public static string CasesInWords(int count) =>
        count == 1 ? "1 case" : string.Create(CultureInfo.InvariantCulture, $"{count:N0} cases");

    private static IEnumerable<DataFrameColumn> StackColumns(IReadOnlyList<DataFrame> tables)
    {
        foreach (var same in tables.SelectMany(table => table.Columns).GroupBy(column => column.Name))
        {
            var cells = tables.SelectMany(table => Cells(table, same.Key));
            yield return Columns.OfCells(same.Key, cells);
        }
    }

    private static IEnumerable<object?> Cells(DataFrame table, string name) =>
        table.Columns.IndexOf(name) >= 0
            ? table[name].Cast<object?>()
            : Enumerable.Repeat<object?>(null, (int)table.Rows.Count);
}
