using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>A loss along one unknown, with the others held still.</summary>
public sealed class LossSlice
{
    internal LossSlice(string name, double[] values, double[] losses, Loss loss, double own) =>
        (Name, Values, Losses, Loss, Own) = (name, values.AsReadOnly(), losses.AsReadOnly(), loss, own);

    /// <summary>The unknown.</summary>
    public string Name { get; }

    /// <summary>Its values.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The loss at each, or NaN where the model cannot be solved.</summary>
    public IReadOnlyList<double> Losses { get; }

    /// <summary>Which loss it is.</summary>
    public Loss Loss { get; }

    /// <summary>The model's own value of the unknown.</summary>
    internal double Own { get; }

    /// <summary>A row for each value.</summary>
    public DataFrame ToDataFrame() => new(Columns.Of(Name, Values), Columns.Of(Columns.Beside([Name], "loss"), Losses));
}
