using System.Globalization;

namespace Epident.Tidy;

/// <summary>The operators of a formula, row by row. What is computed from a missing value is missing, as in R.</summary>
internal static class Operators
{
    private const double Rounding = 1e-15;

    public static Cells Truth(bool value) => new([value ? 1 : 0], CellKind.Truth);

    public static Cells Not(Cells cells) =>
        new(Array.ConvertAll(cells.Numbers("'!'"), value => 1 - AsTruth(value)), CellKind.Truth);

    public static Cells Apply(string sign, Cells left, Cells right) =>
        sign switch
        {
            "+" => Each($"'{sign}'", left, right, (a, b) => a + b, SumKind(left, right)),
            "-" => Each($"'{sign}'", left, right, (a, b) => a - b, SumKind(left, right)),
            "*" => Each($"'{sign}'", left, right, (a, b) => a * b),
            "/" => Each($"'{sign}'", left, right, (a, b) => a / b),
            "^" => Each($"'{sign}'", left, right, Math.Pow),
            "&" => Each($"'{sign}'", left, right, And, CellKind.Truth),
            "|" => Each($"'{sign}'", left, right, (a, b) => 1 - And(1 - AsTruth(a), 1 - AsTruth(b)), CellKind.Truth),
            _ => Compare(sign, AsDateBeside(left, right), AsDateBeside(right, left)),
        };

    public static Cells Each(
        string user,
        Cells left,
        Cells right,
        Func<double, double, double> step,
        CellKind kind = CellKind.Number
    )
    {
        left.Numbers(user);
        right.Numbers(user);
        return new Cells([.. Places(left, right).Select(row => step(left.Number(row), right.Number(row)))], kind);
    }

    /// <summary>The rows of a result: one if every operand is a single value.</summary>
    public static IEnumerable<int> Places(params IEnumerable<Cells> operands) =>
        Enumerable.Range(0, operands.FirstOrDefault(operand => operand.Count != 1)?.Count ?? 1);

    private static double AsTruth(double value) => double.IsNaN(value) ? value : Math.Abs(Math.Sign(value));

    private static double And(double a, double b) => a == 0 || b == 0 ? 0 : AsTruth(a) * AsTruth(b);

    // A date and some days make a date, and two dates make days.
    private static CellKind SumKind(Cells left, Cells right) =>
        left.Kind == CellKind.Date ^ right.Kind == CellKind.Date ? CellKind.Date : CellKind.Number;

    private static Cells AsDateBeside(Cells cells, Cells other)
    {
        if (other.Kind != CellKind.Date || cells is not { Kind: CellKind.Text, Count: 1 })
            return cells;
        return DateTime.TryParseExact(cells.Text(0), "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date)
            ? Cells.Of([date])
            : throw new InputException($"Write a date as '2020-03-22', not as '{cells.Text(0)}'.");
    }

    // The third step of a range from 0.1 should equal 0.3, whatever its last bits are.
    private static int Order(double a, double b) =>
        Math.Abs(a - b) < Rounding * Math.Min(Math.Abs(a), Math.Abs(b)) ? 0 : a.CompareTo(b);

    private static Cells Compare(string sign, Cells left, Cells right)
    {
        bool ofTexts = left.Kind == CellKind.Text;
        if (ofTexts != (right.Kind == CellKind.Text))
            throw new InputException($"'{sign}' cannot compare text with a number. Only text goes in quotes.");

        double Holds(int row)
        {
            if (left[row] is null || right[row] is null)
                return double.NaN;
            int order = ofTexts
                ? string.CompareOrdinal(left.Text(row), right.Text(row))
                : Order(left.Number(row), right.Number(row));
            bool holds = sign switch
            {
                "==" => order == 0,
                "!=" => order != 0,
                "<" => order < 0,
                "<=" => order <= 0,
                ">" => order > 0,
                _ => order >= 0,
            };
            return holds ? 1 : 0;
        }

        return new Cells([.. Places(left, right).Select(Holds)], CellKind.Truth);
    }
}
