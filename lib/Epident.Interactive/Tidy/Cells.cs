using System.Globalization;
using Epident.Display;
using Microsoft.Data.Analysis;

namespace Epident.Tidy;

internal enum CellKind
{
    Number,
    Truth,
    Date,
    Text,
}

/// <summary>The values of a column or a formula. A single value stands for every row. NaN and null are missing.</summary>
internal sealed class Cells
{
    /// <summary>Dates are held as days since this one.</summary>
    public static readonly DateTime Epoch = new(1970, 1, 1);

    private readonly double[] numbers = [];
    private readonly string?[] texts = [];

    public Cells(double[] numbers, CellKind kind = CellKind.Number)
    {
        this.numbers = numbers;
        Kind = kind;
    }

    public Cells(string?[] texts)
    {
        this.texts = texts;
        Kind = CellKind.Text;
    }

    public CellKind Kind { get; }

    public int Count => Kind == CellKind.Text ? texts.Length : numbers.Length;

    /// <summary>A double, bool, DateTime or string, or null if missing.</summary>
    public object? this[int row] =>
        Kind switch
        {
            CellKind.Text => texts[Place(row)],
            _ when double.IsNaN(Number(row)) => null,
            CellKind.Truth => Number(row) != 0,
            CellKind.Date => Epoch.AddMilliseconds(Math.Round(Number(row) * TimeSpan.MillisecondsPerDay)),
            _ => Number(row),
        };

    public static Cells Of(DataFrameColumn column)
    {
        if (column is PrimitiveDataFrameColumn<double> doubles)
            return new Cells([.. doubles.Select(value => value ?? double.NaN)]);
        var values = ((System.Collections.IEnumerable)column).Cast<object?>().ToList();
        return Of(values, KindOf(column.DataType));
    }

    /// <summary>Values of one kind keep it, and a mixture becomes text.</summary>
    public static Cells Of(IReadOnlyList<object?> values)
    {
        var kinds = values.OfType<object>().Select(value => KindOf(value.GetType())).Distinct().ToList();
        return Of(values, kinds.Count > 1 ? CellKind.Text : kinds.FirstOrDefault());
    }

    public static Cells Join(IReadOnlyList<Cells> parts)
    {
        bool alike = parts.Count > 0 && parts.All(part => part.Kind == parts[0].Kind);
        if (!alike)
            return Of([.. parts.SelectMany(part => part.Values())]);
        return parts[0].Kind == CellKind.Text
            ? new Cells([.. parts.SelectMany(part => part.texts)])
            : new Cells([.. parts.SelectMany(part => part.numbers)], parts[0].Kind);
    }

    public double Number(int row) => numbers[Place(row)];

    /// <summary>The value as a table shows it.</summary>
    public string Text(int row) => ValueText.Of(this[row]);

    public bool IsTrue(int row) => Number(row) is > 0 or < 0;

    public IEnumerable<object?> Values() => Enumerable.Range(0, Count).Select(row => this[row]);

    /// <summary>The numbers, or an error that says <paramref name="user"/> cannot take text.</summary>
    public double[] Numbers(string user) =>
        Kind == CellKind.Text
            ? throw new InputException(
                $"{user} needs numbers, but was given text such as '{texts.FirstOrDefault(text => text is not null)}'."
            )
            : numbers;

    /// <summary>The values of these rows. A row of −1 is missing.</summary>
    public Cells Take(int[] rows) =>
        Kind == CellKind.Text
            ? new Cells(Array.ConvertAll(rows, row => row < 0 ? null : texts[Place(row)]))
            : new Cells(Array.ConvertAll(rows, row => row < 0 ? double.NaN : Number(row)), Kind);

    /// <summary>A value for each of <paramref name="count"/> rows.</summary>
    public Cells Filled(int count) => Count == count ? this : Take(new int[count]);

    public DataFrameColumn ToColumn(string name) =>
        Kind switch
        {
            CellKind.Text => new StringDataFrameColumn(name, texts),
            CellKind.Truth => new BooleanDataFrameColumn(name, Values().Cast<bool?>()),
            CellKind.Date => new DateTimeDataFrameColumn(name, Values().Cast<DateTime?>()),
            _ => Columns.Of(name, numbers),
        };

    private static Cells Of(IReadOnlyList<object?> values, CellKind kind) =>
        kind == CellKind.Text
            ? new Cells([.. values.Select(value => value is null ? null : ValueText.Of(value))])
            : new Cells([.. values.Select(AsNumber)], kind);

    private static CellKind KindOf(Type type)
    {
        if (type == typeof(bool))
            return CellKind.Truth;
        if (type == typeof(DateTime))
            return CellKind.Date;
        bool numeric = !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;
        return numeric ? CellKind.Number : CellKind.Text;
    }

    private static double AsNumber(object? value) =>
        value switch
        {
            null => double.NaN,
            DateTime date => (date - Epoch).TotalDays,
            // By way of its digits, so that the float 0.1 equals the 0.1 of a formula.
            float single => double.Parse(single.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            _ => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        };

    private int Place(int row) => Count == 1 ? 0 : row;
}
